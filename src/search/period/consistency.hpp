#pragma once

#include "search/route/routes.hpp"

namespace evenroute::search {

/// The drivers that a customer sees in the routes as they stand.
inline void list_drivers(const Routes& routes, int customer, std::vector<int>& drivers) {
    drivers = routes.instance.past[customer].drivers;
    for (const int visit : routes.instance.visits_of_customer[customer]) {
        const int route = routes.nodes[visit].route;
        if (route != none && !contains(drivers, routes.routes[route].driver))
            drivers.push_back(routes.routes[route].driver);
    }
}

/// Whether the customer sees this driver already, or may see one more.
inline bool may_see(const Routes& routes, int customer, int driver) {
    if (!routes.instance.traits.ties_visits() || routes.instance.is_untied(customer)) return true;
    std::vector<int> drivers;
    list_drivers(routes, customer, drivers);
    return count_of(drivers) < routes.instance.traits.most_drivers_seen || contains(drivers, driver);
}

/// From the earliest start of service to the latest, among the visits like this one; inside out if there is none.
inline Window arrival_range(const Routes& routes, int like) {
    const Instance& instance = routes.instance;
    Window range = instance.past_starts[instance.visits[like].series];
    for (const int visit : instance.visits_of_customer[instance.visits[like].customer]) {
        if (routes.nodes[visit].route == none || instance.visits[visit].series != instance.visits[like].series)
            continue;
        range = {std::min(range.from, routes.start_of(visit)), std::max(range.to, routes.start_of(visit))};
    }
    return range;
}

inline double gap_excess(const Instance& instance, Window range) {
    const double excess = range.to - range.from - instance.model.rules.max_arrival_gap;
    return excess > method_tolerance ? excess : 0;
}

/// The summed excess of all arrival gaps, kept up to date from the routes that change.
class ArrivalGaps {
public:
    explicit ArrivalGaps(const Routes& routes) : routes_(routes) {}

    void reset() {
        kept_.assign(routes_.instance.model.series, 0);
        pending_.assign(kept_.size(), 0);
        changed_.clear();
        measured_ = {};
        for (int visit = 0; visit < routes_.instance.stops; ++visit) look_at(visit);
        keep_measure();
    }

    /// The sum as the routes stand. `taken_out` are the visits removed since the last commit.
    double measure(const std::vector<int>& taken_out) {
        for (const auto& [series, excess] : changed_) pending_[series] = 0;
        changed_.clear();
        measured_ = total_;
        for (const int visit : taken_out) look_at(visit);
        for (const Routes::Touched& entry : routes_.touched) {
            const Route& route = routes_.routes[entry.route];
            for (int node = routes_.nodes[route.head].next; node != route.tail(); node = routes_.nodes[node].next) {
                look_at(node);
            }
        }
        return measured_.sum();
    }

    /// What the visit would add to its customer's excess by following `after`.
    [[nodiscard]] double widening(int visit, int after) const {
        const Visit& stop = routes_.instance.visits[visit];
        const Timing so_far =
            routes_.evaluator.append(routes_.timings[after].up_to,
                                     routes_.travel(routes_.routes[routes_.nodes[after].route], after, visit), visit);
        const double start = so_far.finish - stop.service;
        const Window range = arrival_range(routes_, visit);
        return gap_excess(routes_.instance, {std::min(range.from, start), std::max(range.to, start)}) -
               gap_excess(routes_.instance, range);
    }

    void keep_measure() {
        for (const auto& [series, excess] : changed_) kept_[series] = excess;
        total_ = measured_;
    }

    [[nodiscard]] double excess() const { return total_.sum(); }

private:
    struct Total {
        double excess = 0;
        int customers = 0;  ///< so that rounding error never passes for an excess
        [[nodiscard]] double sum() const { return customers == 0 ? 0 : std::max(excess, method_tolerance); }
    };

    void look_at(int visit) {
        const int series = routes_.instance.visits[visit].series;
        if (visit >= routes_.instance.stops || std::exchange(pending_[series], 1) != 0) return;
        const double excess = gap_excess(routes_.instance, arrival_range(routes_, visit));
        changed_.emplace_back(series, excess);
        measured_.excess += excess - kept_[series];
        measured_.customers += static_cast<int>(excess > 0) - static_cast<int>(kept_[series] > 0);
    }

    const Routes& routes_;
    std::vector<double> kept_;
    std::vector<char> pending_;
    std::vector<std::pair<int, double>> changed_;
    Total total_;
    Total measured_;
};

}  // namespace evenroute::search
