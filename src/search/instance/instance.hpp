#pragma once

#include <atomic>
#include <bit>
#include <span>

#include "evenroute/plan.hpp"
#include "search/instance/geography.hpp"
#include "search/instance/measure_limits.hpp"
#include "search/instance/rule_set.hpp"
#include "search/instance/traits.hpp"
#include "search/instance/tuning.hpp"
#include "search/rules/tally.hpp"

namespace evenroute::search {

/// A job on one of its possible days, or a reload. Both ends of a shipment have the job of its pickup.
struct Visit {
    double demand = 0;  ///< in the tightest dimension
    double service = 0;
    int job = 0;
    int day = 0;
    int customer = 0;
    int access = 0;
    int usual_driver = none;  ///< in the initial plan
    float round_trip = 0;     ///< from the depot
    Window hours;             ///< from the opening of its first window to the close of its last
    bool has_choice = false;  ///< of windows
    int series = 0;
};

/// The rest of a visit, which the plain rules never read.
struct VisitExtras {
    int order = none;    ///< the model's job
    int partner = none;  ///< the other end of its shipment
    StopKind kind = StopKind::order;
    bool delivers = false;
    bool collects = false;
    double prize = 0;  ///< its share
    double ready = 0;
    double max_late = 0;
    double late_cost = 0;
    std::span<const Window> windows;
    int van = none;                     ///< that holds its goods; for a reload, the one that it fetches from
    std::span<const int> links;         ///< of the model
    std::optional<double> usual_start;  ///< in the initial plan, where to move it is charged
};

/// After this time a visit is late, at a price.
struct SoftClose {
    double time = unlimited;
    double rate = 0;  ///< in money a minute
};

/// In one dimension.
struct Goods {
    double drop = 0;
    double take = 0;
    double ship = 0;  ///< negative at a shipment's delivery
};

/// What a route costs, in minutes of typical travel.
struct Rates {
    double per_work = 1;
    double per_travel = 0;
    double per_distance = 0;
    double per_route = 0;
    double min_paid = 0;
    double premium_after = unlimited;
    double premium = 0;

    auto operator<=>(const Rates&) const = default;  // NOLINT(*-use-nullptr): a false alarm
};

/// What one route may hold and take, with the methods' tolerance included, and what it costs.
struct Limits {
    double capacity = unlimited;
    double max_day = unlimited;
    double handling = 0;  ///< the work before and after it
    rules::RouteLimits of_rules;
    Rates rates;
    OtherDemand other_capacity{};

    auto operator<=>(const Limits&) const = default;  // NOLINT(*-use-nullptr): a false alarm
    [[nodiscard]] bool plain() const { return *this == Limits{capacity, max_day}; }
};

/// A driver as the search reads one: limits, rates, places and hours.
struct Vehicle {
    Limits limits;
    double base_load = 0;  ///< carried hours and frozen days
    double share = 1;
    double load_per_hour = 1;
    bool optional = true;
    int kind = 0;      ///< the same for vehicles that can exchange any routes
    int schedule = 0;  ///< the same for vehicles that give any route the same timing and cost
    int course = 0;    ///< and for those that give it the same travel and hours
    Site start;
    Site end;
    Timing leaving;             ///< with the work before the first leg
    Timing returning;           ///< with the work after the last
    std::vector<WorkDay> past;  ///< the history and the frozen days
    rules::DayRules day_rules;
    bool is_scanned = true;          ///< the scan knows its travel times
    bool is_based_at_depot = false;  ///< and has the problem's own travel times
    bool tips_last = false;          ///< a reload may be its last stop, as it may bring no goods home
    const ResolvedDriver* driver = nullptr;
    const TravelTimes* roads = nullptr;
    VehicleHours hours;
    double hiring_cost = 0;                             ///< the cost of having any route
    std::vector<int> reloads;                           ///< one of each kind that it may make
    int van = none;                                     ///< its own, if it is under way with goods
    std::array<double, limits::dimensions> on_board{};  ///< as it goes on, scaled as demands are

