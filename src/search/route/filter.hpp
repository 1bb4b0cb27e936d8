#pragma once

#include "search/route/routes.hpp"

namespace evenroute::search {

/// What more work for a driver adds to the price: nothing up to `headroom`, and less than nothing up to `shortfall`.
struct Band {
    double headroom = 0;
    double over_rate = 0;
    double shortfall = 0;
    double under_rate = 0;
    double spare = unlimited;  ///< more work than this is excess time
    double opening = 0;        ///< for any work at all
};

/// Finds the place where a visit looks cheapest among many routes, with the vector scan. Its prices are lower bounds,
/// up to rounding: a rule that it doesn't know only sends the evaluator more places to look at. Only the waiting on
/// a route that would be late can be put too high.
class Filter {
public:
    explicit Filter(Routes& routes) : routes_(routes), instance_(routes.instance) {}

    void reset();
    /// Whether a route's price can bend, even with no balance to keep.
    [[nodiscard]] bool bends() const { return bends_; }
    /// By how much the true price may pass the filter's through rounding alone.
    [[nodiscard]] double doubt(const Evaluation& evaluation) const {
        return blur_ *
               (1 + (routes_.penalties.hard() || evaluation.excess_time == 0 ? 0 : 4 * routes_.penalties.excess_time));
    }

    template <Path path>
    void begin(int visit) {
        visit_ = visit;
        const Site& site = routes_.nodes[visit].site;
        query_.row = instance_.geography.row(site);
        query_.x = site.x;
        query_.y = site.y;
        // A hard rule would turn a rounding error into a refusal.
        query_.margin = routes_.penalties.hard() ? static_cast<float>(error_) : 0;
        if (path != Path::plain && instance_.timed) describe_windows();
        if (path == Path::general && has_tariffs_) describe_goods();
    }

    /// Adds the route to the next scan if it could beat `bound`. There is no branch on that, as it can't be predicted.
    template <Path path, bool ramps>
    [[gnu::always_inline]] void enlist(int index, double bound, const Band& band) {
        constexpr bool plain = path == Path::plain;
        constexpr bool general = path == Path::general;
        const Route& route = routes_.routes[index];
        if (general && (bound == -unlimited || !instance_.may_serve(visit_, route.driver))) return;
        const Evaluator& evaluator = routes_.evaluator;
        const double service = instance_.visits[visit_].service;
        const double overload = evaluator.overload<!general>(*route.limits, route, visit_) - route.overload;
        double fixed = service + routes_.penalties.overload * route.overload_factor * overload;
        if constexpr (general) fixed += evaluator.charge(visit_, route.driver);
        if (general && instance_.new_driver_cost > 0) fixed += routes_.new_driver_cost_of(visit_, route.driver);
        const double least_work = plain ? 0 : -route.idle;
        double least = fixed + least_work;

        Candidate& candidate = candidates_[count_];
        candidate.blocks = route.arcs.data();
        candidate.count = static_cast<int>(static_cast<unsigned>(route.size) / ArcBlock::width + 1);
        const double late_rate = routes_.penalties.excess_time * route.excess_time_factor;
        if (ramps || !plain) candidate.late_rate = static_cast<float>(late_rate);
        if constexpr (ramps) {
            const double spare = std::min(Evaluator::spare_time(*route.limits, route, route.workload),
                                          general ? std::min(band.spare, limits::magnitude) : limits::magnitude);
            const double late_from = spare - service + query_.margin;
            fixed -= band.under_rate * band.shortfall;
            least += late_rate * over(least_work, late_from) +
                     band.over_rate * over(least_work + service, band.headroom) -
                     band.under_rate * std::min(band.shortfall, least_work + service);
            candidate.late_from = static_cast<float>(late_from);
            candidate.over_from = static_cast<float>(band.headroom - service);
            candidate.over_rate = static_cast<float>(band.over_rate);
            candidate.under_to = static_cast<float>(band.shortfall - service);
            candidate.under_rate = static_cast<float>(band.under_rate);
            if (general && has_tariffs_) {
                const double way = route.size == 0 && instance_.vehicles[route.driver].is_based_at_depot
                                       ? instance_.visits[visit_].round_trip
                                       : 0;
                least += evaluator.least_rise(*route.limits, route, 0.999 * way) + band.opening - service - least_work;
                if (!(least < bound)) return;
                fixed += describe_tariff(index, candidate) - service + band.opening;
            }
        }
        candidate.fixed = static_cast<float>(std::min(fixed, 1e28));
        if constexpr (!plain) indices_[count_] = index;
        count_ += static_cast<int>(least < bound);
    }

    [[nodiscard]] bool empty() const { return count_ == 0; }
    void clear() { count_ = 0; }

    /// Among the enlisted routes, which it leaves fresh. With no usable arc, the price is endless.
    template <Path path, bool ramps>
    CheapestArc cheapest() {
        constexpr bool plain = path == Path::plain;
        constexpr bool general = path == Path::general;
        for (int i = 0; !plain && i < count_; ++i) {
            routes_.freshen(indices_[i]);
            if (general && has_tariffs_) tariffs_[indices_[i]].loads = routes_.routes[indices_[i]].loads.data();
            if (instance_.durations_matter || instance_.several_windows) describe_timing(i);
            if (general && instance_.has_simple_lateness) describe_dues(i);
        }
        const Scan scan = scans_[static_cast<int>(ramps)];
        CheapestArc arc = !plain && has_profiles_ ? scan_by_profile(scan) : scan(candidates_.data(), count_, query_);
        if (arc.price > -ArcBlock::unusable / 2) arc.price = std::numeric_limits<float>::infinity();
        return arc;
    }

    /// Takes the route of a node off the list.
    void strike_off(int node);

private:
    CheapestArc scan_by_profile(Scan scan);
    void describe_profile(int profile);
    void describe_windows();
    void describe_goods();
    void describe_dues(int slot);
    /// Returns the part of the price that is the same for every arc.
    double describe_tariff(int index, Candidate& candidate);
    /// With the gaps between windows left open, since another stop may make other windows the best.
    void describe_timing(int slot) {
        const Route& route = routes_.routes[indices_[slot]];
        const Timing& timing = routes_.timings[route.tail()].up_to;
        Candidate& candidate = candidates_[slot];
        candidate.start = static_cast<float>(timing.start);
        candidate.finish = static_cast<float>(timing.finish);
        candidate.duration = static_cast<float>(timing.duration);
        candidate.waiting =
            static_cast<float>(route.resting > 0 && instance_.paid_waiting ? timing.waiting() : route.idle);
    }

    Routes& routes_;
    const Instance& instance_;
    std::array<Scan, 2> scans_{};  ///< without ramps and with
    Query query_{};
    int visit_ = none;
    std::vector<Candidate> candidates_;
    std::vector<int> indices_;  ///< of the candidates' routes
    int count_ = 0;
    double error_ = 0;
    double blur_ = 0;              ///< the error, but for the rare leg that is rounded the other way
    std::vector<Tariff> tariffs_;  ///< of each route
    bool bends_ = false;
    bool has_tariffs_ = false;
    bool has_profiles_ = false;
    std::vector<int> profile_of_;  ///< each driver
};

}  // namespace evenroute::search
