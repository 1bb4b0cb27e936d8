#include "search/instance/tuning.hpp"

#include "search/instance/instance.hpp"

namespace evenroute::search {
namespace {

/// Windows tie a stop to its hour, so that only longer strings and whole stretches can change routes.
constexpr Tuning tuning_for_windows{.cold = 0.18,
                                    .quench_share = 0.06,
                                    .longest_string = 20,
                                    .ruins_grow = true,
                                    .split_chance = 0.3,
                                    .two_places_chance = 0.4,
                                    .stretch_chance = 0.3,
                                    .overloaded_while_forming = 0.2,
                                    .late_while_forming = 0.2,
                                    .on_time_share = 0.3,
                                    .unlike_heat = 2.5,
                                    .long_route_heat = 3.5,
                                    .founders_race = true,
                                    .largest_whole_day = 3200,
                                    .effort_a_round = 25};

/// Where loads fix the order of the stops, tails seldom fit another route, and overload is slow to mend.
constexpr Tuning tuning_for_pickups{
    .hot = 4, .ruins_grow = true, .stretch_chance = 0.3, .overloaded_while_forming = 0.08};

/// Which stops are served changes only a few at a time, so it takes many small moves.
constexpr Tuning tuning_for_prizes = [] {
    Tuning tuning = tuning_for_windows;
    tuning.hot *= 1.7;
    tuning.long_route_heat = 1;
    tuning.ruin_size = 0.75;
    return tuning;
}();

/// A shipment takes two places at once, so that every move is coarse.
constexpr Tuning with_shipments(Tuning tuning) {
    tuning.hot *= 2.5;
    tuning.cold *= 2;
    tuning.unlike_heat = tuning.long_route_heat = 1;
    tuning.founders_effort = 0.4;
    return tuning;
}

/// Each route is then a large part of the plan, and finds its vehicle only at great heat, or by luck.
constexpr Tuning with_few_unlike_routes(Tuning tuning) {
    tuning.hot *= 2;
    tuning.founders_effort *= 0.4;
    return tuning;
}

/// Where most stops are the ends of shipments and have windows, a late route is seldom mended.
constexpr Tuning tuning_for_shipments = [] {
    Tuning tuning = with_shipments(tuning_for_windows);
    tuning.ruin_size = 0.6;
    tuning.squeeze_heat = 2.5;
    tuning.breaks_rules = false;
    return tuning;
}();

Tuning tuning_for_stops(const Instance& instance) {
    const int ends = 2 * count_of(instance.model.problem.shipments);
    const auto has_window = [](const Visit& visit) { return limited(visit.hours.to); };
    if (3 * std::ranges::count_if(std::span(instance.visits).first(instance.stops), has_window) > instance.stops) {
        if (ends > instance.stops / 2) return tuning_for_shipments;
        const auto prizes = std::ranges::count_if(instance.visit_extras, &VisitExtras::prize);
        return 2 * prizes > instance.stops ? tuning_for_prizes : tuning_for_windows;
    }
    if (ends > instance.stops / 4) return with_shipments({});
    const bool only_pickups_order_loads =
        instance.has_pickups && !instance.has_shipments && !instance.has_vans && instance.other_dimensions == 0;
    return only_pickups_order_loads ? tuning_for_pickups : Tuning{};
}

/// A stop that is later than it may be has paid for all the lateness that it may have. Summaries don't show that, so
/// under a lower weight the scan would send the evaluator to many places that only look cheap.
double weight_of_paid_lateness(const Instance& instance) {
    constexpr double most = 2;
    double sum = 0;
    int count = 0;
    for (const VisitExtras& extra : std::span(instance.visit_extras).first(instance.stops)) {
        if (!limited(extra.windows.front().to)) continue;
        if (limited(extra.max_late))
            sum += std::min(most, extra.max_late * extra.late_cost / 60 / instance.money_unit / (4 * instance.spacing));
        ++count;
    }
    return sum / std::max(1, count);
}

}  // namespace

Tuning tuning_for(const Instance& instance) {
    constexpr int few_stops = 150;
    Tuning tuning = tuning_for_stops(instance);
    if (!instance.alike && instance.stops <= few_stops) tuning = with_few_unlike_routes(tuning);
    // With a tight team, routes that stay overloaded for long can no longer be mended once they have set.
    if (instance.keeps_drivers()) tuning.overloaded_while_forming = 0.05;
    tuning.least_late_weight = std::max(tuning.least_late_weight, weight_of_paid_lateness(instance));
    return tuning;
}

}  // namespace evenroute::search
