#include "evenroute/write.hpp"
#include "model/basics.hpp"
#include "model/validate.hpp"
#include "model/wording.hpp"
#include "write/formats.hpp"
#include "write/json_values.hpp"

namespace evenroute {
namespace write {
namespace {

Json route_json(const Route& route) {
    const auto stop_json = [](const Stop& stop) {
        return Json{{"customer", stop.customer},
                    {"arrival", tidy(stop.arrival)},
                    {"waiting", tidy(stop.waiting)},
                    {"start", tidy(stop.start)},
                    {"departure", tidy(stop.departure)}};
    };
    Json json{{"day", route.day},
              {"driver", route.driver},
              {"workload", tidy(route.workload)},
              {"travel", tidy(route.travel)},
              {"service", tidy(route.service)},
              {"waiting", tidy(route.waiting)},
              {"departure", tidy(route.departure)},
              {"finish", tidy(route.finish)},
              {"demand", list_of(route.demand, [](double load) { return tidy(load); })}};
    if (route.detour) json["detour"] = true;
    json["stops"] = list_of(route.stops, stop_json);
    if (!route.path.empty()) json["path"] = list_of(route.path, [](Point point) { return Json{point.x, point.y}; });
    return json;
}

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

/// Sets a key unless the value says nothing. A limit of `unlimited` is left out too.
void put(Json& object, const char* key, Json value) {
    const bool says_nothing =
        value.empty() || value == false || (value.is_number_float() && !limited(value.get<double>()));
    if (!says_nothing) object[key] = std::move(value);
}

template <class Value>
Json maybe(const std::optional<Value>& value) {
    return value ? Json(*value) : Json();
}

Json window_json(const Window& window) { return {window.from, window.to}; }

Json days_json(const Problem& problem, const std::vector<int>& days) {
    return list_of(days, [&](int day) { return problem.days[day]; });
}

Json rules_json(const Rules& rules) {
    Json json = Json::object();
    put(json, "drivers", maybe(rules.drivers));
    put(json, "use_all_drivers", rules.use_all_drivers);
    put(json, "max_spread", rules.max_spread);
    put(json, "max_day", rules.max_day);
    put(json, "capacity", rules.capacity);
    if (rules.shift.from > 0 || limited(rules.shift.to)) json["shift"] = window_json(rules.shift);
    if (rules.service > 0) json["service"] = rules.service;
    put(json, "allow_detours", rules.allow_detours);
    put(json, "unpaid_waiting", rules.unpaid_waiting);
    put(json, "max_drivers_per_customer", maybe(rules.max_drivers_per_customer));
    put(json, "max_arrival_gap", rules.max_arrival_gap);
    return json;
}

Json driver_json(const Problem& problem, const Driver& driver) {
    Json json{{"id", driver.id}};
    put(json, "capacity", driver.capacity);
    if (driver.shift) json["shift"] = window_json(*driver.shift);
    // Null would mean the rules' limit, so a driver's own "no limit" is the largest figure there is.
    if (driver.max_day) json["max_day"] = std::min(*driver.max_day, std::numeric_limits<double>::max());
    if (driver.days) json["days"] = days_json(problem, *driver.days);
    put(json, "share", maybe(driver.share));
    if (driver.carried != 0) json["carried"] = driver.carried;
    put(json, "optional", driver.optional);
    put(json, "skills", driver.skills);
    if (driver.start) json["start"] = problem.locations[*driver.start].id;
    if (driver.end) json["end"] = problem.locations[*driver.end].id;
    if (!driver.returns) json["returns"] = false;
    return json;
}

Json order_json(const Problem& problem, const Order& order) {
    Json json{{"customer", order.customer}};
    if (const std::string& place = problem.locations[order.location].id; place != order.customer)
        json["location"] = place;
    if (order.patterns.empty()) json["day"] = problem.days[order.day];
    put(json, "patterns",
        list_of(order.patterns, [&](const std::vector<int>& days) { return days_json(problem, days); }));
    put(json, "demand", order.demand);
    put(json, "service", maybe(order.service));
    put(json, "windows", list_of(order.windows, window_json));
    put(json, "skills", order.skills);
    put(json, "drivers", order.drivers);
    put(json, "not_drivers", order.not_drivers);
    if (order.priority != 0) json["priority"] = order.priority;
    return json;
}

Json travel_json(const Problem& problem) {
    const Travel& travel = problem.travel;
    Json json{{"speed", travel.speed}, {"round", rounding_names.at(static_cast<std::size_t>(travel.rounding))}};
    const auto size = static_cast<long>(problem.locations.size());
    for (auto row = travel.matrix.begin(); row != travel.matrix.end(); row += size)
        json["matrix"].push_back(std::vector<double>(row, row + size));
    return json;
}

}  // namespace

std::string compact(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }

std::string laid_out(const Json& document) {
    std::string text = "{";
    for (const auto& [key, value] : document.items()) {
        text += fmt::format("{}\n  \"{}\": ", text.size() > 1 ? "," : "", key);
        if (!value.is_array() || value.empty() || !value.front().is_structured()) {
            text += compact(value);
            continue;
        }
        for (const Json& item : value) text += (&item == &value.front() ? "[\n    " : ",\n    ") + compact(item);
        text += "\n  ]";
    }
    return text + "\n}\n";
}

Json plan_json(const Plan& plan) {
    Json json{{"format", "evenroute-plan"},
              {"version", 1},
              {"status", name_of(plan.status)},
              {"total_workload", tidy(plan.total_workload)},
              {"total_travel", tidy(plan.total_travel)},
              {"spread", tidy(plan.spread)},
              {"max_spread", tidy(plan.max_spread)},
              {"lower_bound", tidy(plan.lower_bound)},
              {"unbalanced_total", tidy(plan.unbalanced_total)},
              {"iterations", plan.iterations}};
    json["consistency"] = {{"mean_drivers_per_customer", tidy(plan.consistency.mean_drivers_per_customer)},
                           {"max_drivers_per_customer", plan.consistency.max_drivers_per_customer},
                           {"max_arrival_gap", tidy(plan.consistency.max_arrival_gap)}};
    json["drivers"] = list_of(plan.drivers, [](const DriverTotal& driver) {
        return Json{{"id", driver.id},
                    {"workload", tidy(driver.workload)},
                    {"load", tidy(driver.load)},
                    {"share", driver.share},
                    {"carried", tidy(driver.carried)},
                    {"carry_forward", tidy(driver.carry_forward)},
                    {"counted", driver.counted}};
    });
    json["unassigned"] = list_of(plan.unassigned, [](const Unassigned& order) {
        return Json{{"day", text_or_null(order.day)},
                    {"customer", order.customer},
                    {"reason", order.reason},
                    {"message", order.message}};
    });
    json["violations"] = list_of(plan.violations, [](const Violation& broken) {
        return Json{{"rule", broken.rule}, {"message", broken.message}};
    });
    if (plan.changes) {
        json["changes"] = list_of(*plan.changes, [](const Change& change) {
            return Json{{"day", change.day},
                        {"customer", change.customer},
                        {"from", text_or_null(change.from)},
                        {"to", text_or_null(change.to)}};
        });
    }
    json["routes"] = list_of(plan.routes, route_json);
    return json;
}

std::string sweep_json(const Sweep& sweep) {
    const Json points = list_of(sweep.points, [](const SweepPoint& point) {
        return Json{{"max_spread", tidy(point.max_spread)},
                    {"status", name_of(point.plan.status)},
                    {"total_workload", tidy(point.plan.total_workload)},
                    {"spread", tidy(point.plan.spread)},
                    {"price_percent", tidy(point.price_percent)},
                    {"plan", plan_json(point.plan)}};
    });
    return laid_out({{"format", "evenroute-sweep"}, {"version", 1}, {"points", points}});
}

}  // namespace write

std::string to_json(const Plan& plan) { return write::laid_out(write::plan_json(plan)); }

std::string to_json(const Problem& problem) {
    using namespace write;
    validate(problem);
    Json json{{"format", "evenroute-problem"},
              {"version", 1},
              {"name", problem.name},
              {"time_unit", problem.in_minutes ? "minutes" : "own"},
              {"days", problem.days},
              {"dimensions", problem.dimensions},
              {"depot", problem.locations[problem.depot].id},
              {"rules", rules_json(problem.rules)}};
    put(json, "roster", list_of(problem.roster, [&](const Driver& driver) { return driver_json(problem, driver); }));
    json["travel"] = travel_json(problem);
    json["locations"] = list_of(problem.locations, [&](const Location& location) {
        if (!location.point) return Json{{"id", location.id}};
        if (problem.travel.geographic)
            return Json{{"id", location.id}, {"lat", location.point->y}, {"lon", location.point->x}};
        return Json{{"id", location.id}, {"x", location.point->x}, {"y", location.point->y}};
    });
    json["orders"] = list_of(problem.orders, [&](const Order& order) { return order_json(problem, order); });
    return laid_out(json);
}

}  // namespace evenroute
