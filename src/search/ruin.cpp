#include "search/ruin.hpp"

namespace evenroute::search {

void Ruin::reset() {
    int stops = 0;
    int used = 0;
    for (const Route& route : routes_.routes) {
        stops += route.size;
        used += static_cast<int>(route.size > 0);
    }
    longest_string_ = std::clamp(stops / std::max(1.0, static_cast<double>(used)), 2.0, 10.0);
}

void Ruin::remove_strings(int seed, double mean) {
    const double longest = std::min(longest_string_, mean);
    int strings = 1 + static_cast<int>(random_.unit() * (4 * mean / (1 + longest) - 1));
    ruined_.clear();
    for (const int visit : instance_.neighbours(seed)) {
        const int route = routes_.nodes[visit].route;
        if (route == none || (routes_.routes[route].touched && contains(ruined_, route))) continue;
        ruined_.push_back(route);
        const double most = std::min(static_cast<double>(routes_.routes[route].size), longest);
        remove_string(visit, 1 + static_cast<int>(random_.unit() * most));
        if (--strings == 0) break;
    }
}

void Ruin::remove_string(int through, int length) {
    const std::vector<Node>& nodes = routes_.nodes;
    const Route& route = routes_.routes[nodes[through].route];
    // Half of the strings spare a run of stops in their middle.
    int spared = 0;
    if (length > 1 && length < route.size && random_.chance(0.5)) {
        spared = 1;
        while (length + spared < route.size && !random_.chance(0.1)) ++spared;
    }
    const int span = length + spared;
    int first = through;
    int last = through;
    int covered = 1;
    for (int back = random_.below(span); back > 0 && nodes[first].previous != route.head; --back, ++covered) {
        first = nodes[first].previous;
    }
    for (; covered < span && nodes[last].next != route.tail(); ++covered) last = nodes[last].next;
    for (; covered < span; ++covered) first = nodes[first].previous;

    const int from_front = spared > 0 ? 1 + random_.below(length - 1) : length;
    for (int i = 0; i < from_front; ++i) take_out(std::exchange(first, nodes[first].next));
    for (int i = from_front; i < length; ++i) take_out(std::exchange(last, nodes[last].previous));
}

int Ruin::any_stop_of(int route) {
    const Route& chosen = routes_.routes[route];
    int node = chosen.head;
    for (int steps = random_.between(1, chosen.size); steps > 0; --steps) node = routes_.nodes[node].next;
    return node;
}

bool Ruin::may_serve_all(const std::vector<int>& visits, int route) const {
    return std::ranges::all_of(visits,
                               [&](int visit) { return instance_.may_serve(visit, routes_.routes[route].driver); });
}

bool Ruin::exchange_tails(int seed) {
    const std::span<const int> near = instance_.neighbours(seed);
    const int other = near[random_.below(std::min(count_of(near), 12))];
    const int mine = routes_.nodes[seed].route;
    const int theirs = routes_.nodes[other].route;
    if (mine == none || theirs == none || mine == theirs) return false;
    routes_.copy_visits(mine, first_);
    routes_.copy_visits(theirs, second_);
    if (!instance_.timed && instance_.symmetric) {
        if (random_.chance(0.5)) std::ranges::reverse(first_);
        if (random_.chance(0.5)) std::ranges::reverse(second_);
    }
    // The new arc runs from the seed to its neighbour.
    const auto my_cut = std::ranges::find(first_, seed) + 1;
    const auto their_cut = std::ranges::find(second_, other);
    double shifted = 0;
    for (auto visit = my_cut; visit != first_.end(); ++visit) shifted -= instance_.visits[*visit].demand;
    for (auto visit = their_cut; visit != second_.end(); ++visit) shifted += instance_.visits[*visit].demand;
    const double overload = std::max(routes_.routes[mine].load + shifted - routes_.routes[mine].capacity,
                                     routes_.routes[theirs].load - shifted - routes_.routes[theirs].capacity);
    if (overload > 2.0 * instance_.mean_demand) return false;

    third_.assign(my_cut, first_.end());
    first_.erase(my_cut, first_.end());
    first_.insert(first_.end(), their_cut, second_.end());
    second_.erase(their_cut, second_.end());
    second_.insert(second_.end(), third_.begin(), third_.end());
    if (!may_serve_all(first_, mine) || !may_serve_all(second_, theirs)) return false;
    routes_.rewrite(theirs, {});
    routes_.rewrite(mine, first_);
    routes_.rewrite(theirs, second_);
    return true;
}

void Ruin::swap_contents(int first, int second) {
    routes_.copy_visits(first, first_);
    routes_.copy_visits(second, second_);
    routes_.rewrite(second, {});
    routes_.rewrite(first, second_);
    routes_.rewrite(second, first_);
}

bool Ruin::exchange_routes(int seed) {
    const int seed_route = routes_.nodes[seed].route;
    if (seed_route == none) return false;
    const int me = routes_.routes[seed_route].driver;
    const int partner = random_.below(instance_.drivers());
    // Where customers keep their drivers, only the whole period can change hands.
    const bool whole_period = instance_.driver_limit > 0;
    if (me == partner || (whole_period && instance_.first_day > 0)) return false;
    const int from = whole_period ? 0 : routes_.routes[seed_route].day;
    const int to = whole_period ? instance_.model.days() : from + 1;
    const auto can_give = [&](int route, int driver, int taker) {
        return route == none || routes_.routes[route].size == 0 ||
               (taker != none && routes_.may_serve_all(driver, route));
    };
    for (int day = from; day < to; ++day) {
        const int mine = routes_.route_of(day, me);
        const int theirs = routes_.route_of(day, partner);
        if (!can_give(mine, partner, theirs) || !can_give(theirs, me, mine)) return false;
    }
    for (int day = from; day < to; ++day) {
        const int mine = routes_.route_of(day, me);
        const int theirs = routes_.route_of(day, partner);
        if (mine != none && theirs != none) swap_contents(mine, theirs);
    }
    return true;
}

bool Ruin::reverse_route(int seed) {
    const int route = routes_.nodes[seed].route;
    if (route == none) return false;
    const int driver = routes_.routes[route].driver;
    // Arrival times stay alike only if a driver's routes all turn round together.
    const bool every_day = instance_.gap_rule && random_.chance(0.5);
    for (int day = 0; day < instance_.model.days(); ++day) {
        const int turned = routes_.route_of(day, driver);
        if (turned == none || (turned != route && !every_day)) continue;
        routes_.copy_visits(turned, first_);
        std::ranges::reverse(first_);
        routes_.rewrite(turned, first_);
    }
    return true;
}

}  // namespace evenroute::search
