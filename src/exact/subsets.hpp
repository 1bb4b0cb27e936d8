#pragma once

#include <cstdint>
#include <functional>

#include "model/plain.hpp"

namespace evenroute::exact {

/// A set of one day's stops: bit i is stop i + 1.
using Subset = std::uint32_t;

/// Asked now and then during long work, which is dropped by throwing `OutOfTime` once it says true.
using MustStop = std::function<bool()>;
struct OutOfTime {};

/// The least workload of one route, and of any number of routes, over each subset of a day's stops.
class Subsets {
public:
    /// The tables double with each stop, and the work triples.
    static constexpr int most_stops = 20;

    Subsets(const Plain& plain, int day, const MustStop& must_stop);

    [[nodiscard]] Subset all() const { return (Subset{1} << stops) - 1; }
    /// `unlimited` if no valid route serves just these stops.
    [[nodiscard]] double route(Subset subset) const { return route_[subset]; }
    /// A lower bound on serving the stops with at most `routes` routes. Only for the whole day or sets without stop 1.
    [[nodiscard]] double at_least(Subset subset, int routes) const;
    /// The least travel from `stop` through `rest` and back to the depot.
    [[nodiscard]] double homeward(int stop, Subset rest) const {
        return rest == 0 ? travel(stop, 0) : homeward_[static_cast<std::size_t>(rest) * stops + stop - 1];
    }
    [[nodiscard]] double travel(int from, int to) const { return travel_[from * (stops + 1) + to]; }
    [[nodiscard]] double service(Subset subset) const;

    int stops;

private:
    void find_routes(const Plain& plain, int day, const MustStop& must_stop);
    void find_covers(const MustStop& must_stop);

    std::vector<double> travel_;
    std::vector<double> service_;
    std::vector<double> homeward_;
    std::vector<double> route_;
    std::vector<double> cover_;
    std::vector<float> fill_;  ///< vehicles' worth of load
    double max_day_;
};

/// Calls `visit` with each subset of `set` that holds its lowest stop, so that each partition arises once.
template <class Visit>
void for_each_leading_subset(Subset set, const Visit& visit) {
    const Subset lowest = set & (~set + 1);
    const Subset others = set ^ lowest;
    for (Subset part = others;; part = (part - 1) & others) {
        visit(part | lowest);
        if (part == 0) break;
    }
}

}  // namespace evenroute::exact
