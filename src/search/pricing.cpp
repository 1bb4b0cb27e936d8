#include "search/pricing.hpp"

#include "search/consistency.hpp"

namespace evenroute::search {
namespace {

/// On a day with more routes, only those of a visit's nearest neighbours are tried.
constexpr int few_routes = 48;
constexpr int neighbours_tried = 12;

double room_in(const Route& route) { return std::max(0.0, route.capacity - route.load); }

}  // namespace

Pricing::Pricing(Routes& routes, const Balance& balance, Random& random)
    : routes_(routes),
      instance_(routes.instance),
      balance_(balance),
      random_(random),
      rounding_bias_(instance_.model.travel.steps_a_unit() > 0 ? static_cast<float>(instance_.model.travel.rounding_bias())
                                                                : -1) {}

void Pricing::reset() {
    days_.resize(instance_.model.days());
    for (Day& day : days_) day.routes.clear();
    for (int route = 0; route < count_of(routes_.routes); ++route) days_[routes_.routes[route].day].routes.push_back(route);
    for (Day& day : days_) list_openings(day);
    offered_.assign(routes_.routes.size(), 0);
    search_number_ = 0;
}

void Pricing::list_openings(Day& day) {
    day.outdated = false;
    day.openings.clear();
    day.spare.clear();
    if (day.routes.empty()) return;
    // Empty routes of one kind are all the same, unless it matters whose they are.
    const bool all_differ = (balance_.active() || instance_.driver_limit > 0) && count_of(day.routes) <= few_routes;
    spare_of_kind_.assign(instance_.drivers(), none);
    for (const int index : day.routes) {
        const Route& route = routes_.routes[index];
        if (route.size > 0) {
            day.openings.push_back({room_in(route), index});
            continue;
        }
        int& slot = spare_of_kind_[instance_.vehicles[route.driver].kind];
        if (slot == none || all_differ) {
            slot = count_of(day.spare);
            day.spare.push_back(index);
        } else if (balance_.active() && routes_.load_of(route.driver) < routes_.load_of(routes_.routes[day.spare[slot]].driver)) {
            day.spare[slot] = index;
        }
    }
    if (count_of(day.openings) <= few_routes) std::ranges::sort(day.openings, std::greater{}, &Opening::room);
}

void Pricing::commit() {
    for (const Routes::Touched& entry : routes_.touched) {
        const Route& route = routes_.routes[entry.route];
        if (entry.size == 0 || route.size == 0) days_[route.day].outdated = true;
    }
    for (const Routes::Touched& entry : routes_.touched) {
        Day& day = days_[routes_.routes[entry.route].day];
        day.outdated ? list_openings(day) : rerank(day, entry.route);
    }
    routes_.commit();
}

void Pricing::rerank(Day& day, int route) {
    if (count_of(day.openings) > few_routes) return;
    auto at = std::ranges::find(day.openings, route, &Opening::route);
    if (at == day.openings.end()) return;
    const Opening opening{room_in(routes_.routes[route]), route};
    for (; at != day.openings.begin() && at[-1].room < opening.room; --at) *at = at[-1];
    for (; at + 1 != day.openings.end() && at[1].room > opening.room; ++at) *at = at[1];
    *at = opening;
}

inline double Pricing::price_of(const Route& route, double work, double lateness) const {
    const double overtime = std::max(0.0, route.workload + work - route.max_day) + lateness;
    const double price = work + routes_.weights.time * (overtime - route.overtime);
    return balance_weight > 0 ? price + balance_price(route.driver, work) : price;
}

inline void Pricing::offer_position(int visit, int after, double leg_in, double leg_out, double fixed, Place& best) {
    const Node& before = routes_.nodes[after];
    const Route& route = routes_.routes[before.route];
    const double busy = leg_in + leg_out - before.leg + instance_.visits[visit].service;
    if (!instance_.timed) {
        if (const double price = fixed + price_of(route, busy, 0); price < best.price) best = {price, busy, after, 0};
        return;
    }
    if (fixed + price_of(route, busy - route.waiting, 0) >= best.price) return;
    const int windows = instance_.several_windows ? count_of(instance_.windows(visit)) : 1;
    for (int window = 0; window < windows; ++window) {
        const Stretch stop = instance_.several_windows ? instance_.stop(visit, window) : routes_.own[visit];
        const Stretch first_part = instance_.link(routes_.up_to[after], leg_in, stop);
        const Stretch whole = instance_.link(first_part, leg_out, routes_.on_from[before.next]);
        const double work = instance_.paid_waiting ? whole.duration - route.workload : busy;
        double price = fixed + price_of(route, work, whole.lateness > method_tolerance ? whole.lateness : 0);
        if (instance_.gap_rule) {
            const double start = first_part.earliest_finish() - stop.duration;
            const Window widened{std::min(arrivals_.from, start), std::max(arrivals_.to, start)};
            price += routes_.weights.gap * (gap_excess(instance_, widened) - gap_excess(instance_, arrivals_));
        }
        if (price < best.price) best = {price, work, after, window};
    }
}

void Pricing::offer_each_position(int visit, int route, double fixed, Place& best) {
    const Route& target = routes_.routes[route];
    const bool one_window = instance_.timed && !instance_.several_windows;
    const double floor = fixed + price_of(target, -target.waiting, 0);
    double leg_out = unlimited;
    for (int node = target.head; node != target.tail(); node = routes_.nodes[node].next) {
        const double leg_back = std::exchange(leg_out, unlimited);
        const int next = routes_.nodes[node].next;
        if (one_window) {
            // Windows alone rule out most positions, before any travel time is computed.
            const Stretch& stop = routes_.own[visit];
            const double allowance = (best.price - floor) / routes_.weights.time + method_tolerance;
            if (routes_.up_to[node].earliest_finish() - stop.latest > allowance) break;
            if (stop.earliest + stop.duration - routes_.on_from[next].latest > allowance) continue;
        }
        if (routes_.hidden[node] != 0) continue;
        const double leg_in = instance_.symmetric && limited(leg_back) ? leg_back : routes_.travel(node, visit);
        leg_out = routes_.travel(visit, next);
        offer_position(visit, node, leg_in, leg_out, fixed, best);
    }
}

inline void Pricing::offer(int visit, int route, Place& best) {
    const Route& target = routes_.routes[route];
    const Visit& stop = instance_.visits[visit];
    double overload = std::max(0.0, target.load + stop.demand - target.capacity);
    if (instance_.other_dimensions > 0) overload += routes_.other_overload_with(route, visit);
    double fixed = routes_.weights.load * (overload - target.overload);
    if (instance_.change_cost > 0) fixed += routes_.churn_of(visit, target.driver);
    // A visit can shorten a route only where a direct leg may be longer than the way round.
    const bool may_shorten = !instance_.planar && target.touched;
    if (!may_shorten && fixed + price_of(target, stop.service - target.waiting, 0) >= best.price) return;
    if (!instance_.may_serve(visit, target.driver)) return;
    if (!instance_.planar || instance_.gap_rule) {
        if (instance_.timed) routes_.freshen(route);
        return offer_each_position(visit, route, fixed, best);
    }

    const Site& site = routes_.nodes[visit].site;
    const auto [extra, arc] = scan_(target.arcs.data(), target.size / ArcBlock::width + 1, site.x, site.y, rounding_bias_);
    const int after = target.arcs[static_cast<unsigned>(arc) / ArcBlock::width].from[static_cast<unsigned>(arc) % ArcBlock::width];
    const double work = extra * instance_.scan_unit + stop.service;
    const double doubt = 0.02 * (std::abs(work) + instance_.spacing);
    if (!instance_.timed && target.workload + work + doubt < target.max_day) [[likely]] {
        const double price = fixed + price_of(target, work, 0);
        if (price < best.price) best = {price, work, after, 0};
        return;
    }
    const double least = fixed + price_of(target, work - doubt - target.waiting, 0);
    if (least >= best.price || extra > -ArcBlock::unusable / 2) return;
    if (instance_.timed) routes_.freshen(route);
    offer_position(visit, after, routes_.travel(after, visit), routes_.travel(visit, routes_.nodes[after].next), fixed, best);
    if (instance_.timed && best.price > least + 2 * doubt) offer_each_position(visit, route, fixed, best);
}

inline void Pricing::search_day(int visit, Place& best) {
    const Visit& stop = instance_.visits[visit];
    if (instance_.driver_limit > 0) {
        list_drivers(routes_, stop.customer, drivers_);
        if (count_of(drivers_) >= instance_.driver_limit) {
            for (const int driver : drivers_) {
                if (const int route = routes_.route_of(stop.day, driver); route != none) offer(visit, route, best);
            }
            return;
        }
    }
    const bool must_place = best.price > limits::magnitude;
    const Day& day = days_[stop.day];
    for (const Routes::Touched& entry : routes_.touched) {
        if (routes_.routes[entry.route].day == stop.day) offer(visit, entry.route, best);
    }
    const auto offer_untouched = [&](int route) {
        if (!routes_.routes[route].touched) offer(visit, route, best);
    };
    if (stop.usual_driver != none && stop.usual_driver < instance_.drivers()) {
        if (const int route = routes_.route_of(stop.day, stop.usual_driver); route != none) offer_untouched(route);
    }
    if (count_of(day.openings) <= few_routes) {
        const double least_work = balance_weight > 0 || instance_.timed ? 0 : stop.service;
        for (const Opening& opening : day.openings) {
            if (routes_.weights.load * (stop.demand - opening.room) + least_work >= best.price) break;
            offer_untouched(opening.route);
        }
    } else {
        ++search_number_;
        for (const int other : instance_.neighbours(visit).first(std::min<std::size_t>(neighbours_tried, instance_.neighbours(visit).size()))) {
            const int route = routes_.nodes[other].route;
            if (route != none && std::exchange(offered_[route], search_number_) != search_number_) offer_untouched(route);
        }
        if (must_place && !best.found()) {
            for (const Opening& opening : day.openings) offer_untouched(opening.route);
        }
    }
    // With one depot, a route of its own costs at least the way there and back.
    if (instance_.alike && instance_.planar && balance_weight == 0 && instance_.model.problem.roster.empty() &&
        2 * stop.depot_distance >= best.price) {
        return;
    }
    for (const int route : day.spare) offer_untouched(route);
}

template <class Search>
inline Place Pricing::blinking(int visit, double bound, double blink, const Search& search) {
    if (instance_.gap_rule) arrivals_ = arrival_range(routes_, instance_.visits[visit].customer);
    Place best;
    for (;;) {
        Place next{.price = bound};
        search(next);
        if (!next.found()) break;
        best = next;
        if (!random_.chance(blink)) [[likely]] break;
        blinked_.push_back(best.after);
        routes_.hide_arc(best.after, true);
    }
    for (const int node : blinked_) routes_.hide_arc(node, false);
    blinked_.clear();
    return best;
}

Place Pricing::best(int visit, double bound, double blink) {
    return blinking(visit, bound, blink, [&](Place& place) { search_day(visit, place); });
}

Place Pricing::best_in(int visit, int route, double bound, double blink) {
    return blinking(visit, bound, blink, [&](Place& place) { offer(visit, route, place); });
}

}  // namespace evenroute::search
