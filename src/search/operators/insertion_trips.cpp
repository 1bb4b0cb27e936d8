#include "search/operators/insertion.hpp"
#include "search/operators/trips.hpp"

// A visit may bring a reload with it: as a trip of its own, or to cut the trip that it would overfill.
namespace evenroute::search {

void Insertion::offer_new_trips(int visit, int route, InsertionPoint& best) {
    const Route& target = routes_.routes[route];
    const Vehicle& vehicle = instance_.vehicles[target.driver];
    if (!instance_.may_serve(visit, target.driver)) return;
    if (instance_.must_fetch(visit, target.driver)) {
        if (vehicle.reloads.empty() && instance_.fetch_for(visit, target.driver) == none) return;
        for (int node = target.head; node != target.tail(); node = routes_.nodes[node].next)
            offer_with_reload(visit, node, true, best);
        return;
    }
    if (vehicle.reloads.empty()) return;
    const bool must_tip = vehicle.tips_last && instance_.visit_extras[visit].collects;
    const int wanted = best.found() && best.companion == none ? best.after : none;
    // From the one depot, a trip of its own costs the way there and back.
    const bool from_depot = vehicle.is_based_at_depot && vehicle.reloads.size() == 1 &&
                            instance_.sites[vehicle.reloads.front()].location == vehicle.start.location;
    if (from_depot && !exhaustive && target.feasible() && period_.balance.weight == 0 &&
        routes_.evaluator.least_rise(*target.limits, target, 0.999 * instance_.visits[visit].round_trip,
                                     instance_.visits[visit].service) +
                routes_.evaluator.charge(visit, target.driver) >=
            best.price) {
        if (wanted == none || routes_.nodes[wanted].route != route || wanted >= instance_.stops ||
            routes_.nodes[wanted].next >= instance_.stops)
            return;
        for (const bool reload_first : {false, true}) offer_with_reload(visit, wanted, reload_first, best);
        return;
    }
    for (int node = target.head; node != target.tail(); node = routes_.nodes[node].next) {
        if (node < instance_.stops && node != wanted && !exhaustive) continue;
        if (routes_.nodes[node].next != target.tail() || must_tip) offer_with_reload(visit, node, false, best);
        if (node < instance_.stops && routes_.nodes[node].next != target.tail())
            offer_with_reload(visit, node, true, best);
    }

    if (const int last = routes_.nodes[target.tail()].previous; last < instance_.stops && !must_tip)
        offer_with_reload(visit, last, true, best);
}

/// A reload would then only make the way longer.
bool Insertion::fits_with_no_reload(int visit, int after) {
    const int route = routes_.nodes[after].route;
    if (!instance_.traits.knows_relief || instance_.traits.stops_delay_departure || exhaustive ||
        !routes_.routes[route].feasible())
        return false;
    routes_.freshen(route);
    const Goods& goods = *instance_.goods_of(visit);
    const ArcLoad& arc = routes_.arc_loads[after];
    const bool must_tip =
        instance_.vehicles[routes_.routes[route].driver].tips_last && instance_.visit_extras[visit].collects;
    return !must_tip && goods.drop <= arc.drop_room && goods.take <= arc.take_room;
}

[[gnu::flatten]] void Insertion::offer_with_reload(int visit, int after, bool reload_first, InsertionPoint& best) {
    const Node& node = routes_.nodes[after];
    const Route& route = routes_.routes[node.route];
    if (fits_with_no_reload(visit, after)) return;
    // Where goods are not ready, a reload may let the route leave sooner.
    const bool heeds_times = instance_.traits.keeps_times && !instance_.traits.stops_delay_departure &&
                             !instance_.traits.jobs_come_in_groups;
    const Timing call = routes_.evaluator.timing_of(visit);
    const double late_rate = routes_.penalties.excess_time * route.excess_time_factor;
    if (heeds_times) {
        routes_.freshen(node.route);
        // At the wrong hour, it is late with no travel at all.
        const double late = std::max(routes_.timings[after].up_to.finish - call.start,
                                     call.finish - routes_.timings[node.next].on_from.start);
        if (!exhaustive && late > method_tolerance &&
            late_rate * late >= best.price + route.price - route.cost + route.idle * instance_.most_wage -
                                    routes_.evaluator.charge(visit, route.driver))
            return;
    }
    const int fetch = instance_.must_fetch(visit, route.driver) ? instance_.fetch_for(visit, route.driver) : none;
    const auto [reload, way] =
        fetch != none ? std::pair{fetch, routes_.travel(route, after, fetch) + routes_.travel(route, fetch, visit)}
                      : best_reload(routes_, route, reload_first ? after : visit, reload_first ? visit : node.next,
                                    exhaustive ? &random_ : nullptr);
    const double detour =
        way + (reload_first ? routes_.travel(route, visit, node.next) : routes_.travel(route, after, visit)) - node.leg;
    const double relief = route.feasible() ? 0 : route.price - route.cost;
    const double service = instance_.visits[visit].service + instance_.visits[reload].service;
    const double least = routes_.evaluator.least_rise(*route.limits, route, detour, service) +
                         routes_.evaluator.charge(visit, route.driver) - relief +
                         period_.balance.price(route.driver, std::max(0.0, detour + service));
    if (least >= best.price || routes_.is_hidden(after)) return;
    if (heeds_times) {
        const double direct = detour + node.leg - way;
        const double by_reload = way + instance_.visits[reload].service;
        const Timing so_far = join(routes_.timings[after].up_to, reload_first ? by_reload : direct, call);
        const double late =
            join(so_far, reload_first ? direct : by_reload, routes_.timings[node.next].on_from).time_warp;
        if (late > method_tolerance && least + late_rate * late >= best.price) return;
    }
    const Piece stop{visit, visit};
    const Piece load{reload, reload};
    // More work can only lower the penalty on a driver who has too little.
    const bool may_relieve = period_.balance.weight > 0 && period_.balance.below(routes_.load_of(route.driver)) > 0;
    const double most = best.price + (may_relieve ? detour + service : 0);
    const std::optional<Figures> figures =
        drafts_.assess({after, node.next, {reload_first ? load : stop, reload_first ? stop : load}}, unlimited, most);
    if (!figures) return;
    const double price = routes_.rise(route, *figures) + period_.price(visit, after, *figures);
    if (price < best.price - tolerance)
        best = {price, figures->workload - route.workload, after, reload, reload_first ? after : visit};
}

}  // namespace evenroute::search
