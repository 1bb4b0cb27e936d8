#include "serve/http/driver_view.hpp"

#include <set>

namespace evenroute::serve {
namespace {

Json route_view(const Json& route, const Json& places) {
    Json view = picked(route, {"day", "departure", "finish", "workload"});
    auto stop = route["stops"].begin();
    for (const Json& line : route["lines"]) {
        Json shown = picked(line, {"kind", "start", "departure", "from", "demand", "pickup", "windows"});
        shown["place"] = line["place"].is_null() ? Json() : places[line["place"].get<std::size_t>()];
        if (line["kind"] == "stop")
            shown["stop"] = picked(*stop++, {"customer", "visit", "kind", "orders", "with", "past", "failed"});
        view["lines"].push_back(std::move(shown));
    }
    return view;
}

}  // namespace

Json picked(const Json& object, std::initializer_list<const char*> keys) {
    Json part = Json::object();
    for (const char* key : keys) {
        if (object.contains(key)) part[key] = object[key];
    }
    return part;
}

Json driver_view(const Json& board, const std::string& driver, const Json& earlier) {
    Json view{{"version", 1}, {"driver", driver}, {"routes", Json::array()}};
    view.update(picked(board, {"days", "calendar", "dimensions", "in_minutes", "geographic"}));
    std::set<std::string> orders;
    if (earlier.is_object()) orders = earlier["orders"].get<std::set<std::string>>();
    for (const Json& route : board["plan"]["routes"]) {
        if (route["driver"] != driver) continue;
        view["routes"].push_back(route_view(route, board["places"]));
        for (const Json& stop : route["stops"]) {
            for (const Json& order : stop.value("orders", Json::array())) orders.insert(order["id"].get<std::string>());
        }
    }
    view["orders"] = orders;
    return view;
}

Json own_hours(const Json& hours, const std::string& driver) {
    Json own{{"workload", 0}, {"share", 1}, {"reported", 0}};
    double full_time = 0;
    int team = 0;
    for (const Json& member : hours["drivers"]) {
        if (member["id"] == driver) own.update(picked(member, {"workload", "share"}));
        if (member["counted"] != true && member["workload"] == 0) continue;
        full_time += member["workload"].get<double>() / member["share"].get<double>();
        ++team;
    }
    double reported = 0;
    for (const Json& day : hours["days"]) {
        if (day["driver"] == driver && day["reported"] == true) reported += day["workload"].get<double>();
    }
    own["reported"] = reported;
    own["team_mean"] = full_time / std::max(1, team) * own["share"].get<double>();
    return own;
}

}  // namespace evenroute::serve
