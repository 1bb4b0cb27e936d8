#include "model/route_places.hpp"
#include "write/formats.hpp"
#include "write/json_values.hpp"

namespace evenroute::write {
namespace {

Json position(Point point) { return {point.x, point.y}; }

Json feature(Json geometry, Json properties) {
    return {{"type", "Feature"}, {"geometry", std::move(geometry)}, {"properties", std::move(properties)}};
}

Json point_at(const Location& location) {
    return location.point ? Json{{"type", "Point"}, {"coordinates", position(*location.point)}} : Json();
}

}  // namespace

std::string plan_geojson(const Problem& problem, const Plan& plan) {
    const Model model(problem);
    Json features = Json::array();
    features.push_back(feature(point_at(problem.locations[problem.depot]),
                               {{"kind", "depot"}, {"location", problem.locations[problem.depot].id}}));
    for (const Route& route : plan.routes) {
        const std::vector<int> places = places_along(model, route);
        std::vector<Point> line = route.path;
        for (const int place : route.path.empty() ? places : std::vector<int>{}) {
            if (const std::optional<Point>& point = problem.locations[place].point) line.push_back(*point);
        }
        features.push_back(
            feature(line.size() < 2 ? Json() : Json{{"type", "LineString"}, {"coordinates", list_of(line, position)}},
                    {{"kind", "route"},
                     {"day", route.day},
                     {"driver", route.driver},
                     {"workload", tidy(route.workload)},
                     {"stops", route.stops.size()}}));
        for (std::size_t index = 0; index < route.stops.size(); ++index) {
            const Stop& stop = route.stops[index];
            features.push_back(feature(point_at(problem.locations[places[index + 1]]), {{"kind", "stop"},
                                                                                        {"day", route.day},
                                                                                        {"driver", route.driver},
                                                                                        {"stop", index + 1},
                                                                                        {"customer", stop.customer},
                                                                                        {"start", tidy(stop.start)}}));
        }
    }
    for (const Unassigned& order : plan.unassigned) {
        const int customer = index_of(model.customers, order.customer);
        if (customer == none) continue;
        const Location& location = problem.locations[model.jobs[model.jobs_of_customer[customer].front()].location];
        features.push_back(feature(
            point_at(location),
            {{"kind", "unserved"}, {"day", order.day}, {"customer", order.customer}, {"reason", order.reason}}));
    }
    return laid_out({{"type", "FeatureCollection"}, {"features", std::move(features)}});
}

}  // namespace evenroute::write