    [[nodiscard]] bool pays_tolls() const { return driver->toll_table != none; }
    /// What a unit of the scan's second table costs: that has its tolls, or else its distances.
    [[nodiscard]] double mileage_rate() const { return pays_tolls() ? 1 : limits.rates.per_distance; }
};

/// What frozen days say about a customer.
struct Past {
    std::vector<int> drivers;
};

/// The reloads at one place that take one time. Routes draw them as they need them.
struct Pool {
    int first = 0;
    int size = 0;
    int location = 0;
    double service = 0;
    int van = none;  ///< where goods are fetched from one
};

/// The problem as the search reads it. All threads share one, and it changes only between their runs.
class Instance {
public:
    /// `frozen` holds the checked routes of the first `frozen_days` days. The orders of `initial` were promised.
    Instance(const Model& source, const Plan& frozen, int frozen_days, int threads, const Plan* initial = nullptr);

    /// It costs `charge` to take an order from its driver in the initial plan.
    void set_fleet(std::vector<ResolvedDriver> drivers, double charge = 0);

    [[nodiscard, gnu::always_inline]] double travel(const Site& from, const Site& to) const {
        return geography.travel(from, to);
    }

    [[nodiscard]] double travel(const Vehicle& vehicle, const Site& from, const Site& to) const {
        if (one_pace) [[likely]]
            return travel(from, to);
        return std::min(model.leg(*vehicle.driver, from.location, to.location), geography.no_road);
    }

    /// Between two locations.
    [[nodiscard]] double toll(const Vehicle& vehicle, int from, int to) const {
        return model.toll(*vehicle.driver, from, to) / money_unit;
    }

    /// `least` is the leg as `travel` gives it.
    [[nodiscard]] HourlyLeg by_the_hour(const Vehicle& vehicle, int day, const Site& from, const Site& to,
                                        double least) const {
        return least < geography.no_road ? vehicle.hours.leg(day, from.location, to.location, least) : HourlyLeg(least);
    }

    /// Makes waiting count as workload, if the search could ignore it so far. Returns whether it could.
    bool count_waiting();

    /// A hash by which to remember something about a route, until the instance changes.
    [[nodiscard]] std::uint64_t fingerprint(int variant, double not_before, std::span<const int> route) const {
        const auto mixed = [](std::uint64_t hash, std::uint64_t more) {
            hash = (hash ^ more) * 0x9E3779B97F4A7C15U;
            return hash ^ hash >> 29U;
        };
        std::uint64_t key = mixed(mixed(generation, static_cast<std::uint64_t>(variant) << 32U),
                                  std::bit_cast<std::uint64_t>(not_before));
        for (const int visit : route) key = mixed(key, is_reload(visit) ? pool_of(visit).first : visit);
        return key;
    }

    [[nodiscard]] std::span<const int> neighbours(int visit) const {
        return {neighbours_.data() + static_cast<std::size_t>(visit) * neighbour_stride_,
                static_cast<std::size_t>(neighbour_count_[visits[visit].day])};
    }

    [[nodiscard]] bool may_serve(int visit, int driver) const {
        return !restricted || permitted_[visits[visit].access * fleet.size() + driver] != 0;
    }

    [[nodiscard]] std::span<const Window> windows(int visit) const { return visit_extras[visit].windows; }
    [[nodiscard]] bool is_reload(int node) const { return node >= stops && node < count_of(visits); }
    [[nodiscard]] const Pool& pool_of(int reload) const { return pools[visits[reload].series]; }
    /// Whether the driver has to call somewhere for the visit's goods.
    [[nodiscard]] bool must_fetch(int visit, int driver) const {
        if (!has_vans || !visit_extras[visit].delivers) return false;
        const int van = visit_extras[visit].van;
        return van == none ? fleet[driver].is_under_way : van != vehicles[driver].van;
    }
    /// The reload at the stranded van that holds the visit's goods, or `none`.
    [[nodiscard]] int fetch_for(int visit, int driver) const;
    /// By how much a plan costs more than fairness may. One that misses the limit anyway may spend half as much.
    [[nodiscard]] double over_price(double cost, bool is_even) const {
        return std::max(0.0, cost - unbalanced_cost - (is_even ? 1 : 0.5) * fair_price);
    }
    /// Whether the job has a prize, and may be left out for it.
    [[nodiscard]] bool is_optional(int job) const { return has_prizes && missing_weight[job] == 0; }
    [[nodiscard]] const Goods* goods_of(int visit) const {
        return &goods_[static_cast<std::size_t>(visit) * (other_dimensions + 1)];
    }
    [[nodiscard]] MapPoint on_map(int visit) const { return geography.on_map(sites[visit].location); }
    /// The jobs that are served all or none, with this one among them; nothing if it stands alone. While they are
    /// missing, the first stands for all.
    [[nodiscard]] std::span<const int> group_of(int job) const {
        return has_links && group_number_[job] != none ? groups[group_number_[job]] : std::span<const int>();
    }
    [[nodiscard]] int visit_on(int job, int day) const;
    [[nodiscard]] int drivers() const { return count_of(fleet); }
    /// Whether the present step evens out the drivers' loads.
    [[nodiscard]] bool balances() const { return limited(max_spread); }

