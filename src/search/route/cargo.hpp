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
    /// For the arc from the start and from each visit, but for the figures that need times. Returns the overload
    /// in the tightest dimension.
    double stow(const Vehicle& vehicle, std::span<const int> visits, std::vector<ArcLoad>& arcs);

    /// Marks the legs on which too much is on board for a fixed break.
    void bar_breaks(const Vehicle& vehicle, std::span<const int> visits, std::span<Call> calls) const;

private:
    [[nodiscard]] double over_capacity(std::span<const int> visits, int dimension, double capacity) const;
    /// Notes where each visit's goods come on board, and returns for how many they never do.
    [[nodiscard]] int find_loading_points(const Vehicle& vehicle, std::span<const int> visits);
    [[nodiscard]] double over_capacity_with_vans(const Vehicle& vehicle, std::span<const int> visits, int dimension,
                                                 double capacity);
    [[nodiscard]] double out_of_order(const Vehicle& vehicle, std::span<const int> visits);

    const Instance& instance_;
    std::vector<std::uint64_t> picked_up_;
    std::vector<int> loading_points_;  ///< 0 is the start, and the others follow the visits
    std::vector<double> loaded_;       ///< at each of those
    std::uint64_t walk_number_ = 0;
};

}  // namespace evenroute::search
