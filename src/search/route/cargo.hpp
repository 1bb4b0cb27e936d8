#pragma once

#include "schedule/scheduler.hpp"
#include "search/instance/instance.hpp"

namespace evenroute::search {

/// How much more an arc can carry in the tightest dimension before its trip's overload grows.
struct ArcLoad {
    double drop_room = unlimited;  ///< for a delivery made there
    double take_room = unlimited;  ///< for a pickup
    double headroom = unlimited;   ///< on this arc alone
    double relief = 0;             ///< the overload that a reload there would end
    double release = 0;            ///< when its trip's orders are ready
    double since = 0;              ///< the travel and service from the start of its trip
    double trip_due = unlimited;   ///< the latest that its trip can leave
};

/// The rules on what is on board, where that depends on the order of the stops.
class Cargo {
public:
    explicit Cargo(const Instance& instance)
        : instance_(instance), picked_up_(instance.has_shipments ? instance.visits.size() : 0) {}

    /// All that a route breaks of them, in units of demand.
    [[nodiscard]] double excess(const Vehicle& vehicle, std::span<const int> visits);
    /// The part of that which is for stops out of order.
    [[nodiscard]] double out_of_order(const Vehicle& vehicle, std::span<const int> visits);
    /// Whether an excess is too large to be for overload alone.
    [[nodiscard]] bool is_for_disorder(double excess) const {
        return excess > 0.25 * prohibitive * instance_.mean_demand;
    }
    /// Hands `keep` the position and the load of each arc, from the start's at 0, but for the figures that need times.
    /// Returns the overload in the tightest dimension, with the excess for any delivery that comes too late.
    template <class Keep>
    double stow(const Vehicle& vehicle, std::span<const int> visits, const Keep& keep);

    /// Marks the legs on which too much is on board for a fixed break.
    void bar_breaks(const Vehicle& vehicle, std::span<const int> visits, std::span<Call> calls) const;

private:
    /// Stops out of order can't be mended a little at a time, so the search never passes through them.
    static constexpr double prohibitive = 1e7;

    /// A trip, as far as one of its arcs.
    struct SoFar {
        double rise;  ///< of the load since the trip left
        double peak;  ///< of that rise
        double dropped;
        double taken;
    };

    [[nodiscard]] double over_capacity(std::span<const int> visits, int dimension, double capacity) const;
    /// Notes where each visit's goods come on board, and returns for how many they never do.
    [[nodiscard]] int find_loading_points(const Vehicle& vehicle, std::span<const int> visits);
    [[nodiscard]] double over_capacity_with_vans(const Vehicle& vehicle, std::span<const int> visits, int dimension,
                                                 double capacity);

    const Instance& instance_;
    std::vector<std::uint64_t> picked_up_;
    std::vector<int> loading_points_;  ///< 0 is the start, and the others follow the visits
    std::vector<double> loaded_;       ///< at each of those
    std::vector<SoFar> so_far_;
    std::uint64_t walk_number_ = 0;
};

template <class Keep>
double Cargo::stow(const Vehicle& vehicle, std::span<const int> visits, const Keep& keep) {
    const double capacity = std::min(vehicle.limits.capacity, 1e15);
    const auto overload = [&](double load) { return over(load, capacity); };
    const bool in_turn = instance_.model.rules.deliveries_first;
    const bool may_reload = !instance_.pools.empty();
    const double barred = -0.5 * prohibitive * instance_.mean_demand;
    if (so_far_.size() <= visits.size()) so_far_.resize(visits.size() + 1);
    double shipped = 0;
    double excess = 0;
    for (int first = 0, last = 0; first <= count_of(visits); first = ++last) {
        const double carried_over = shipped;
        double release = 0;
        int stray = 0;
        SoFar trip = so_far_[first] = {};
        for (; last < count_of(visits) && visits[last] < instance_.stops; so_far_[++last] = trip) {
            const Goods& goods = *instance_.goods_of(visits[last]);
            stray += static_cast<int>(goods.drop > 0) & static_cast<int>(trip.taken > 0);
            trip.rise += goods.take + goods.ship - goods.drop;
            trip.peak = std::max(trip.peak, trip.rise);
            trip.dropped += goods.drop;
            trip.taken += goods.take;
            shipped += goods.ship;
            if (instance_.has_releases) release = std::max(release, instance_.visit_extras[visits[last]].ready);
        }
        const double leaves_with = carried_over + trip.dropped;
        const double peak = leaves_with + trip.peak;
        excess += overload(peak) + (in_turn ? prohibitive * instance_.mean_demand * stray : 0);
        const double top = std::max(capacity, peak);
        const bool must_be_empty = vehicle.driver->end_empty && last == count_of(visits);
        double peak_after = 0;
        for (int arc = last; arc >= first; --arc) {
            const SoFar& before = so_far_[arc];
            const double load = leaves_with + before.rise;
            const double peak_before = leaves_with + before.peak;
            const double to_drop = trip.dropped - before.dropped;
            peak_after = std::max(peak_after, load);
            const double take_room = must_be_empty ? 0 : top - peak_after;
            keep(arc, ArcLoad{.drop_room = in_turn && before.taken > 0 ? barred : top - peak_before,
                              .take_room = in_turn && to_drop > 0 ? barred : take_room,
                              .headroom = top - load,
                              .relief = may_reload ? overload(peak) - overload(peak_before - to_drop) -
                                                         overload(peak_after - before.taken)
                                                   : 0,
                              .release = release});
        }
    }
    return excess;
}

}  // namespace evenroute::search
