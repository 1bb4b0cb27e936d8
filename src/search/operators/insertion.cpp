#include "search/operators/insertion.hpp"

namespace evenroute::search {
namespace {

/// With windows, most of a larger day's routes are out of reach at the hour, and not worth scanning.
constexpr int few_timed_stops = 150;
constexpr std::size_t neighbours_tried = 12;
/// Where the nearest may all be left out, the look goes further, until it has a few routes.
constexpr std::size_t most_neighbours_tried = 50;
constexpr std::size_t few_near_routes = 3;

}  // namespace

void Insertion::reset() {
    filter_.reset();
    days_.resize(instance_.model.days());
    for (Day& day : days_) day.routes.clear();
    for (int route = 0; route < count_of(routes_.routes); ++route)
        days_[routes_.routes[route].day].routes.push_back(route);
    for (Day& day : days_) list_openings(day);
    offered_.assign(routes_.routes.size() + 1, 0);
    search_number_ = 0;
}

void Insertion::list_openings(Day& day) {
    day.outdated = false;
    day.openings.clear();
    day.spare.clear();
    if (day.routes.empty()) return;
    const bool balancing = period_.balance.active();
    // Empty routes of one kind are all the same, unless it matters whose they are.
    const bool all_differ = (balancing || instance_.traits.ties_visits() || routes_.nights_matter()) &&
                            count_of(day.routes) <= instance_.few_routes;
    spare_of_kind_.assign(instance_.drivers(), none);
    int stops = 0;
    for (const int index : day.routes) {
        const Route& route = routes_.routes[index];
        if (route.size > 0) {
            day.openings.push_back({routes_.evaluator.room(*route.limits, route), index});
            stops += route.size;
            continue;
        }
        int& slot = spare_of_kind_[instance_.vehicles[route.driver].kind];
        const bool has_past = routes_.stops[route.driver] > 0 || instance_.first_day > 0 ||
                              !instance_.vehicles[route.driver].past.empty();
        if (all_differ || (has_past && routes_.days_matter())) {
            day.spare.push_back(index);
        } else if (slot == none) {
            slot = count_of(day.spare);
            day.spare.push_back(index);
        } else if (balancing &&
                   routes_.load_of(route.driver) < routes_.load_of(routes_.routes[day.spare[slot]].driver)) {
            day.spare[slot] = index;
        }
    }
    day.crowded = count_of(day.openings) > instance_.few_routes ||
                  ((instance_.traits.keeps_times || instance_.traits.loads_follow_order) && stops > few_timed_stops);
    if (!day.crowded) std::ranges::sort(day.openings, std::greater{}, &Opening::room);
}

void Insertion::commit() {
    bool everyone = false;
    for (const Routes::Touched& entry : routes_.touched) {
        const Route& route = routes_.routes[entry.route];
        if (entry.before.size != 0 && route.size != 0) continue;
        days_[route.day].outdated = true;
        // A driver who starts or stops work is no longer like the others on any day.
        if (entry.before.size != route.size && routes_.stops[route.driver] == route.size && routes_.days_matter())
            everyone = true;
    }
    if (everyone) {
        for (Day& day : days_) list_openings(day);
    }
    for (const Routes::Touched& entry : routes_.touched) {
        const Route& route = routes_.routes[entry.route];
        Day& day = days_[route.day];
        if (day.outdated) {
            list_openings(day);
        } else {
            rerank(day, {routes_.evaluator.room(*route.limits, route), entry.route});
        }
    }
    routes_.commit();
}

void Insertion::rerank(Day& day, Opening opening) {
    if (day.crowded) return;
    auto at = std::ranges::find(day.openings, opening.route, &Opening::route);
    if (at == day.openings.end()) return;
    for (; at != day.openings.begin() && at[-1].room < opening.room; --at) *at = at[-1];
    for (; at + 1 != day.openings.end() && at[1].room > opening.room; ++at) *at = at[1];
    *at = opening;
}

/// Returns the true price, or a lower bound if that is no better than the best.
[[gnu::noinline, gnu::flatten]] double Insertion::offer(int visit, int after, InsertionPoint& best) {
    const Route& route = routes_.routes[routes_.nodes[after].route];
    const auto price_of = [&](const Figures& figures) {
        const double rise = routes_.rise(route, figures);
        return rise + period_.price(visit, after, figures, best.price - rise);
    };
    drafts_.assess_insertion(visit, after, figures_, [&](const Figures& least) {
        if (guesses) return false;
        return price_of(least) < best.price ||
               (exhaustive && (least.resting > 0 || instance_.traits.times_are_estimates));
    });
    const double price = price_of(figures_);
    if (price < best.price) best = {price, figures_.workload - route.workload, after};
    return price;
}

[[gnu::noinline]] void Insertion::offer_each_position(int visit, int route, InsertionPoint& best) {
    const Route& target = routes_.routes[route];
    if (!instance_.may_serve(visit, target.driver)) return;
    routes_.freshen(route);
    for (int node = target.head; node != target.tail(); node = routes_.nodes[node].next) {
        if (!routes_.is_hidden(node)) offer(visit, node, best);
    }
}

template <Path path, bool ramps>
[[gnu::always_inline]] inline void Insertion::enlist(int visit, int route, double bound, InsertionPoint& best) {
    const Route& target = routes_.routes[route];
    if (path == Path::general && bound > -unlimited) {
        // The filter can't tell what a stop gains by mending a route.
        if (target.excess_time >= instance_.geography.no_road ||
            (exhaustive && (!target.feasible() || instance_.traits.summaries_only_bound)) ||
            (!instance_.traits.shares_travel_times && !instance_.vehicles[target.driver].is_scanned)) [[unlikely]]
            return offer_each_position(visit, route, best);
        if (instance_.geography.scan_only_guesses && (exhaustive || target.size == 0)) [[unlikely]]
            return offer_each_position(visit, route, best);
        if (exhaustive) bound = unlimited;
    }
    filter_.enlist<path, ramps>(route, bound, ramps ? period_.band<path != Path::general>(target) : Band{});
}

/// Where the scan's prices are no bounds, the few places that look best to it are priced in full.
template <bool ramps>
[[gnu::noinline]] void Insertion::take_likeliest(int visit, InsertionPoint& best) {
    const int fewest = instance_.geography.scan_only_guesses ? 2 : 0;
    std::array<int, 10> tried{};
    int count = 0;
    while (count < count_of(tried) && !filter_.empty()) {
        const auto [price, after] = filter_.cheapest<Path::general, ramps>();
        const double doubt = 3 * instance_.geography.guess_error * instance_.most_wage;
        if (!limited(price) || (count >= fewest && price >= best.price + doubt)) break;
        if (offer(visit, after, best) <= price + filter_.doubt(figures_) && fewest == 0) break;
        routes_.hide_arc(after, true);
        tried.at(count++) = after;
    }
    for (const int node : std::span(tried).first(count)) routes_.hide_arc(node, false);
    filter_.clear();
}

/// Walks places in the order of their bounds, until the next bound is too high. False if that takes too many.
template <bool ramps>
[[gnu::noinline]] bool Insertion::take_best_first(int visit, InsertionPoint& best) {
    std::array<int, 8> tried{};
    int count = 0;
    while (count < count_of(tried) && !filter_.empty()) {
        const auto [price, after] = filter_.cheapest<Path::general, ramps>();
        if (price >= best.price ||
            offer(visit, after, best) <= price + filter_.doubt(figures_) + 1e-6 * std::abs(price))
            break;
        routes_.hide_arc(after, true);
        tried.at(count++) = after;
    }
    for (const int node : std::span(tried).first(count)) routes_.hide_arc(node, false);
    return count < count_of(tried);
}

/// Where the filter knows every rule. It never does to the last digit, which a hard limit on time needs.
template <Path path, bool ramps>
[[gnu::always_inline]] inline bool Insertion::scan_decides(int after) const {
    if (path == Path::plain) return !ramps || !routes_.penalties.hard();
    if (path == Path::general || instance_.traits.stops_fill_idle_time || routes_.penalties.hard()) return false;
    // It can't tell what a quicker way round gains for a late route.
    return routes_.routes[routes_.nodes[after].route].excess_time == 0;
}

template <Path path, bool ramps>
[[gnu::always_inline]] inline void Insertion::take_cheapest(int visit, InsertionPoint& best) {
    if (path == Path::general && (instance_.geography.scan_only_guesses || instance_.traits.times_are_estimates))
        [[unlikely]]
        return take_likeliest<ramps>(visit, best);
    // Most prices then hold a little that the filter doesn't know of, but not enough to try every position for.
    if (path == Path::general && instance_.traits.jobs_come_in_groups && !instance_.traits.summaries_only_bound &&
        instance_.group_of(instance_.visits[visit].job).empty()) [[unlikely]]
        return take_likeliest<ramps>(visit, best);
    if (path == Path::general && instance_.traits.walks_best_first && take_best_first<ramps>(visit, best))
        return filter_.clear();
    while (!filter_.empty()) {
        const auto [price, after] = filter_.cheapest<path, ramps>();
        if (price >= best.price) break;
        if (scan_decides<path, ramps>(after)) [[likely]] {
            best = {price, 0, after};
            break;
        }
        const double true_price = offer(visit, after, best);
        if (true_price <= price + filter_.doubt(figures_) + 1e-6 * std::abs(price)) break;
        offer_each_position(visit, routes_.nodes[after].route, best);
        filter_.strike_off(after);
    }
    filter_.clear();
}

/// Those not touched, each once. There is no branch on that, as it can't be predicted.
inline std::span<const int> Insertion::routes_near(int visit) {
    const unsigned number = ++search_number_;
    unsigned* offered = &offered_[1];
    offered[none] = number;
    for (const Routes::Touched& entry : routes_.touched) offered[entry.route] = number;
    const std::span<const int> near = instance_.neighbours(visit);
    std::size_t count = 0;
    const auto list_route_of = [&](int other) {
        const int route = near_[count] = routes_.nodes[other].route;
        count += static_cast<std::size_t>(std::exchange(offered[route], number) != number);
    };
    for (const int other : near.first(std::min(neighbours_tried, near.size()))) list_route_of(other);
    const std::size_t furthest =
        instance_.traits.routes_live_on_prizes ? std::min(most_neighbours_tried, near.size()) : 0;
    for (std::size_t rank = neighbours_tried; rank < furthest && count < few_near_routes; ++rank)
        list_route_of(near[rank]);
    return std::span(near_).first(count);
}

template <Path path, bool ramps>
[[gnu::flatten]] void Insertion::search_day(int visit, InsertionPoint& best) {
    const Visit& stop = instance_.visits[visit];
    const auto consider_untouched = [&](int route) {
        enlist<path, ramps>(visit, route, routes_.routes[route].touched ? -unlimited : best.price, best);
    };
    const bool must_place = best.price > limits::magnitude;
    const bool balancing = ramps && period_.balance.weight > 0;
    const Day& day = days_[stop.day];
    if (day.crowded) __builtin_prefetch(instance_.neighbours(visit).data());
    filter_.begin<path>(visit);
    // The ruined routes come first: the best place is mostly there, and its price rules out most of the others.
    for (const Routes::Touched& entry : routes_.touched) {
        if (routes_.routes[entry.route].day == stop.day) enlist<path, ramps>(visit, entry.route, best.price, best);
    }
    if (path == Path::general && stop.usual_driver != none && stop.usual_driver < instance_.drivers()) {
        if (const int route = routes_.route_of(stop.day, stop.usual_driver); route != none) consider_untouched(route);
    }
    take_cheapest<path, ramps>(visit, best);
    if (!day.crowded) {
        const double least_work = balancing || path != Path::plain ? 0 : stop.service;
        for (const Opening& opening : day.openings) {
            // This ignores the route's own factor, so it may pass over a route that is cheap to overload. The search
            // can bear that.
            if (routes_.penalties.overload * (stop.demand - opening.room) + least_work >=
                std::max(best.price, tolerance))
                break;
            consider_untouched(opening.route);
        }
    } else {
        for (const int route : routes_near(visit)) enlist<path, ramps>(visit, route, best.price, best);
        if (must_place) take_cheapest<path, ramps>(visit, best);
        if (must_place && !best.found()) {
            for (const Opening& opening : day.openings) consider_untouched(opening.route);
        }
    }
    // From the one depot, a route of its own costs at least the way there and back.
    const bool from_depot = !balancing && instance_.traits.own_route_costs_round_trip;
    if (!from_depot || stop.round_trip < best.price) {
        for (const int route : day.spare) consider_untouched(route);
    }
    take_cheapest<path, ramps>(visit, best);
}

void Insertion::search_route(int visit, int route, InsertionPoint& best) {
    if (instance_.visit_extras[visit].partner != none) return offer_shipment(visit, route, best);
    filter_.begin<Path::general>(visit);
    enlist<Path::general, true>(visit, route, best.price, best);
    take_cheapest<Path::general, true>(visit, best);
    if (instance_.traits.has_trips) offer_new_trips(visit, route, best);
}

template <class Offer>
void Insertion::for_each_near(int visit, const InsertionPoint& best, const Offer& offer_route) {
    const int today = instance_.visits[visit].day;
    const Day& day = days_[today];
    for (const Routes::Touched& entry : routes_.touched) {
        if (routes_.routes[entry.route].day == today) offer_route(entry.route);
    }
    const bool few = !day.crowded || day.openings.size() <= 12;
    if (!few) {
        for (const int route : routes_near(visit)) offer_route(route);
    }
    if (few || !best.found()) {
        for (const Opening& opening : day.openings) {
            if (!routes_.routes[opening.route].touched) offer_route(opening.route);
        }
    }
    for (const int route : day.spare) {
        if (!routes_.routes[route].touched) offer_route(route);
    }
}

void Insertion::apply(int visit, const InsertionPoint& place) {
    if (place.companion == none) [[likely]]
        return routes_.insert(visit, place.after);
    routes_.link_after(visit, place.after);
    routes_.link_any(place.companion, place.companion_after);
    routes_.settle(routes_.nodes[visit].route);
}

/// Where walks are dear, the route that looks best by its summaries is taken if a walk bears them out.
void Insertion::search_for_shipment(int pickup, InsertionPoint& best) {
    const auto offer_routes = [&](InsertionPoint& place) {
        for_each_near(pickup, place, [&](int route) { offer_shipment(pickup, route, place); });
    };
    if (!instance_.traits.walks_are_dear || exhaustive) return offer_routes(best);
    InsertionPoint guess = best;
    const bool guessed = std::exchange(guesses, true);
    offer_routes(guess);
    guesses = guessed;
    if (!guess.found()) return;
    InsertionPoint walked{.price = std::min(best.price, guess.price + instance_.spacing)};
    offer_shipment(pickup, routes_.nodes[guess.after].route, walked);
    if (!walked.found()) return offer_routes(best);
    best = walked;
}

/// Whether a place is so far out of the way that a trip of its own could beat it.
bool Insertion::is_poor(int visit, const InsertionPoint& place) const {
    const double anywhere =
        instance_.least_wage * instance_.visits[visit].service - instance_.visit_extras[visit].prize;
    return place.price > anywhere + 4 * instance_.spacing;
}

inline void Insertion::search(int visit, InsertionPoint& best) {
    const bool ramps = filter_.bends() || period_.balance.weight > 0;
    if (instance_.traits.path == Path::plain && !exhaustive)
        return ramps ? search_day<Path::plain, true>(visit, best) : search_day<Path::plain, false>(visit, best);
    if (instance_.traits.path == Path::windows && !exhaustive)
        return ramps ? search_day<Path::windows, true>(visit, best) : search_day<Path::windows, false>(visit, best);
    if (instance_.traits.ties_visits()) {
        list_drivers(routes_, instance_.visits[visit].customer, drivers_);
        if (count_of(drivers_) >= instance_.traits.most_drivers_seen) {
            for (const int driver : drivers_) {
                if (const int route = routes_.route_of(instance_.visits[visit].day, driver); route != none)
                    search_route(visit, route, best);
            }
            return;
        }
    }
    if (instance_.traits.visits_come_in_pairs && instance_.visit_extras[visit].partner != none)
        return search_for_shipment(visit, best);
    if (ramps) {
        search_day<Path::general, true>(visit, best);
    } else {
        search_day<Path::general, false>(visit, best);
    }
    if (instance_.traits.has_trips && (exhaustive || is_poor(visit, best)))
        for_each_near(visit, best, [&](int route) { offer_new_trips(visit, route, best); });
}

template <class Search>
inline InsertionPoint Insertion::blinking(double bound, double blink, const Search& look) {
    InsertionPoint best;
    for (;;) {
        InsertionPoint next{.price = bound};
        look(next);
        if (!next.found()) break;
        best = next;
        if (!random_.chance(blink)) [[likely]]
            break;
        blinked_.push_back(best.after);
        routes_.hide_arc(best.after, true);
    }
    for (const int node : blinked_) routes_.hide_arc(node, false);
    blinked_.clear();
    return best;
}

InsertionPoint Insertion::best(int visit, double bound, double blink) {
    return blinking(bound, blink, [&](InsertionPoint& place) { search(visit, place); });
}

InsertionPoint Insertion::best_in(int visit, int route, double bound, double blink) {
    InsertionPoint best = blinking(bound, blink, [&](InsertionPoint& place) { search_route(visit, route, place); });
    best.route = route;
    return best;
}

}  // namespace evenroute::search
