#include "formats/write/page_data.hpp"

#include "base/limits.hpp"
#include "check/obstacles.hpp"
#include "formats/input/servers.hpp"
#include "formats/json/json_values.hpp"
#include "text/text.hpp"
#include "travel/map/backdrop.hpp"
#include "travel/map/road_map.hpp"
#include "travel/map/store.hpp"

namespace evenroute::write {
namespace {

std::string streets_around(const map::Atlas& atlas, const std::vector<Point>& points) {
    map::Area area;
    for (const Point point : points) area.add(point);
    const map::Backdrop backdrop = map::backdrop_of(atlas, area.widened(1000 + area.diagonal_metres() / 2));
    Json layers = Json::object();
    for (std::size_t layer = 0; layer < backdrop.size(); ++layer)
        layers[map::layer_names.at(layer)] = list_of(backdrop.at(layer), steps_along);
    return compact(layers);
}

}  // namespace

std::vector<long> steps_along(const std::vector<Point>& line) {
    std::vector<long> steps;
    std::array<long, 2> last{};
    for (const Point point : line) {
        const std::array here{std::lround(point.x * 1e5), std::lround(point.y * 1e5)};
        steps.insert(steps.end(), {here[0] - last[0], here[1] - last[1]});
        last = here;
    }
    return steps;
}

std::string streets_json(const Problem& problem, const ReadOptions& options) {
    if (problem.travel.map) return streets_around(*problem.travel.map->atlas, problem.travel.map->points);
    std::vector<Point> points;
    for (const Location& location : problem.locations) {
        const Point point = location.point.value_or(Point{NAN, NAN});
        if (std::abs(point.x) <= 180 && std::abs(point.y) <= 90 && (point.x != 0 || point.y != 0))
            points.push_back(point);
    }
    if (options.map.empty() || !problem.travel.geographic || points.empty()) return "null";
    map::Store store(options.map, read::map_store_in(options));
    return streets_around(*store.sheet_around(points).atlas, points);
}

void warn_of_obstacles(Inspection& inspection) {
    const auto orders = std::ranges::find(inspection.tables, "orders", &Inspection::Table::kind);
    if (!inspection.error.empty() || orders == inspection.tables.end()) return;
    const Model model(inspection.problem);
    Obstacles obstacles(model);
    int warnings = 0;
    for (const Job& job : model.jobs) {
        const std::optional<Obstacle> obstacle = job.orders.empty() ? std::nullopt : obstacles.of(job);
        if (!obstacle) continue;
        const Order& order = model.problem.orders[job.orders.front()];
        const std::string message = fmt::format("{}, row {}: no driver could ever serve {}, because {}", orders->source,
                                                order.row, quote(order.customer), obstacle->cause);
        inspection.diagnostics.push_back({Severity::warning, "", message, orders->source, order.row});
        if (++warnings == limits::rows_listed) return;
    }
}

std::string grid_json(const read::Book& book) {
    return compact(list_of(book, [](const read::Sheet& sheet) {
        Json rows = Json::array();
        for (int row = 0; row < sheet.rows(); ++row) {
            Json cells = Json::array();
            for (int column = 0; column < sheet.width(row); ++column)
                cells.push_back(read::shown_text(sheet.cell(row, column)));
            rows.push_back({{"number", sheet.number(row)}, {"cells", std::move(cells)}});
        }
        return Json{{"source", sheet.source}, {"name", sheet.name}, {"rows", std::move(rows)}};
    }));
}

}  // namespace evenroute::write