    /// Whether an order's visits, or a customer's, must be placed together.
    [[nodiscard]] bool visits_are_linked() const { return free_days || keeps_drivers() || gap_rule; }
    [[nodiscard]] bool has_simple_loads() const {
        return pools.empty() && !has_shipments && !has_vans && other_dimensions == 0;
    }
    /// Whether customers must or should see few drivers.
    [[nodiscard]] bool keeps_drivers() const { return driver_limit > 0 || new_driver_cost > 0; }
    /// Whether the customer has too few visits to see more drivers than the limit, so that each can go anywhere.
    [[nodiscard]] bool is_untied(int customer) const {
        return driver_limit > 1 && new_driver_cost == 0 && !gap_rule &&
               count_of(visits_of_customer[customer]) + count_of(past[customer].drivers) <= driver_limit;
    }
    /// Whether a change on one day can force a change on another.
    [[nodiscard]] bool days_are_linked() const { return visits_are_linked() || days_clash; }
    /// Whether it matters which of two alike drivers takes a route.
    [[nodiscard]] bool tied_to_drivers() const { return keeps_drivers() || change_cost > 0; }
    /// Whether few routes could go to another driver and keep their stops, at about the same cost.
    [[nodiscard]] bool routes_keep_their_drivers() const { return traits.ties_most_visits || change_cost > 0; }

    const Model& model;
    const Plan& frozen_plan;
    int first_day;
    double max_spread;  ///< where only other measures are limited, it is wide but not endless
    std::vector<MeasureLimit> measure_limits;
    Geography geography;
    std::vector<ResolvedDriver> fleet;
    std::vector<Vehicle> vehicles;
    std::vector<Visit> visits;  ///< by day, then along a space-filling curve; the reloads come last
    int stops = 0;              ///< the visits that are no reloads
    std::vector<VisitExtras> visit_extras;
    std::vector<SoftClose> soft_closes;  ///< of each visit, if it `has_simple_lateness`
    std::vector<Pool> pools;
    std::vector<Site> sites;
    std::vector<OtherDemand> other_demand;
    std::vector<int> jobs;  ///< those that a plan might serve
    std::vector<std::vector<int>> groups;
    std::vector<std::vector<int>> visits_of_job;          ///< by day
    std::vector<std::vector<std::vector<int>>> patterns;  ///< of visits, for each job
    std::vector<std::vector<int>> visits_of_customer;     ///< filled only for consistent service
    std::vector<Past> past;                               ///< the same
    std::vector<Window> past_starts;                      ///< the earliest and latest of each series
    std::vector<double> missing_weight;                   ///< for each job
    std::vector<int> day_begin;                           ///< the first visit of each day, and the end

