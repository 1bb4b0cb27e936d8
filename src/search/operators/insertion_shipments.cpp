#include "search/operators/insertion.hpp"

// Both ends of a shipment go in together. Most pairs of arcs are ruled out by their detours or their lateness alone.
namespace evenroute::search {

/// A lower bound on what a shipment adds to one route's price.
struct Insertion::Floor {
    double fixed;
    double per_minute;
    double late_rate;
    double overload_rate;

    [[nodiscard]] double at(double detour, double late = 0, double overload = 0) const {
        return fixed + per_minute * detour + (late > method_tolerance ? late_rate * late : 0) +
               overload_rate * overload;
    }
};

[[gnu::flatten]] void Insertion::offer_shipment(int pickup, int route, InsertionPoint& best) {
    const std::vector<Node>& nodes = routes_.nodes;
    const Route& target = routes_.routes[route];
    const Evaluator& evaluator = routes_.evaluator;
    const int delivery = instance_.visit_extras[pickup].partner;
    const double service = instance_.visits[pickup].service + instance_.visits[delivery].service;
    const double fixed = evaluator.least_rise(*target.limits, target, 0, service);
    const Floor floor{exhaustive ? -unlimited : fixed + evaluator.charge(pickup, target.driver),
                      evaluator.least_rise(*target.limits, target, 1, service) - fixed,
                      routes_.penalties.excess_time * target.excess_time_factor,
                      routes_.penalties.overload * target.overload_factor};
    if (!instance_.may_serve(pickup, target.driver) || floor.at(0) >= best.price) return;
    if (!may_see(routes_, instance_.visits[delivery].customer, target.driver)) return;
    routes_.freshen(route);
    const double lateness = instance_.traits.keeps_times ? routes_.timings[target.tail()].up_to.time_warp : 0;
    const bool pays_mileage = instance_.vehicles[target.driver].mileage_rate() > 0;
    // Each end alone, on each arc.
    const auto way_round = [&](int visit, int node, double in, double out) {
        const double for_time = floor.per_minute * (in + out - nodes[node].leg);
        if (!pays_mileage) return for_time;
        Tally longer;
        routes_.measure_way_round(longer, target, node, visit, nodes[node].next);
        return for_time + Evaluator::mileage(target.limits->rates, longer);
    };
    const auto fixed_and_late = [&](int visit, int node, double in, double out) {
        const double late = !instance_.traits.keeps_times
                                ? 0
                                : join(join(routes_.timings[node].up_to, in, evaluator.timing_of(visit)), out,
                                       routes_.timings[nodes[node].next].on_from)
                                          .time_warp -
                                      lateness;
        return floor.at(0, late);
    };
    const auto at_wrong_hour = [&](int visit, int node) {
        if (!instance_.traits.keeps_times || lateness > 0) return false;
        const Timing call = evaluator.timing_of(visit);
        return floor.at(0, std::max(routes_.timings[node].up_to.finish - call.start,
                                    call.finish - routes_.timings[nodes[node].next].on_from.start)) >= best.price;
    };
    ways_.clear();
    double least = unlimited;
    for (int node = target.head; node != target.tail(); node = nodes[node].next) {
        Way& way = ways_.emplace_back(Way{.node = node, .pickup_price = unlimited, .delivery_price = unlimited});
        if (at_wrong_hour(pickup, node)) continue;
        way.to_pickup = routes_.travel(target, node, pickup);
        way.from_pickup = routes_.travel(target, pickup, nodes[node].next);
        way.pickup_price = way_round(pickup, node, way.to_pickup, way.from_pickup) +
                           fixed_and_late(pickup, node, way.to_pickup, way.from_pickup);
        least = std::min(least, way.pickup_price);
    }
    if (least >= best.price) return;
    least = unlimited;
    double least_way_round = unlimited;
    // No delivery comes before the first place for the pickup.
    const auto first = std::ranges::find_if(ways_, [&](const Way& way) { return way.pickup_price < best.price; });
    for (auto way = ways_.rbegin(); way.base() != first; ++way) {
        if (!at_wrong_hour(delivery, way->node)) {
            way->in = routes_.travel(target, way->node, delivery);
            way->out = routes_.travel(target, delivery, nodes[way->node].next);
            way->way_round = way_round(delivery, way->node, way->in, way->out);
            way->delivery_price = way->way_round + fixed_and_late(delivery, way->node, way->in, way->out);
            least_way_round = std::min(least_way_round, way->way_round);
            least = std::min(least, way->delivery_price);
        }
        way->least_on = least_way_round;
        way->least_price_on = least;
    }
    for (int from = 0; from < count_of(ways_); ++from) {
        if (std::max(ways_[from].pickup_price, ways_[from].least_price_on) < best.price &&
            !routes_.is_hidden(ways_[from].node))
            offer_deliveries(pickup, from, floor, best);
    }
}

void Insertion::offer_deliveries(int pickup, int from, const Floor& floor, InsertionPoint& best) {
    const std::vector<Node>& nodes = routes_.nodes;
    const int after = ways_[from].node;
    const Route& route = routes_.routes[nodes[after].route];
    const Evaluator& evaluator = routes_.evaluator;
    const int delivery = instance_.visit_extras[pickup].partner;
    const double in = ways_[from].to_pickup;
    const double out = ways_[from].from_pickup;
    Timing so_far =
        instance_.traits.keeps_times ? evaluator.append(routes_.timings[after].up_to, in, pickup) : Timing{};
    double overload = 0;
    for (int to = from; to < count_of(ways_) && ways_[to].least_price_on < best.price; ++to) {
        const Way& way = ways_[to];
        const bool straight = to == from;
        overload = std::max(overload, instance_.goods_of(pickup)->ship - routes_.arc_loads[way.node].headroom);
        if (!straight && ways_[from].pickup_price + way.least_on + floor.overload_rate * overload >= best.price) return;
        if (!straight && instance_.traits.keeps_times)
            so_far = evaluator.append(so_far, to == from + 1 ? out : nodes[nodes[way.node].previous].leg, way.node);
        if (!straight && ways_[from].pickup_price + way.way_round >= best.price) continue;
        const double onward = straight ? routes_.travel(route, pickup, delivery) : way.in;
        const double detour = (straight ? in : in + out - nodes[after].leg) + onward + way.out - nodes[way.node].leg;
        if (std::max(way.delivery_price, floor.at(detour, 0, overload)) >= best.price ||
            (exhaustive && route.size > 0 && random_.chance(0.1)))
            continue;
        Timing timing;
        if (instance_.traits.keeps_times) {
            timing = evaluator.link(evaluator.append(so_far, onward, delivery), way.out,
                                    routes_.timings[nodes[way.node].next].on_from);
            if (floor.at(detour, timing.time_warp - routes_.timings[route.tail()].up_to.time_warp, overload) >=
                best.price)
                continue;
        }
        figures_ = route;
        figures_.timing = timing;
        figures_.travel += detour;
        figures_.excess_load += overload;
        offer_pair(pickup, from, to, best);
    }
}

/// `figures_` has the route's new timing and travel, and its overload in the tightest dimension.
[[gnu::noinline]] void Insertion::offer_pair(int pickup, int from, int to, InsertionPoint& best) {
    const int after = ways_[from].node;
    const Route& route = routes_.routes[routes_.nodes[after].route];
    const Vehicle& vehicle = instance_.vehicles[route.driver];
    const int delivery = instance_.visit_extras[pickup].partner;
    for (const int end : {pickup, delivery}) routes_.evaluator.count(figures_, end, route.driver);
    const Evaluator& evaluator = routes_.evaluator;
    if (instance_.traits.tallies_legs) {
        const int next = routes_.nodes[ways_[to].node].next;
        routes_.measure_way_round(figures_, route, after, pickup, routes_.nodes[after].next);
        routes_.measure_way_round(figures_, route, to == from ? pickup : ways_[to].node, delivery, next);
    }
    if (evaluator.shipment_needs_walk(figures_) && !exhaustive) {
        static_cast<Evaluation&>(figures_) = evaluator.judge(vehicle.limits, figures_, figures_.timing);
        if (routes_.rise(route, figures_) + period_.price(pickup, after, figures_) >= best.price) return;
    }
    if (!evaluator.shipment_needs_walk(figures_)) {
        static_cast<Evaluation&>(figures_) = evaluator.judge(vehicle.limits, figures_, figures_.timing, true);
    } else if (!guesses) {
        routes_.copy_visits(routes_.nodes[after].route, walked_);
        walked_.insert(walked_.begin() + to, delivery);
        walked_.insert(walked_.begin() + from, pickup);
        evaluator.walk(vehicle, walked_, figures_);
    }
    double price = routes_.rise(route, figures_) + period_.price(pickup, after, figures_);
    if (instance_.traits.prices_drivers_seen &&
        instance_.visits[delivery].customer != instance_.visits[pickup].customer)
        price += routes_.new_driver_cost_of(delivery, route.driver);
    if (price < best.price)
        best = {price, figures_.workload - route.workload, after, delivery, to == from ? pickup : ways_[to].node};
}

}  // namespace evenroute::search
