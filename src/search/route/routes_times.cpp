#include "search/route/routes.hpp"

// The times that the route store keeps for each node and arc, where legs take as long at any hour.
namespace evenroute::search {

void Routes::list_dues(int index) {
    Route& route = routes[index];
    if (std::exchange(route.has_dues, true)) return;
    if (route.dues.size() < route.arcs.size()) route.dues.resize(route.arcs.size());
    const double departure = route.size > 0 ? route.timing.departure() : 0;
    double due = timings[route.tail()].on_from.start;
    for (int visit = nodes[route.tail()].previous;; visit = nodes[visit].previous) {
        const Node& node = nodes[visit];
        route.dues[block_number(node.arc)].punctual[lane_of(node.arc)] = static_cast<float>(due);
        if (visit == route.head) return;
        const Timing& so_far = timings[visit].up_to;
        const double service = instance.visits[visit].service;
        const double start = std::max(so_far.finish, departure + so_far.duration) - service;
        due = std::max(start, std::min(due - node.leg - service, instance.soft_closes[visit].time));
    }
}

template <Routes::Pass pass>
[[gnu::always_inline]] inline void Routes::retime_as(Route& route, int inserted) {
    constexpr bool lean = pass == Pass::lean;
    const int head = route.head;
    const bool whole = inserted == none;
    // Stores to the timings could be to anything, for all that the compiler knows.
    const Node* const list = nodes.data();
    const Visit* const visits = instance.visits.data();
    Timings* const times = timings.data();
    ArcBlock* const blocks = route.arcs.data();
    // A reload waits for the orders of its trip.
    const auto is_held = [&](int node) {
        return pass == Pass::general && instance.has_releases && node >= instance.stops;
    };
    const auto held = [&](int node) {
        return serving(visits[node].service, {arc_loads[node].release - visits[node].service, unlimited});
    };

    // Each of these takes one step, and tells whether there is another to take.
    int ahead = whole ? head : list[inserted].previous;
    Timing so_far = times[ahead].up_to;
    const auto step_forwards = [&]() __attribute__((always_inline)) {
        const Node& node = list[ahead];
        ArcBlock& block = blocks[block_number(node.arc)];
        block.ready[lane_of(node.arc)] = static_cast<float>(so_far.finish);
        if (!lean) block.ahead[lane_of(node.arc)] = static_cast<float>(so_far.duration);
        const int visit = ahead = node.next;
        Timing& kept = times[visit].up_to;
        if (visit == head + 1) {
            kept = evaluator.link(so_far, node.leg, times[visit].on_from);
            return false;
        }
        so_far = is_held(visit)          ? evaluator.link(so_far, node.leg, held(visit))
                 : pass == Pass::general ? evaluator.append(so_far, node.leg, visit)
                                         : join(so_far, node.leg, serving(visits[visit].service, visits[visit].hours));
        if (lean && !whole && so_far.finish == kept.finish && so_far.time_warp == kept.time_warp && visit != inserted)
            return false;
        if (lean) {
            kept.finish = so_far.finish;
            kept.time_warp = so_far.time_warp;
        } else {
            kept = so_far;
        }
        return true;
    };
    int behind = whole ? head + 1 : list[inserted].next;
    Timing rest = times[behind].on_from;
    const auto step_backwards = [&]() __attribute__((always_inline)) {
        const int visit = behind = list[behind].previous;
        const Node& node = list[visit];
        ArcBlock& block = blocks[block_number(node.arc)];
        block.due[lane_of(node.arc)] = static_cast<float>(rest.start);
        if (!lean) block.behind[lane_of(node.arc)] = static_cast<float>(rest.duration);
        if (visit == head) return false;
        Timing& kept = times[visit].on_from;
        rest = is_held(visit)          ? evaluator.link(held(visit), node.leg, rest)
               : pass == Pass::general ? evaluator.prepend(visit, node.leg, rest)
                                       : join(serving(visits[visit].service, visits[visit].hours), node.leg, rest);
        if (lean && !whole && rest.start == kept.start && rest.time_warp == kept.time_warp && visit != inserted)
            return false;
        if (lean) {
            kept.start = rest.start;
            kept.time_warp = rest.time_warp;
        } else {
            kept = rest;
        }
        return true;
    };
    // Over a whole route the two passes are as long, and the processor can overlap them.
    if (whole) {
        while (step_forwards()) step_backwards();
        step_backwards();
        return;
    }
    while (step_forwards()) {
    }
    while (step_backwards()) {
    }
}

[[gnu::noinline]] void Routes::retime(Route& route, int inserted) {
    if (instance.hourly) {
        time_forwards_by_the_hour(route, inserted);
        return time_backwards_by_the_hour(route, inserted);
    }
    if (instance.several_windows || instance.has_releases || limited(instance.geography.no_road))
        return retime_as<Pass::general>(route, inserted);
    if (instance.durations_matter) {
        retime_as<Pass::simple>(route, inserted);
    } else {
        retime_as<Pass::lean>(route, inserted);
    }
}

}  // namespace evenroute::search
