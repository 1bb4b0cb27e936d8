#include "base/wording.hpp"
#include "formats/json/json_values.hpp"
#include "formats/write/formats.hpp"
#include "formats/write/page_data.hpp"
#include "formats/write/route_sheet.hpp"
#include "text/text.hpp"
#include "travel/map/route_lines.hpp"

namespace evenroute::write {
namespace {

Json line_json(const RouteSheet::Line& line, int day) {
    constexpr std::array kinds{"start", "stop", "reload", "break", "end"};
    const auto loads = [](const std::vector<double>& figures) {
        return list_of(figures, [](double load) { return tidy(load); });
    };
    Json json{{"kind", kinds.at(static_cast<std::size_t>(line.kind))},
              {"place", line.location == none ? Json() : Json(line.location)},
              {"start", tidy(line.start)},
              {"departure", tidy(line.departure)},
              {"on_board", loads(line.on_board)},
              {"trip", line.trip}};
    if (!line.from.empty()) json["from"] = line.from;
    if (line.stop == nullptr) return json;
    json["name"] = stop_text(*line.stop) + (line.job->fixed() ? "" : " (day chosen)") +
                   (line.stop->failed ? " (failed)"
                    : line.stop->past ? " (done)"
                                      : "");
    json["demand"] = loads(demand_of(line));
    json["windows"] = list_of(line.job->given_windows_on(day), [](const Window& window) {
        return Json{window.from, window.to};
    });
    if (line.job->collects()) json["pickup"] = loads(line.job->extras->pickup);
    if (!line.stop->with.empty())
        json["name"] = fmt::format("{}, with {}", json["name"].get<std::string>(), fmt::join(line.stop->with, " and "));
    if (line.stop->late > 0) json["late"] = tidy(line.stop->late);
    if (!line.stop->shipment.empty()) json["shipment"] = true;
    return json;
}

/// The plan, with what the page needs of the problem added to each route and stop.
Json detailed_plan(const Model& model, const Plan& plan) {
    Json json = plan_json(plan);
    for (std::size_t index = 0; index < plan.routes.size(); ++index) {
        const Route& route = plan.routes[index];
        Json& shown = json["routes"][index];
        shown.erase("path");
        if (!route.path.empty()) shown["steps"] = steps_along(route.path);
        shown["places"] = places_along(model, route);
        shown["lines"] = list_of(RouteSheet(model, route).lines, [&](const RouteSheet::Line& line) {
            return line_json(line, model.day_named(route.day));
        });
    }
    for (std::size_t index = 0; index < plan.unassigned.size(); ++index) {
        if (const int place = place_of(model, plan.unassigned[index]); place != none)
            json["unassigned"][index]["place"] = place;
    }
    return json;
}

Json place_json(const Location& location) {
    return location.point ? Json{{"id", location.id}, {"x", location.point->x}, {"y", location.point->y}}
                          : Json{{"id", location.id}};
}

/// Of each driver in the roster who has any.
Json days_off_json(const Model& model) {
    Json days_off = Json::array();
    for (const ResolvedDriver& driver : model.roster) {
        for (int day = 0; day < model.days(); ++day) {
            if (!driver.available[day]) days_off.push_back({{"driver", driver.id}, {"day", model.problem.days[day]}});
        }
    }
    return days_off;
}

/// The streets are JSON already, and may be megabytes long.
std::string with_streets(const Json& report, const Problem& problem) {
    const std::string text = compact(report);
    return fmt::format(R"({},"streets":{}}})", std::string_view(text).substr(0, text.rfind('}')),
                       streets_json(problem));
}

Json report_of(const Problem& problem, const Plan& plan) {
    const Model model(problem, plan);
    const Rules& rules = problem.rules;
    return {{"name", problem.name},
            {"in_minutes", problem.in_minutes},
            {"geographic", problem.travel.geographic},
            {"has_costs", has_costs(problem)},
            {"days", problem.days},
            {"dimensions", problem.dimensions},
            {"places", list_of(problem.locations, place_json)},
            {"advice", advice(problem, plan)},
            {"gap", gap_text(plan)},
            {"max_drivers_per_customer", rules.max_drivers_per_customer.value_or(0)},
            {"max_arrival_gap", rules.max_arrival_gap},
            {"plan", detailed_plan(model, map::drawn_on_map(plan, problem))},
            {"driven_up_to", plan.now ? moment_text(problem, *plan.now) : ""},
            {"measures", measures_shown(problem, plan)},
            {"fair", rules.fair},
            {"gave_way", gave_way_text(problem, plan)},
            {"traffic", traffic_text(problem)},
            {"tight_stops", tight_stops(problem, plan)},
            {"straight_lines", straight_lines_text(problem)},
            {"links", list_of(problem.links,
                              [](const Link& link) {
                                  return Json::array({link.first, link.then});
                              })},
            {"calendar", calendar_json(problem.days)},
            {"days_off", days_off_json(model)},
            {"open_fleet", model.open_fleet()}};
}

}  // namespace

std::string board_json(const Problem& problem, const Plan& plan) { return compact(report_of(problem, plan)); }

std::string report_json(const Problem& problem, const Plan& plan) {
    return with_streets(report_of(problem, plan), problem);
}

std::string report_json(const Problem& problem, const Sweep& sweep) {
    const auto shown = std::find_if(sweep.points.rbegin(), sweep.points.rend() - 1,
                                    [](const SweepPoint& point) { return point.plan.valid(); });
    const Problem& varied = shown->problem ? *shown->problem : problem;
    Json data = report_of(varied, shown->plan);
    data["shown_setting"] = shown->setting;
    data["sweep"] = list_of(sweep.points, [](const SweepPoint& point) {
        return Json{{"max_spread", tidy(point.max_spread)},
                    {"status", name_of(point.plan.status)},
                    {"total_workload", tidy(point.plan.total_workload)},
                    {"total_cost", tidy(point.plan.total_cost)},
                    {"spread", tidy(point.plan.spread)},
                    {"price_percent", tidy(point.price_percent)},
                    {"setting", point.setting},
                    {"drivers", drivers_used(point.plan)},
                    {"unserved", point.plan.unassigned.size()},
                    {"broken", point.plan.violations.size()},
                    {"max_drivers", point.max_drivers_per_customer.value_or(0)},
                    {"mean_drivers", point.plan.consistency.mean_drivers_per_customer}};
    });
    return with_streets(data, varied);
}

std::string report_html(const std::string& report_json) {
    // With no '<' in it, no name can end the script element that holds the data.
    return std::string(page_before_data) + replace_all(report_json, "<", "\\u003c") + std::string(page_after_data);
}

}  // namespace evenroute::write
