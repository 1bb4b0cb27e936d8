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

    int visit = whole ? head : list[inserted].previous;
    for (Timing timing = times[visit].up_to;;) {
        const Node& node = list[visit];
        ArcBlock& block = blocks[block_number(node.arc)];
        block.ready[lane_of(node.arc)] = static_cast<float>(timing.finish);
        if (!lean) block.ahead[lane_of(node.arc)] = static_cast<float>(timing.duration);
        visit = node.next;
        Timing& kept = times[visit].up_to;
        if (visit == head + 1) {
            kept = evaluator.link(timing, node.leg, times[visit].on_from);
            break;
        }
        timing = is_held(visit)          ? evaluator.link(timing, node.leg, held(visit))
                 : pass == Pass::general ? evaluator.append(timing, node.leg, visit)
                                         : join(timing, node.leg, serving(visits[visit].service, visits[visit].hours));
        if (lean && !whole && timing.finish == kept.finish && timing.time_warp == kept.time_warp && visit != inserted)
            break;
        if (lean) {
            kept.finish = timing.finish;
            kept.time_warp = timing.time_warp;
        } else {
            kept = timing;
        }
    }
    visit = whole ? head + 1 : list[inserted].next;
    for (Timing timing = times[visit].on_from;;) {
        visit = list[visit].previous;
        const Node& node = list[visit];
        ArcBlock& block = blocks[block_number(node.arc)];
        block.due[lane_of(node.arc)] = static_cast<float>(timing.start);
        if (!lean) block.behind[lane_of(node.arc)] = static_cast<float>(timing.duration);
        if (visit == head) break;
        Timing& kept = times[visit].on_from;
        timing = is_held(visit)          ? evaluator.link(held(visit), node.leg, timing)
                 : pass == Pass::general ? evaluator.prepend(visit, node.leg, timing)
                                         : join(serving(visits[visit].service, visits[visit].hours), node.leg, timing);
        if (lean && !whole && timing.start == kept.start && timing.time_warp == kept.time_warp && visit != inserted)
            break;
        if (lean) {
            kept.start = timing.start;
            kept.time_warp = timing.time_warp;
        } else {
            kept = timing;
        }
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
