#include "search/route/filter.hpp"

namespace evenroute::search {

void Filter::reset() {
    const Geography& geography = instance_.geography;
    const TravelTimes& times = instance_.model.travel;
    candidates_.resize(2 * routes_.routes.size() + 2);
    indices_.resize(candidates_.size());
    query_.unit = static_cast<float>(geography.scan_unit);
    query_.stretch = 1;
    query_.rounding_bias = times.steps_a_unit() > 0 ? static_cast<float>(times.rounding_bias()) : -1;
    query_.wait_rate = instance_.paid_waiting ? 1 : 0;
    profile_of_.clear();
    double leg_error = geography.scan_error;
    for (const Vehicle& vehicle : instance_.vehicles) {
        const int profile = profile_of_.emplace_back(vehicle.is_scanned ? vehicle.driver->profile_index : none);
        if (profile != none && geography.from_matrix) leg_error = std::max(leg_error, geography.profiles[profile].unit);
    }
    has_profiles_ = std::ranges::any_of(profile_of_, [](int profile) { return profile != none; });
    // A float holds a time of day to about a ten-millionth of it.
    error_ = 2 * leg_error + 1e-6 * instance_.horizon + tolerance;
    blur_ = error_ - (!geography.from_matrix && times.steps_a_unit() > 0 ? 2 * geography.scan_unit : 0);

    has_tariffs_ = instance_.priced || instance_.ordered_loads || instance_.driver_totals;
    tariffs_.resize(has_tariffs_ || instance_.has_simple_lateness ? routes_.routes.size() : 0);
    query_.least_soft_rate = static_cast<float>(instance_.least_late_rate / instance_.money_unit);
    query_.lateness_may_pay = instance_.lateness_may_pay;
    query_.distance_unit = static_cast<float>(geography.distance_unit);
    query_.minutes_a_km = static_cast<float>(routes_.evaluator.minutes_a_km());

    bool open_ends = false;
    bends_ = has_tariffs_;
    double dearest = 1;
    double slowest = 1;
    for (const Vehicle& vehicle : instance_.vehicles) {
        const Rates& rates = vehicle.limits.rates;
        open_ends = open_ends || vehicle.end.location == none || vehicle.start.location == none;
        bends_ = bends_ || limited(Evaluator::spare_time(vehicle.limits, {}, 0));
        slowest = std::max(slowest, vehicle.driver->pace);
        dearest = std::max(dearest, vehicle.driver->pace * (rates.per_work + rates.premium + rates.per_travel) +
                                        2 * vehicle.mileage_rate() * geography.distance_unit / blur_);
    }
    error_ *= slowest;
    blur_ *= dearest;
    const Legs legs = geography.has_distance_table() ? Legs::two_tables
                      : geography.from_matrix        ? Legs::table
                      : open_ends || has_profiles_   ? Legs::general
                      : query_.rounding_bias >= 0    ? Legs::rounded
                                                     : Legs::straight;
    const Clock clock = instance_.has_simple_lateness                         ? Clock::lateness
                        : instance_.paid_waiting || instance_.several_windows ? Clock::waiting
                        : instance_.timed                                     ? Clock::windows
                                                                              : Clock::ignored;
    scans_ = {fastest_scan(legs, clock, Shape::flat), fastest_scan(legs, clock,
                                                                   instance_.ordered_loads ? Shape::loads
                                                                   : has_tariffs_          ? Shape::tariff
                                                                                           : Shape::ramps)};
}

/// Neighbours on the list that have the same profile are scanned together.
CheapestArc Filter::scan_by_profile(Scan scan) {
    const auto profile_at = [&](int slot) { return profile_of_[routes_.routes[indices_[slot]].driver]; };
    CheapestArc best{-ArcBlock::unusable, none};
    for (int first = 0, end = 0; first < count_; first = end) {
        const int profile = profile_at(first);
        do ++end;
        while (end < count_ && profile_at(end) == profile);
        describe_profile(profile);
        const CheapestArc arc = scan(&candidates_[first], end - first, query_);
        if (arc.price < best.price) best = arc;
    }
    return best;
}

void Filter::describe_profile(int profile) {
    const Geography& geography = instance_.geography;
    const Site& site = routes_.nodes[visit_].site;
    const ProfileScan* own = profile == none ? nullptr : &geography.profiles[profile];
    query_.unit = static_cast<float>(own != nullptr ? own->unit : geography.scan_unit);
    query_.stretch = static_cast<float>(own != nullptr ? own->stretch : 1);
    query_.row = own != nullptr ? geography.row(site, *own) : geography.row(site);
    query_.distance_row = own != nullptr ? geography.distance_row(site, *own) : geography.distance_row(site);
}

void Filter::describe_goods() {
    query_.distance_row = instance_.geography.distance_row(routes_.nodes[visit_].site);
    if (!instance_.ordered_loads) return;
    // A hard rule would turn a rounding error into a refusal.
    const double shade = routes_.penalties.hard() ? 1 - 1e-6 : 1;
    const auto amount = [&](double load) { return static_cast<float>(load > 0 ? load * shade : -1e30); };
    query_.drop = amount(instance_.goods_of(visit_)->drop);
    query_.take = amount(instance_.goods_of(visit_)->take);
    query_.release = static_cast<float>(instance_.visit_extras[visit_].ready);
}

double Filter::describe_tariff(int index, Candidate& candidate) {
    const Route& route = routes_.routes[index];
    const Vehicle& vehicle = instance_.vehicles[route.driver];
    const Limits& limits = *route.limits;
    const Rates& rates = limits.rates;
    const double work = route.workload + instance_.visits[visit_].service;
    const double pace = instance_.one_pace ? 1 : vehicle.driver->pace;
    const double range = vehicle.pays_tolls() ? unlimited : limits.of_rules.of(rules::max_distance);
    const auto spare = [](double left) { return static_cast<float>(std::min(left, limits::magnitude)); };
    const int profile = profile_of_[route.driver];
    const double slowness = profile == none ? pace : pace * instance_.geography.profiles[profile].stretch;
    const double per_travel =
        rates.per_travel +
        (instance_.geography.has_distance_table() ? 0 : rates.per_distance * instance_.km_a_minute / slowness);
    candidate.tariff =
        &(tariffs_[index] = {
              static_cast<float>(pace), static_cast<float>(rates.per_work), static_cast<float>(rates.min_paid - work),
              static_cast<float>(rates.premium), spare(rates.premium_after - work), static_cast<float>(per_travel),
              static_cast<float>(vehicle.mileage_rate()),
              spare(std::max(0.0, limits.of_rules.of(rules::max_driving) - route.travel) + query_.margin),
              spare(std::max(0.0, range - route.distance) +
                    (query_.margin > 0 ? 2 * instance_.geography.distance_unit : 0)),
              static_cast<float>(routes_.penalties.overload * route.overload_factor), nullptr, nullptr});
    return rates.per_route + rates.per_work * work - (route.size > 0 ? Evaluator::wage(rates, route.workload) : 0);
}

void Filter::describe_windows() {
    const Visit& visit = instance_.visits[visit_];
    query_.service = static_cast<float>(visit.service);
    query_.opens = static_cast<float>(visit.hours.from);
    query_.closes = static_cast<float>(visit.hours.to);
    query_.pause_from = query_.pause_to = 0;
    if (instance_.has_simple_lateness) {
        query_.soft_close = static_cast<float>(instance_.soft_closes[visit_].time);
        query_.soft_rate = static_cast<float>(instance_.soft_closes[visit_].rate / instance_.money_unit);
    }
    if (!visit.has_choice) return;
    const std::span<const Window> windows = instance_.windows(visit_);
    for (std::size_t i = 1; i < windows.size(); ++i) {
        if (windows[i].from - windows[i - 1].to <= query_.pause_to - query_.pause_from) continue;
        query_.pause_from = static_cast<float>(windows[i - 1].to + error_);
        query_.pause_to = static_cast<float>(windows[i].from);
    }
}

void Filter::describe_dues(int slot) {
    const int index = indices_[slot];
    const Route& route = routes_.routes[index];
    routes_.list_dues(index);
    tariffs_[index].dues = route.dues.data();
    candidates_[slot].tariff = &tariffs_[index];
    if (route.size > 0) candidates_[slot].start = static_cast<float>(route.timing.start);
}

void Filter::strike_off(int node) {
    const ArcBlock* blocks = routes_.routes[routes_.nodes[node].route].arcs.data();
    const auto slot = std::ranges::find(candidates_, blocks, &Candidate::blocks) - candidates_.begin();
    --count_;
    candidates_[slot] = candidates_[count_];
    indices_[slot] = indices_[count_];
}

}  // namespace evenroute::search
