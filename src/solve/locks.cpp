#include <set>

#include "solve/run.hpp"

namespace evenroute {

Plan solve_with_locks(Problem problem, const SolveOptions& options, const std::vector<std::string>& locked) {
    if (!options.initial) refuse("locks need a plan to start from");
    struct Held {
        std::vector<int> days;
        std::vector<std::string> drivers;
    };
    const std::set<std::string> wanted(locked.begin(), locked.end());
    std::map<std::string, Held> held;
    for (const Route& route : options.initial->routes) {
        for (const Stop& stop : route.stops) {
            for (const StopOrder& order : stop.orders) {
                if (!wanted.contains(order.id) || !contains(problem.days, route.day)) continue;
                held[order.id].days.push_back(index_of(problem.days, route.day));
                held[order.id].drivers.push_back(route.driver);
            }
        }
    }
    for (auto& [id, place] : held) {
        sort_unique(place.days);
        sort_unique(place.drivers);
    }
    const std::vector<std::string> ids = order_ids(problem);
    for (int index = 0; index < count_of(ids); ++index) {
        Order& order = problem.orders[index];
        order.id = ids[index];
        if (!held.contains(order.id)) continue;
        const Held& place = held.at(order.id);
        order.drivers = place.drivers;
        order.prize.reset();
        if (contains(order.patterns, place.days)) order.patterns = {place.days};
    }
    for (Shipment& shipment : problem.shipments) {
        if (!held.contains(shipment.id)) continue;
        shipment.drivers = held.at(shipment.id).drivers;
        shipment.prize.reset();
    }
    return solve(problem, options);
}

}  // namespace evenroute
