#include "write/stop_table.hpp"

#include "model/route_places.hpp"

namespace evenroute::write {

StopTable::StopTable(const Problem& problem, const Plan& plan)
    : titles{"day", "driver", "stop", "customer", "arrival", "start", "departure", "travel", "waiting", "service"} {
    const Model model(problem);
    titles.insert(titles.end(), problem.dimensions.begin(), problem.dimensions.end());
    titles.insert(titles.end(),
                  {problem.travel.geographic ? "lat" : "x", problem.travel.geographic ? "lon" : "y", "note"});
    const auto time = [&](double minutes) { return problem.in_minutes ? Value(TimeValue{minutes}) : Value(minutes); };
    for (const Route& route : plan.routes) {
        const std::vector<int> places = places_along(model, route);
        double left_at = route.departure;
        for (int position = 0; position < count_of(route.stops); ++position) {
            const Stop& stop = route.stops[position];
            const Job& job = model.jobs[model.job_of(stop.customer, model.day_named(route.day))];
            std::vector<Value> row{DayValue{route.day},  route.driver,
                                   position + 1.0,       stop.customer,
                                   time(stop.arrival),   time(stop.start),
                                   time(stop.departure), stop.arrival - std::exchange(left_at, stop.departure),
                                   stop.waiting,         job.service};
            row.insert(row.end(), job.demand.begin(), job.demand.end());
            if (const std::optional<Point>& point = problem.locations[places[position + 1]].point) {
                row.insert(row.end(), {problem.travel.geographic ? point->y : point->x,
                                       problem.travel.geographic ? point->x : point->y});
            }
            row.resize(titles.size());
            rows.push_back(std::move(row));
        }
    }
    for (const Unassigned& order : plan.unassigned) {
        std::vector<Value>& row = rows.emplace_back(std::vector<Value>{DayValue{order.day}, {}, {}, order.customer});
        row.resize(titles.size());
        row.back() = "unserved: " + order.message;
    }
}

}  // namespace evenroute::write
