#include "search/route/cargo.hpp"

namespace evenroute::search {

double Cargo::over_capacity(std::span<const int> visits, int dimension, double capacity) const {
    double excess = 0;
    double shipped = 0;
    double first = 0;  // on board as the trip leaves
    double rise = 0;
    double peak = 0;
    for (const int visit : visits) {
        if (visit >= instance_.stops) {
            excess += over(first + peak, capacity);
            first = shipped;
            rise = peak = 0;
            continue;
        }
        const Goods& goods = instance_.goods_of(visit)[dimension];
        first += goods.drop;
        shipped += goods.ship;
        rise += goods.take + goods.ship - goods.drop;
        peak = std::max(peak, rise);
    }
    return excess + over(first + peak, capacity);
}

int Cargo::find_loading_points(const Vehicle& vehicle, std::span<const int> visits) {
    loading_points_.assign(visits.size(), 0);
    int stray = 0;
    for (int position = 0; position < count_of(visits); ++position) {
        const VisitExtras& extra = instance_.visit_extras[visits[position]];
        if (!extra.delivers || (extra.van != none && extra.van == vehicle.van)) continue;
        const auto has_goods = [&](int visit) {
            return visit >= instance_.stops && instance_.visit_extras[visit].van == extra.van;
        };
        int& point = loading_points_[position] = position;
        while (point > 0 && !has_goods(visits[point - 1])) --point;
        if (point == 0 && (extra.van != none || vehicle.driver->is_under_way)) ++stray;
    }
    return stray;
}

double Cargo::over_capacity_with_vans(const Vehicle& vehicle, std::span<const int> visits, int dimension,
                                      double capacity) {
    loaded_.assign(visits.size() + 1, 0);
    for (std::size_t position = 0; position < visits.size(); ++position)
        loaded_[loading_points_[position]] += instance_.goods_of(visits[position])[dimension].drop;
    double to_drop = std::max(0.0, vehicle.on_board.at(dimension) - loaded_[0]);
    double load = loaded_[0] + to_drop;
    double peak = load;
    for (std::size_t position = 0; position < visits.size(); ++position) {
        const int visit = visits[position];
        const Goods& goods = instance_.goods_of(visit)[dimension];
        if (visit >= instance_.stops && instance_.visit_extras[visit].van == none) load -= std::exchange(to_drop, 0);
        to_drop += goods.take;
        load += loaded_[position + 1] + goods.take + goods.ship - goods.drop;
        peak = std::max(peak, load);
    }
    return over(peak, capacity);
}

double Cargo::out_of_order(const Vehicle& vehicle, std::span<const int> visits) {
    // So that a load of nothing in the tightest dimension counts too.
    const double least = 0.05 * instance_.mean_demand;
    double excess = 0;
    double collected = 0;

    bool trip_begun = vehicle.driver->is_under_way;
    bool must_tip = vehicle.driver->has_collected && !visits.empty();
    int trips = trip_begun ? 1 : 0;
    int open = 0;
    int stray = 0;
    ++walk_number_;
    for (const int visit : visits) {
        if (visit >= instance_.stops) {
            if (instance_.visit_extras[visit].van != none) continue;
            collected = 0;
            trip_begun = must_tip = false;
            continue;
        }
        trips += static_cast<int>(!std::exchange(trip_begun, true));
        const VisitExtras& extra = instance_.visit_extras[visit];
        if (extra.delivers && collected > 0 && instance_.model.rules.deliveries_first) ++stray;
        if (extra.collects) collected += instance_.goods_of(visit)->take + least;
        if (extra.kind == StopKind::pickup) picked_up_[visit] = walk_number_, ++open;
        if (extra.kind == StopKind::delivery) picked_up_[extra.partner] == walk_number_ ? --open : ++stray;
    }

    excess +=
        instance_.mean_demand * (prohibitive * (open + stray) + 3 * std::max(0.0, trips - vehicle.driver->max_trips));
    return excess + (vehicle.driver->end_empty ? collected + (must_tip ? instance_.mean_demand : 0) : 0);
}

double Cargo::excess(const Vehicle& vehicle, std::span<const int> visits) {
    double excess = instance_.has_vans ? prohibitive * instance_.mean_demand * find_loading_points(vehicle, visits) : 0;
    for (int i = 0; i <= instance_.other_dimensions; ++i) {
        const double capacity = i == 0 ? vehicle.limits.capacity : vehicle.limits.other_capacity[i - 1];
        excess += instance_.has_vans ? over_capacity_with_vans(vehicle, visits, i, capacity)
                                     : over_capacity(visits, i, capacity);
    }
    const bool has_order = instance_.has_shipments || instance_.model.rules.deliveries_first ||
                           vehicle.driver->end_empty || limited(vehicle.driver->max_trips);
    return has_order ? excess + out_of_order(vehicle, visits) : excess;
}

void Cargo::bar_breaks(const Vehicle& vehicle, std::span<const int> visits, std::span<Call> calls) const {
    const std::vector<FixedBreak>& breaks = vehicle.driver->fixed_breaks;
    const auto job_at = [&](int visit) -> const Job& {
        return instance_.model.jobs[instance_.visit_extras[visit].order];
    };
    for (std::size_t rule = 0; rule < breaks.size(); ++rule) {
        for (std::size_t i = 0; i < breaks[rule].max_load.size(); ++i) {
            double load = 0;
            for (const int visit : visits) load += job_at(visit).demand[i];
            for (std::size_t leg = 0;; ++leg) {
                if (load > breaks[rule].max_load[i] + method_tolerance) calls[leg].barred |= BreakSet{1} << rule;
                if (leg == visits.size()) break;
                const Job& job = job_at(visits[leg]);
                const JobExtras& extras = *job.extras;
                load += (extras.pickup.empty() ? 0 : extras.pickup[i]) - job.demand[i];
                if (extras.kind != StopKind::order)
                    load += extras.shipped[i] * (extras.kind == StopKind::pickup ? 1 : -1);
            }
        }
    }
}

}  // namespace evenroute::search
