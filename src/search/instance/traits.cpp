#include "search/instance/instance.hpp"

namespace evenroute::search {
namespace {

bool ties_most_visits(const Instance& instance) {
    if (!instance.keeps_drivers()) return false;
    if (instance.driver_limit < 2 || instance.new_driver_cost > 0 || instance.gap_rule) return true;
    int tied = 0;
    for (const std::vector<int>& visits : instance.visits_of_customer)
        tied += std::max(0, count_of(visits) - instance.driver_limit);
    return tied > 0.4 * instance.stops;
}

Path path_for(const Instance& instance) {
    if (instance.plain) return Path::plain;
    const bool windows_tell_all = instance.timed && !instance.timetabled && !instance.hourly &&
                                  !instance.several_windows && !instance.has_links && !instance.gap_rule &&
                                  !limited(instance.safe_until) && !limited(instance.geography.no_road);
    const bool is_scanned = std::ranges::all_of(instance.vehicles, &Vehicle::is_scanned);
    return instance.has_plain_loads_and_costs && windows_tell_all && is_scanned ? Path::windows : Path::general;
}

}  // namespace

void Instance::derive_traits() {
    const Rules& given = model.rules;
    const bool has_roster = !model.roster.empty();
    const bool direction_matters =
        gap_rule || hourly || !geography.symmetric || has_roster || ordered_loads || !given.departs;
    const bool mostly_prizes = 2 * std::ranges::count_if(visit_extras, &VisitExtras::prize) > stops;
    // Its first stop pays for the way from its start to its end.
    const auto ends_elsewhere = [](const Vehicle& vehicle) { return vehicle.start.location != vehicle.end.location; };
    const bool has_choices = several_windows || (has_paid_lateness && !has_simple_lateness);
    const bool needs_scheduler = has_breaks || (has_choices && !hourly && !has_links);
    traits = {
        .path = path_for(*this),
        .keeps_times = timed,
        .summaries_only_bound = timetabled || hourly,
        .walks_are_dear = needs_scheduler,
        .walks_best_first = (needs_scheduler || has_paid_lateness) && !has_links && !gap_rule,
        .may_time_roughly = (needs_scheduler || hourly || lateness_may_pay) && !gap_rule,
        .times_are_estimates = hourly,
        .stops_delay_departure = has_releases,
        .stops_fill_idle_time = paid_waiting,
        .shares_travel_times = one_pace,
        .tallies_legs = measures_distance,
        .loads_follow_order = ordered_loads,
        .knows_relief = other_dimensions == 0 && !given.deliveries_first && !has_vans,
        .has_trips = !pools.empty(),
        .visits_come_in_pairs = has_shipments,
        .jobs_come_in_groups = has_links,
        .jobs_choose_days = free_days,
        .jobs_are_optional = has_prizes,
        .routes_live_on_prizes = mostly_prizes && !visits_are_linked() && !has_shipments && !has_links,
        .reversal_may_pay = direction_matters && !has_shipments && !given.deliveries_first,
        .own_route_costs_round_trip = !has_roster && (plain || (one_pace && !priced && !has_prizes && given.departs)),
        .alike_vehicles = alike,
        .vehicles_cost_to_use = chooses_fleet || (!alike && std::ranges::any_of(vehicles, ends_elsewhere)),
        .visits_prefer_a_driver = change_cost > 0,
        .owners_matter = !alike || change_cost > 0 || (hourly && limited(safe_until)),
        .nights_link_routes = limited(safe_until),
        .days_add_up = driver_totals,
        .routes_time_each_other = gap_rule,
        .places_by_customer = keeps_drivers(),
        .prices_drivers_seen = new_driver_cost > 0,
        .most_drivers_seen = driver_limit,
        .ties_most_visits = ties_most_visits(*this)};
}

}  // namespace evenroute::search
