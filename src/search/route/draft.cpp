#include "search/route/draft.hpp"

namespace evenroute::search {

/// Hands `take` each stop of the pieces, with the node before it, for as long as it returns true.
template <class Take>
bool Drafts::follow(const Draft& draft, const Take& take) const {
    int previous = draft.after;
    for (const Piece& piece : draft.pieces) {
        for (int visit = piece.first; visit != none;) {
            if (!take(std::exchange(previous, visit), visit)) return false;
            const Node& node = routes_.nodes[visit];
            visit = visit == piece.last ? none : piece.onwards ? node.next : node.previous;
        }
    }
    return true;
}

[[gnu::noinline]] std::optional<Figures> Drafts::assess(const Draft& draft, double most_lateness, double most_price) {
    const std::vector<Node>& nodes = routes_.nodes;
    const int index = nodes[draft.after].route;
    const Route& route = routes_.routes[index];
    const auto leg = [&](int from, int to) {
        if (!instance_.one_pace || instance_.is_reload(from)) return routes_.travel(route, from, to);
        if (nodes[from].next == to) return nodes[from].leg;
        return instance_.geography.symmetric && nodes[to].next == from && !instance_.is_reload(to)
                   ? nodes[to].leg
                   : routes_.travel(from, to);
    };
    Figures figures = route;
    if (instance_.timed) {
        routes_.freshen(index);
        figures.timing = routes_.timings[draft.after].up_to;
    }
    const auto at_earliest = [&](int from, int to, double least) {
        return instance_.hourly ? routes_.by_the_hour(route, from, to, least).time_from(figures.timing.finish) : least;
    };
    int last = draft.after;
    const bool possible = follow(draft, [&](int previous, int visit) {
        const double travel = leg(previous, last = visit);
        figures.travel += travel;
        evaluator_.count(figures, visit, route.driver);
        if (instance_.timed)
            figures.timing = evaluator_.append(figures.timing, at_earliest(previous, visit, travel), visit);
        return figures.timing.time_warp <= most_lateness && instance_.may_serve(visit, route.driver);
    });
    if (!possible) return std::nullopt;
    const double last_leg = leg(last, draft.before);
    if (instance_.timed)
        figures.timing = evaluator_.link(figures.timing, at_earliest(last, draft.before, last_leg),
                                         routes_.timings[draft.before].on_from);
    if (figures.timing.time_warp > most_lateness) return std::nullopt;

    figures.travel += last_leg - nodes[draft.after].leg;
    for (int visit = nodes[draft.after].next; visit != draft.before; visit = nodes[visit].next) {
        figures.travel -= nodes[visit].leg;
        evaluator_.count(figures, visit, route.driver, -1);
    }
    if (!evaluator_.order_needs_walk(figures)) {
        judge(route, figures);
        return figures;
    }
    if (limited(most_price)) {
        Figures least = figures;
        evaluator_.forget_order(least);
        if (instance_.measures_distance) measure(draft, least);
        judge(route, least);
        if (routes_.rise(route, least) >= most_price) return std::nullopt;
    }
    walk(draft, figures, Known::nothing);
    return figures;
}

/// Sets the distance and tolls from those of the route, by the legs that change.
void Drafts::measure(const Draft& draft, Tally& tally) const {
    const std::vector<Node>& nodes = routes_.nodes;
    const Route& route = routes_.routes[nodes[draft.after].route];
    const auto add_leg = [&](int from, int to, double sign) {
        if (from == route.head && to == route.tail()) return;
        evaluator_.measure_leg(tally, instance_.vehicles[route.driver], nodes[from].site.location,
                               nodes[to].site.location, sign);
    };
    tally.distance = route.distance;
    tally.tolls = route.tolls;
    for (int node = draft.after; node != draft.before; node = nodes[node].next) add_leg(node, nodes[node].next, -1);
    int last = draft.after;
    follow(draft, [&](int previous, int visit) {
        add_leg(previous, last = visit, 1);
        return true;
    });
    add_leg(last, draft.before, 1);
}

/// What the visit's load and release are sure to do to the trip that it joins.
void Drafts::add_to_trip(int visit, int after, Figures& figures) const {
    const ArcLoad& arc = routes_.arc_loads[after];
    const Goods& goods = *instance_.goods_of(visit);
    figures.excess_load += std::max(
        {0.0, goods.drop > 0 ? goods.drop - arc.drop_room : 0, goods.take > 0 ? goods.take - arc.take_room : 0});
    const double ready = instance_.visit_extras[visit].ready;
    if (ready <= arc.release) return;
    const Route& route = routes_.routes[routes_.nodes[after].route];
    Timing so_far = routes_.timings[after].up_to;
    so_far.finish = std::max(so_far.finish, ready + arc.since);
    so_far = evaluator_.append(so_far, routes_.travel(route, after, visit), visit);
    const int next = routes_.nodes[after].next;
    figures.timing = evaluator_.link(so_far, routes_.travel(route, visit, next), routes_.timings[next].on_from);
    if (!instance_.gap_rule) figures.timing.time_warp = std::max(figures.timing.time_warp, ready - arc.trip_due);
    figures.timing.start = unlimited;
}

void Drafts::list_pieces(const Draft& draft, std::vector<int>& visits) const {
    follow(draft, [&](int /*previous*/, int visit) {
        visits.push_back(visit);
        return true;
    });
}

[[gnu::noinline]] void Drafts::walk(const Draft& draft, Figures& figures, Known known) {
    const std::vector<Node>& nodes = routes_.nodes;
    const Route& route = routes_.routes[nodes[draft.after].route];
    std::vector<int>& visits = visits_.front();
    visits.clear();
    for (int node = route.head; node != draft.after;) visits.push_back(node = nodes[node].next);
    list_pieces(draft, visits);
    for (int node = draft.before; node != route.tail(); node = nodes[node].next) visits.push_back(node);
    const Vehicle& vehicle = instance_.vehicles[route.driver];
    if (known == Known::distance_and_load) return evaluator_.walk_times(vehicle, visits, figures);
    if (known == Known::nothing) evaluator_.measure(figures, vehicle, visits);
    evaluator_.walk(vehicle, visits, figures);
}

void Drafts::apply(std::span<const Draft> drafts) {
    for (std::size_t i = 0; i < drafts.size(); ++i) {
        visits_[i].clear();
        list_pieces(drafts[i], visits_[i]);
    }
    for (const Draft& draft : drafts) {
        while (routes_.nodes[draft.after].next != draft.before) routes_.remove(routes_.nodes[draft.after].next);
    }
    for (std::size_t i = 0; i < drafts.size(); ++i) {
        int after = drafts[i].after;
        for (const int visit : visits_[i]) after = routes_.link_any(visit, after);
        routes_.settle(routes_.nodes[after].route);
    }
}

}  // namespace evenroute::search
