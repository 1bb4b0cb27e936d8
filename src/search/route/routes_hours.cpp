#include "search/route/routes.hpp"

// What the route store keeps where legs change with the hour. Each node's earliest finish and latest start are exact,
// so they tell at once whether a stop fits. Durations are those of one departure, which only a walk moves.
namespace evenroute::search {

inline Timing Routes::timing_at(const Route& route, int node) const {
    if (node == route.tail()) return timings[node].on_from;
    // A reload waits for the orders of its trip.
    if (!instance.has_releases || node < instance.stops) return evaluator.timing_of(node);
    const double service = instance.visits[node].service;
    return serving(service, {arc_loads[node].release - service, unlimited});
}

[[gnu::flatten]] void Routes::time_forwards_by_the_hour(Route& route, int inserted) {
    const bool whole = inserted == none;
    int visit = whole ? route.head : nodes[inserted].previous;
    Timing timing = timings[visit].up_to;
    if (whole) {
        route.expected_delay = 0;
        expected[visit].leaves = std::max(timing.finish, route.departure + timing.duration);
    } else {
        expected[inserted].delay = 0;
    }
    for (double clock = expected[visit].leaves;;) {
        const Node& node = nodes[visit];
        ArcBlock& block = route.arcs[block_number(node.arc)];
        block.ready[lane_of(node.arc)] = static_cast<float>(timing.finish);
        block.ahead[lane_of(node.arc)] = static_cast<float>(timing.duration);
        const HourlyLeg leg = by_the_hour(route, visit, node.next, node.leg);
        const double earliest = leg.time_from(timing.finish);
        const double likely = clock == timing.finish ? earliest : leg.time_from(clock);
        route.expected_delay += likely - node.leg - (whole ? 0 : expected[visit].delay);
        expected[visit].delay = likely - node.leg;

        visit = node.next;
        const Timing call = timing_at(route, visit);
        const double arrival = timing.finish + earliest;
        timing = evaluator.link_by_the_hour(timing, earliest, likely, call);
        Timing& kept = timings[visit].up_to;
        if (visit == route.tail()) {
            kept = timing;
            return;
        }
        if (instance.visits[visit].has_choice) [[unlikely]]
            timing.finish = std::max(timing.finish, evaluator.start_after(visit, arrival) + call.duration);
        clock = std::max(timing.finish, std::min(clock + likely, call.start) + call.duration);
        const bool is_as_before =
            timing.finish == kept.finish && timing.time_warp == kept.time_warp && clock == expected[visit].leaves;
        if (is_as_before && !whole && !instance.durations_matter && visit != inserted) return;
        kept = timing;
        expected[visit].leaves = clock;
    }
}

[[gnu::flatten]] void Routes::time_backwards_by_the_hour(Route& route, int inserted) {
    const bool whole = inserted == none;
    int next = whole ? route.tail() : nodes[inserted].next;
    for (Timing timing = timings[next].on_from;;) {
        const int visit = nodes[next].previous;
        const Node& node = nodes[visit];
        ArcBlock& block = route.arcs[block_number(node.arc)];
        block.due[lane_of(node.arc)] = static_cast<float>(timing.start);
        block.behind[lane_of(node.arc)] = static_cast<float>(timing.duration);
        const double likely = node.leg + expected[visit].delay;
        const double latest = limited(timing.start) && node.leg < instance.geography.no_road
                                  ? timing.start - by_the_hour(route, visit, next, node.leg).leave_by(timing.start)
                                  : likely;
        if (visit == route.head) {
            const double start = evaluator.link(timings[visit].up_to, latest, timing).start;
            timings[route.tail()].up_to.start = start;
            return;
        }
        const Timing call = timing_at(route, visit);
        const double finish = evaluator.link(call, likely, timing).finish;
        timing =
            visit < instance.stops ? evaluator.prepend(visit, latest, timing) : evaluator.link(call, latest, timing);
        timing.duration += likely - latest;
        timing.finish = finish;
        Timing& kept = timings[visit].on_from;
        const bool is_as_before = timing.start == kept.start && timing.time_warp == kept.time_warp;
        if (is_as_before && !whole && !instance.durations_matter && visit != inserted) return;
        kept = timing;
        next = visit;
    }
}

void Routes::time_insertion_by_the_hour(int visit, int after, double leg_in, double leg_out, Figures& figures) const {
    const Route& route = routes[nodes[after].route];
    const int next = nodes[after].next;
    const Timing& before = timings[after].up_to;
    const Timing call = evaluator.timing_of(visit);
    // With its first stop, a route leaves no sooner than it has to.
    const double clock =
        route.size > 0 ? expected[after].leaves : std::max(before.finish, call.finish - call.duration - leg_in);

    const HourlyLeg in = by_the_hour(route, after, visit, leg_in);
    const double earliest_in = in.time_from(before.finish);
    const double likely_in = clock == before.finish ? earliest_in : in.time_from(clock);
    Timing so_far = evaluator.link_by_the_hour(before, earliest_in, likely_in, call);
    if (instance.visits[visit].has_choice)
        so_far.finish =
            std::max(so_far.finish, evaluator.start_after(visit, before.finish + earliest_in) + call.duration);

    const double leaves = std::max(so_far.finish, std::min(clock + likely_in, call.start) + call.duration);
    const HourlyLeg out = by_the_hour(route, visit, next, leg_out);
    const double earliest_out = out.time_from(so_far.finish);
    const double likely_out = leaves == so_far.finish ? earliest_out : out.time_from(leaves);
    figures.timing = evaluator.link_by_the_hour(so_far, earliest_out, likely_out, timings[next].on_from);
    figures.delay += (likely_in - leg_in) + (likely_out - leg_out) - expected[after].delay;
}

}  // namespace evenroute::search
