#pragma once

namespace evenroute::search {

/// The inner loop is compiled once for each of these, with no test for the rules that it leaves out.
enum class Path {
    plain,    ///< one capacity and a daily limit
    windows,  ///< and one window for each stop, on any profile
    general,
};

/// All that an operator may know of the rules: what kind of problem they make, and so which moves can pay.
/// A new rule sets the traits that it has, in `Instance::derive_traits`, and no operator changes.
struct Traits {
    // Judging a route.
    Path path = Path::general;
    bool keeps_times = false;           ///< routes carry timings, so their direction matters
    bool summaries_only_bound = false;  ///< only a walk gives a route's times
    bool walks_are_dear = false;        ///< the scheduler has breaks to place, or windows to choose
    bool walks_best_first = false;      ///< the scan's bounds are often a little short, and seldom far
    bool may_time_roughly = false;
    bool times_are_estimates = false;  ///< short of a walk, a price may be too high as well as too low
    bool stops_delay_departure = false;
    bool stops_fill_idle_time = false;  ///< a stop can cost nothing where the driver would wait
    bool shares_travel_times = false;   ///< all vehicles have the same
    bool tallies_legs = false;          ///< a leg has figures beside its time
    bool loads_follow_order = false;
    bool knows_relief = false;  ///< the arcs tell exactly what a reload there would save

    // The shape of a plan.
    bool has_trips = false;
    bool visits_come_in_pairs = false;
    bool jobs_come_in_groups = false;  ///< all of a group are served, or none; where one goes bears on the others
    bool jobs_choose_days = false;
    bool jobs_are_optional = false;
    bool routes_live_on_prizes = false;  ///< most jobs are optional, and each is one stop that stands alone
    bool reversal_may_pay = false;
    bool own_route_costs_round_trip = false;  ///< at least

    // What links routes.
    bool alike_vehicles = false;
    bool vehicles_cost_to_use = false;
    bool visits_prefer_a_driver = false;
    bool owners_matter = false;       ///< a route may cost less with another driver
    bool nights_link_routes = false;  ///< a route may hold back its driver's next
    bool days_add_up = false;         ///< a driver's routes have a price together
    bool routes_time_each_other = false;
    bool places_by_customer = false;  ///< a customer's visits have a price, or a limit, by their drivers
    bool prices_drivers_seen = false;
    int most_drivers_seen = 0;      ///< by one customer; 0 for any number
    bool ties_most_visits = false;  ///< few can go to a driver whom the customer doesn't see anyway

    /// A single stop can't just move to another driver.
    [[nodiscard]] bool ties_visits() const { return most_drivers_seen > 0; }
};

}  // namespace evenroute::search