    Tuning tuning;
    Traits traits;        ///< for the operators, who read none of the flags below
    int few_routes = 48;  ///< on a day with more, only the routes of a visit's nearest neighbours are tried
    int other_dimensions = 0;
    int driver_limit = 0;  ///< 0 for none
    bool gap_rule = false;
    bool free_days = false;
    bool days_clash = false;  ///< routes planned day by day have been seen to break or cost something together
    bool plain = false;       ///< no rule for a route but one capacity and the daily limit
    bool has_plain_loads_and_costs = false;  ///< it is plain, or would be but for times and profiles
    bool timed = false;
    bool paid_waiting = false;
    bool durations_matter = false;  ///< else a route's timing only says whether it is late
    bool several_windows = false;
    bool restricted = false;
    bool all_possible = true;  ///< no job that is owed has an obstacle
    bool alike = true;
    bool one_pace = true;  ///< every vehicle has the problem's own travel times
    bool priced = false;   ///< some vehicle has other rates or another pace, or a limit on travel
    bool measures_distance = false;
    bool ordered_loads = false;  ///< what is on board depends on the order of the stops
    bool timetabled = false;     ///< summaries only bound the times: there are breaks, paid lateness or releases
    bool hourly = false;         ///< legs change with the hour
    bool has_breaks = false;
    bool only_breaks_need_timetables = false;
    bool has_site_times = false;  ///< the time at a stop depends on the vehicle, or on where it comes from
    bool has_paid_lateness = false;
    bool has_simple_lateness = false;  ///< it is paid, and nothing else calls for a timetable
    bool lateness_may_pay = false;     ///< it is simple, and some costs less than waiting
    bool rooms_are_exact = false;      ///< loads are ordered, and the room on an arc tells all about one more order
    bool has_releases = false;
    bool has_prizes = false;
    bool has_pickups = false;
    bool has_shipments = false;
    bool has_links = false;
    bool has_vans = false;  ///< some goods have left the depot, or some driver has
    bool charges_retiming = false;
    bool weights_add_up = false;  ///< several jobs can outweigh one that is worth more
    bool bounds_time = false;     ///< some rule gives a route excess time, beside its windows and the daily limit
    bool driver_totals = false;   ///< a driver's cost or limit spans days
    bool chooses_fleet = false;   ///< which vehicles are used makes a difference to the cost
    /// Fingerprints of routes with no detour. Any thread may write: it only spares work, and changes no result.
    mutable std::vector<std::atomic<std::uint64_t>> straight_routes =
        std::vector<std::atomic<std::uint64_t>>(1U << 14U);
    int generation = 0;      ///< rises with each change
    double money_unit = 1;   ///< what a minute of typical travel costs
    double km_a_minute = 1;  ///< typically
    double least_wage = 1;   ///< of a further minute's work, on any route
    double most_wage = 1;
    double least_late_rate = unlimited;  ///< in money a minute, where lateness is simple
    double change_cost = 0;
    double new_driver_cost = 0;
    double unbalanced_cost = 0;
    double fair_price = unlimited;  ///< the most that a plan may cost beyond that
    double cost_before = 0;         ///< in money: of the frozen days, and of all prizes that are still to win
    double spacing = 1;             ///< the typical time between near neighbours
    double mean_demand = 1;
    double safe_until = unlimited;  ///< routes that finish by this time of day can't keep the next from leaving
    double horizon = 0;             ///< the latest time that a window or a shift names

private:
    void choose_jobs();
    void group_linked_jobs();
    void add_visits();
    void add_visit(int order, int day);
    void add_reloads();
    void list_soft_closes();
    void scale_dimensions();
    void weigh_priorities();
    void find_neighbours(int threads);
    [[nodiscard]] rules::DayRules day_rules_for(const ResolvedDriver& given) const;
    [[nodiscard]] Limits limits_for(const ResolvedDriver& given) const;
    [[nodiscard]] Vehicle vehicle_for(const ResolvedDriver& given) const;
    void measure_money();
    [[nodiscard]] double tolls_a_minute(const ResolvedDriver& driver) const;
    void classify_vehicles();
    void note_fleet();
    void derive_traits();
    void recall();
    void measure_nights();

    const Plan* initial_;
    std::vector<int> neighbours_;
    std::vector<int> neighbour_count_;
    std::size_t neighbour_stride_ = 0;
    std::vector<char> permitted_;
    std::vector<Goods> goods_;
    std::vector<bool> begun_;
    std::vector<int> group_number_;  ///< of each job
    std::vector<std::pair<int, double>> dimension_scales_;
};

/// Whether the problem is so small that its very best plan is expected.
inline bool is_tiny(const Instance& instance) { return instance.stops <= 12; }

}  // namespace evenroute::search
