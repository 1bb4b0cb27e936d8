#include "search/route/routes.hpp"

// What the route store keeps for reloads and ordered loads.
namespace evenroute::search {

int Routes::link_any(int visit, int after) {
    if (instance.is_reload(visit) && nodes[visit].route != none) {
        const Pool& pool = instance.pool_of(visit);
        int& next = next_reload_[instance.visits[visit].series];
        for (int tries = pool.size; nodes[visit].route != none; next = (next + 1) % pool.size) {
            // With none left, the route is overloaded, as its price will show.
            if (tries-- == 0) return after;
            visit = pool.first + next;
        }
    }
    link_after(visit, after);
    return visit;
}

bool Routes::is_idle(const Route& route, int reload) const {
    const Node& node = nodes[reload];
    const Vehicle& vehicle = instance.vehicles[route.driver];
    if (const int van = instance.visit_extras[reload].van; van != none) {
        for (int later = node.next; later != route.tail(); later = nodes[later].next) {
            if (instance.visit_extras[later].van == van) return instance.is_reload(later);
        }
        return true;
    }
    if (node.next == route.tail() && (!vehicle.tips_last || node.previous == route.head)) return true;
    if (node.previous == route.head) return !vehicle.driver->is_under_way;
    return instance.is_reload(node.previous) && instance.visit_extras[node.previous].van == none;
}

void Routes::drop_idle_reloads(Route& route) {
    for (int node = nodes[route.tail()].previous; node != route.head;) {
        const int previous = nodes[node].previous;
        if (instance.is_reload(node) && is_idle(route, node)) remove(node);
        node = previous;
    }
    while (route.size > 0 && route.size == route.reloads) remove(nodes[route.head].next);
}

void Routes::restow(Route& route, int inserted) {
    const Vehicle& vehicle = instance.vehicles[route.driver];
    std::vector<int>& order = route.order;
    if (inserted == none) {
        copy_visits(nodes[route.head].route, order);
    } else {
        order.insert(std::ranges::find(order, nodes[inserted].next), inserted);
    }
    if (route.loads.size() < route.arcs.size()) route.loads.resize(route.arcs.size());
    const double excess = evaluator.cargo.stow(vehicle, order, [&](int position, const ArcLoad& load) {
        const int node = position == 0 ? route.head : order[position - 1];
        const int arc = nodes[node].arc;
        arc_loads[node] = load;
        LoadBlock& block = route.loads[block_number(arc)];
        block.drop_room[lane_of(arc)] = static_cast<float>(load.drop_room);
        block.take_room[lane_of(arc)] = static_cast<float>(load.take_room);
    });
    if (instance.rooms_are_exact) {
        if (instance.has_shipments && (inserted == none || instance.visit_extras[inserted].partner != none))
            route.out_of_order = evaluator.cargo.out_of_order(vehicle, order);
        route.excess_load = excess + route.out_of_order;
    }
    if (instance.has_releases)
        timings[route.head].up_to = evaluator.leaving(vehicle, route.not_before, arc_loads[route.head].release);
}

void Routes::time_trips(Route& route) {
    double since = 0;
    double due = 0;
    for (int node = route.head; node != route.tail(); node = nodes[node].next) {
        if (node >= instance.stops) {
            since = 0;
            due = timings[nodes[node].next].on_from.start - nodes[node].leg;
        } else {
            since += instance.visits[node].service;
        }
        ArcLoad& arc = arc_loads[node];
        arc.since = since;
        arc.trip_due = std::max(due, arc.release);
        LoadBlock& block = route.loads[block_number(nodes[node].arc)];
        block.since[lane_of(nodes[node].arc)] = static_cast<float>(since);
        block.trip_due[lane_of(nodes[node].arc)] = static_cast<float>(arc.trip_due);
        since += nodes[node].leg < instance.geography.no_road ? nodes[node].leg : 0;
    }
}

[[gnu::noinline]] void Routes::walk(Route& route) {
    if (instance.rooms_are_exact && !evaluator.needs_timetable(route)) return;
    copy_visits(nodes[route.head].route, walked_);
    const Vehicle& vehicle = instance.vehicles[route.driver];
    if (route.choices == 0 && !instance.has_breaks && !instance.has_paid_lateness && !instance.has_site_times &&
        !(instance.hourly && evaluator.needs_timetable(route)) && !(instance.gap_rule && instance.timetabled)) {
        // Its summaries are exact, releases and all.
        if (!instance.rooms_are_exact) route.excess_load = evaluator.cargo.excess(vehicle, walked_);
        return;
    }
    if (!instance.gap_rule || !instance.timetabled) {
        if (instance.ordered_loads && !instance.rooms_are_exact)
            route.excess_load = evaluator.cargo.excess(vehicle, walked_);
        evaluator.walk_times(vehicle, walked_, route);
        if (!instance.hourly || instance.gap_rule || route.size == 0) return;
        // Its nodes' expected times are those of the departure before.
        constexpr double trifle = 0.01;
        route.stale = std::abs(expected[route.head].leaves - vehicle.leaving.duration - route.departure) > trifle;
        return;
    }
    std::vector<double> starts;
    evaluator.walk(vehicle, walked_, route, &starts);
    for (std::size_t position = 0; position < walked_.size(); ++position) starts_[walked_[position]] = starts[position];
}

}  // namespace evenroute::search
