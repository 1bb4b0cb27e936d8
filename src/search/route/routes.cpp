#include "search/route/routes.hpp"

namespace evenroute::search {
namespace {

ArcBlock& block_of(Route& route, int arc) { return route.arcs[block_number(arc)]; }

}  // namespace

template <bool plain>
[[gnu::always_inline]] inline void Routes::judge(Route& route) {
    hours[route.driver] -= route.workload;
    // An empty route sheds the rounding errors of its sums.
    if (route.size == 0) [[unlikely]]
        static_cast<Tally&>(route) = {};
    if (!plain && instance.has_links) [[unlikely]] {
        route.pins = {};
        linked_[route.day].is_pinned = false;
    }
    if (!plain && !route.stale) {
        if (instance.timed) route.timing = timings[route.tail()].up_to;
        if (instance.hourly) route.delay = route.expected_delay;
        if (evaluator.needs_walk(route)) walk(route);
        latest_finish_ = std::max(latest_finish_, route.timing.finish);
    }
    static_cast<Evaluation&>(route) = evaluator.judge<plain>(*route.limits, route, route.timing, true);
    route.price = price_of(route);
    hours[route.driver] += route.workload;
}

void Routes::reset(const std::vector<Tour>& tours, const Penalties& prices) {
    rollback();
    const int visit_count = count_of(instance.visits);
    if (nodes.empty()) {
        nodes.resize(visit_count);
        for (int visit = 0; visit < visit_count; ++visit) nodes[visit].site = instance.sites[visit];
    }
    for (const Route& route : routes) {
        for (int node = nodes[route.head].next; node != route.tail(); node = nodes[node].next) nodes[node].route = none;
    }
    nodes.resize(visit_count + 2 * tours.size());
    if (instance.timed) timings.resize(nodes.size());
    if (instance.hourly) expected.resize(nodes.size());
    if (instance.ordered_loads) arc_loads.resize(nodes.size());
    if (instance.gap_rule) starts_.resize(visit_count);
    next_reload_.assign(instance.pools.size(), 0);
    routes.resize(tours.size());
    // So that a route can be touched while others loop over the list.
    touched.reserve(tours.size());
    route_of_.assign(static_cast<std::size_t>(instance.model.days()) * instance.drivers(), none);
    hours.assign(instance.drivers(), 0);
    stops.assign(instance.drivers(), 0);
    latest_finish_ = new_driver_costs = 0;
    penalties = prices;
    if (instance.has_links) reset_links();

    for (int index = 0; index < count_of(tours); ++index) {
        const Tour& tour = tours[index];
        const Vehicle& vehicle = instance.vehicles[tour.driver];
        Route& route = routes[index];
        route = {{},
                 0,
                 1,
                 1,
                 &vehicle.limits,
                 tour.day,
                 tour.driver,
                 visit_count + 2 * index,
                 false,
                 false,
                 std::move(route.arcs),
                 std::move(route.loads),
                 std::move(route.dues),
                 std::move(route.order)};
        route.arcs.assign(1, {});
        route_of_[tour.day * instance.drivers() + tour.driver] = index;
        nodes[route.head] = {.site = vehicle.start, .next = route.tail(), .route = index};
        nodes[route.tail()] = {.site = vehicle.end, .previous = route.head, .route = index};
        write_arc(route, route.head);
        if (instance.timed) {
            timings[route.head].up_to = vehicle.leaving;
            timings[route.tail()].on_from = vehicle.returning;
        }
        for (const int visit : tour.visits) append(visit, index);
        commit();
    }
    settle_all();
}

void Routes::settle_all() {
    for (int route = 0; route < count_of(routes); ++route) {
        settle(route);
        commit();
    }
    for (int driver = 0; days_matter() && driver < instance.drivers(); ++driver) link_days_of(driver);
    if (instance.has_links) pin_linked_visits();
    commit();
}

void Routes::copy_visits(int route, std::vector<int>& visits) const {
    visits.clear();
    const int tail = routes[route].tail();
    for (int node = nodes[routes[route].head].next; node != tail; node = nodes[node].next) visits.push_back(node);
}

void Routes::set_penalties(const Penalties& prices) {
    penalties = prices;
    for (Route& route : routes) {
        if (route.feasible()) continue;
        if (instance.has_links) {
            route.price = price_of(route);
        } else {
            judge<false>(route);
        }
    }
}

[[gnu::always_inline]] inline void Routes::log(Step step) {
    if (step_count_ == count_of(steps_)) [[unlikely]]
        steps_.resize(2 * steps_.size() + 64);
    steps_[step_count_++] = step;
}

[[gnu::noinline]] float Routes::guessed_leg(const Route& route, const Site& from, const Site& to) const {
    if (from.location == none || to.location == none) return 0;
    const float east = to.x - from.x;
    const float north = to.y - from.y;
    return static_cast<float>(std::sqrt(east * east + north * north) * instance.geography.scan_unit *
                              instance.vehicles[route.driver].driver->pace);
}

[[gnu::noinline]] float Routes::scanned_mileage(const Route& route, int from, int to) const {
    const Vehicle& vehicle = instance.vehicles[route.driver];
    if (!vehicle.pays_tolls() || (from == route.head && to == route.tail()))
        return static_cast<float>(distance(route, from, to));
    return static_cast<float>(instance.toll(vehicle, nodes[from].site.location, nodes[to].site.location));
}

[[gnu::always_inline]] inline void Routes::write_arc(Route& route, int node) {
    const Node& from = nodes[node];
    const Site& to = nodes[from.next].site;
    ArcBlock& block = block_of(route, from.arc);
    const unsigned lane = lane_of(from.arc);
    block.from_x[lane] = from.site.x;
    block.from_y[lane] =
        instance.geography.has_distance_table() ? scanned_mileage(route, node, from.next) : from.site.y;
    block.to_x[lane] = to.x;
    block.to_y[lane] = to.y;
    block.length[lane] = static_cast<float>(from.leg);
    block.from[lane] = node;
    // A guess at a detour is better if all three of its legs are guessed, as their errors then cancel.
    if (instance.geography.scan_only_guesses) [[unlikely]]
        block.length[lane] = guessed_leg(route, from.site, to);
}

void Routes::hide_arc(int node, bool hide) {
    Route& route = routes[nodes[node].route];
    write_arc(route, node);
    if (hide) block_of(route, nodes[node].arc).length[lane_of(nodes[node].arc)] = ArcBlock::unusable;
}

/// The route's size already counts the visit.
[[gnu::always_inline]] inline void Routes::splice_in(int visit, int after, double leg_in, double leg_out) {
    Node& node = nodes[visit];
    Node& before = nodes[after];
    Route& route = routes[before.route];
    node.route = before.route;
    node.previous = after;
    node.next = before.next;
    node.leg = leg_out;
    node.arc = route.size;
    nodes[before.next].previous = visit;
    before.next = visit;
    before.leg = leg_in;
    if (static_cast<std::size_t>(route.size) >= route.arcs.size() * ArcBlock::width) [[unlikely]]
        route.arcs.emplace_back();
    write_arc(route, after);
    write_arc(route, visit);
}

/// The route's size no longer counts the visit.
[[gnu::always_inline]] inline void Routes::splice_out(int visit, double bridge) {
    Node& node = nodes[visit];
    Route& route = routes[node.route];
    nodes[node.previous].next = node.next;
    nodes[node.previous].leg = bridge;
    nodes[node.next].previous = node.previous;
    node.route = none;
    // The route's last arc fills the hole, so nothing shifts.
    const int last = route.size + 1;
    ArcBlock& block = block_of(route, last);
    const int moved = block.from[lane_of(last)];
    nodes[moved].arc = node.arc;
    write_arc(route, moved);
    write_arc(route, node.previous);
    block.length[lane_of(last)] = ArcBlock::unusable;
}

template <Path path>
[[gnu::always_inline]] inline void Routes::put(int visit, int after) {
    constexpr bool plain = path == Path::plain;
    constexpr bool general = path == Path::general;
    const Node& before = nodes[after];
    // It would tie the list in a ring, and the search would never end.
    if (!plain && (nodes[visit].route != none || before.route == none)) [[unlikely]]
        throw std::logic_error("the search lost track of a stop");
    touch(before.route);
    Route& route = routes[before.route];
    const double leg_in = plain ? travel(after, visit) : travel(route, after, visit);
    const double leg_out = plain ? travel(visit, before.next) : travel(route, visit, before.next);
    if (general && instance.measures_distance) measure_way_round(route, route, after, visit, before.next);
    if (general && instance.new_driver_cost > 0) new_driver_costs_change += new_driver_cost_of(visit, route.driver);
    if (general && instance.has_links) note_change(route, Linked::State::has_gained);
    log({visit, none, before.leg, 0});
    route.travel += leg_in + leg_out - before.leg;
    evaluator.count<!general>(route, visit, route.driver);
    ++stops[route.driver];
    splice_in(visit, after, leg_in, leg_out);
}

template <Path path>
[[gnu::always_inline]] inline void Routes::remove_as(int visit) {
    constexpr bool plain = path == Path::plain;
    constexpr bool general = path == Path::general;
    const Node& node = nodes[visit];
    touch(node.route);
    Route& route = routes[node.route];
    const double leg_in = nodes[node.previous].leg;
    // A driver with no stops stays at home, even if start and end differ.
    const double bridge = route.size == 1 ? 0
                          : plain         ? travel(node.previous, node.next)
                                          : travel(route, node.previous, node.next);
    if (general && instance.measures_distance) measure_way_round(route, route, node.previous, visit, node.next, -1);
    if (general && instance.new_driver_cost > 0) new_driver_costs_change -= new_driver_cost_of(visit, route.driver);
    if (general && instance.has_links) note_change(route, Linked::State::has_lost);
    log({visit, node.previous, leg_in, node.leg});
    route.travel += bridge - leg_in - node.leg;
    evaluator.count<!general>(route, visit, route.driver, -1);
    --stops[route.driver];
    splice_out(visit, bridge);
}

[[gnu::flatten]] void Routes::remove(int visit) {
    if (instance.plain) return remove_as<Path::plain>(visit);
    if (instance.traits.path == Path::windows) return remove_as<Path::windows>(visit);
    remove_as<Path::general>(visit);
}

[[gnu::flatten]] void Routes::link_after(int visit, int after) {
    if (instance.plain) return put<Path::plain>(visit, after);
    if (instance.traits.path == Path::windows) return put<Path::windows>(visit, after);
    put<Path::general>(visit, after);
}

[[gnu::flatten]] void Routes::insert(int visit, int after) {
    Route& route = routes[nodes[after].route];
    link_after(visit, after);
    if (instance.plain) return judge<true>(route);
    refresh(route, route.stale ? none : visit);
    judge<false>(route);
}

void Routes::rewrite(int route, std::span<const int> visits) {
    while (routes[route].size > 0) remove(nodes[routes[route].tail()].previous);
    for (const int visit : visits) append(visit, route);
    settle(route);
}

void Routes::settle(int route) {
    if (instance.plain) return judge<true>(routes[route]);
    if (routes[route].reloads > 0) drop_idle_reloads(routes[route]);
    refresh(routes[route]);
    judge<false>(routes[route]);
}

void Routes::refresh(Route& route, int inserted) {
    if (instance.ordered_loads) restow(route, inserted);
    if (instance.timed) retime(route, instance.has_releases ? none : inserted);
    if (instance.has_releases) time_trips(route);
    route.stale = route.has_dues = false;
}

bool Routes::may_serve_all(int driver, int route) const {
    if (!instance.restricted) return true;
    for (int node = nodes[routes[route].head].next; node != routes[route].tail(); node = nodes[node].next) {
        if (!instance.may_serve(node, driver)) return false;
    }
    return true;
}

bool Routes::could_take(int driver, int route) const {
    const Route& work = routes[route];
    const Vehicle& taker = instance.vehicles[driver];
    const Vehicle& owner = instance.vehicles[work.driver];
    if (taker.kind == owner.kind) return true;
    return taker.schedule == owner.schedule && work.feasible() &&
           evaluator.judge(taker.limits, work, work.timing, true).feasible() && may_serve_all(driver, route);
}

void Routes::swap_labels(int first, int second) {
    Route& a = routes[first];
    Route& b = routes[second];
    hours[a.driver] += b.workload - a.workload;
    hours[b.driver] += a.workload - b.workload;
    stops[a.driver] += b.size - a.size;
    stops[b.driver] += a.size - b.size;
    std::swap(route_of_[a.day * instance.drivers() + a.driver], route_of_[b.day * instance.drivers() + b.driver]);
    std::swap(a.driver, b.driver);
    std::swap(a.limits, b.limits);
    if (!instance.has_links) return;
    note_change(a, Linked::State::has_lost);
    note_change(b, Linked::State::has_lost);
}

void Routes::exchange_drivers(int first, int second) {
    touch(first);
    touch(second);
    exchanges_.emplace_back(first, second);
    swap_labels(first, second);
    if (!days_matter()) return;
    link_days_of(routes[first].driver);
    link_days_of(routes[second].driver);
    if (instance.has_links && nights_matter()) pin_linked_visits();
}

void Routes::commit() {
    for (const Touched& entry : touched) routes[entry.route].touched = false;
    touched.clear();
    step_count_ = 0;
    new_driver_costs += std::exchange(new_driver_costs_change, 0);
    exchanges_.clear();
}

void Routes::rollback() {
    new_driver_costs_change = 0;
    for (auto pair = exchanges_.rbegin(); pair != exchanges_.rend(); ++pair) swap_labels(pair->first, pair->second);
    for (const Touched& entry : touched)
        stops[routes[entry.route].driver] += entry.before.size - routes[entry.route].size;
    for (auto step = steps_.rend() - step_count_; step != steps_.rend(); ++step) {
        if (step->after == none) {
            --routes[nodes[step->visit].route].size;
            splice_out(step->visit, step->leg_before);
        } else {
            ++routes[nodes[step->after].route].size;
            splice_in(step->visit, step->after, step->leg_before, step->leg_out);
        }
    }
    for (const Touched& entry : touched) {
        Route& route = routes[entry.route];
        hours[route.driver] += entry.before.workload - route.workload;
        if (route.not_before != entry.before.not_before) [[unlikely]] {
            timings[route.head].up_to = evaluator.leaving(instance.vehicles[route.driver], entry.before.not_before);
            route.stale = true;
        }
        static_cast<Figures&>(route) = entry.before;
        route.price = entry.price;
        if (instance.has_links) [[unlikely]] {
            route.pins = pins_before_[entry.route];
            note_change(route, Linked::State::has_lost);
        }
        if (step_count_ > 0) route.stale = instance.timed || instance.ordered_loads;
        // Arrival gaps read the timings of routes that nothing else is looking at.
        if (instance.gap_rule) freshen(entry.route);
        if (instance.gap_rule && instance.timetabled && !instance.has_links) walk(route);
    }
    if (instance.gap_rule && instance.has_links) {
        for (const Touched& entry : touched) linked_day(routes[entry.route].day, true);
    }
    commit();
}

}  // namespace evenroute::search
