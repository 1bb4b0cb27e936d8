#pragma once

#include "schedule/linked_day.hpp"
#include "search/route/cargo.hpp"
#include "search/route/lateness.hpp"

namespace evenroute::search {

/// What a route comes to. Every limit that it breaks counts towards one of two kinds of excess.
struct Evaluation {
    double workload = 0;
    double cost = 0;
    double idle = 0;         ///< the part of the workload that more stops could fill for nothing
    double overload = 0;     ///< in units of demand
    double excess_time = 0;  ///< in units of time

    [[nodiscard]] bool feasible() const { return overload == 0 && excess_time == 0; }
};

/// All that is known of a route, or of one that it could become.
struct Figures : Evaluation, Tally {
    Timing timing;
    double not_before = 0;  ///< when the driver is free to leave, if that is after the shift starts
};

// It is copied whenever a route is touched, and the compiler copies anything larger in a much slower way.
static_assert(sizeof(Figures) <= 256);

/// The one place in the search that knows the rules of a route.
/// With `plain`, a function leaves out every test for a rule that the paper's problem doesn't have.
class Evaluator {
public:
    explicit Evaluator(const Instance& instance) : cargo(instance), instance_(instance), lateness_(instance) {}

    /// Adds a visit to a tally, or with a `sign` of -1 takes it off. Legs are the caller's to add.
    template <bool plain = false>
    void count(Tally& tally, int visit, int driver, int sign = 1) const {
        const Visit& stop = instance_.visits[visit];
        tally.size += sign;
        tally.service += sign * stop.service;
        tally.demand += sign * stop.demand;
        if constexpr (plain) return;
        tally.choices += stop.has_choice ? sign : 0;
        tally.charge += sign * charge(visit, driver);
        tally.reloads += visit >= instance_.stops ? sign : 0;
        for (int i = 0; i < instance_.other_dimensions; ++i)
            tally.other_demand[i] += sign * instance_.other_demand[visit][i];
    }

    [[nodiscard]] double charge(int visit, int driver) const {
        const int usual = instance_.visits[visit].usual_driver;
        return (usual == none || usual == driver ? 0 : instance_.change_cost) -
               (instance_.has_prizes ? instance_.visit_extras[visit].prize : 0);
    }

    /// Of the tally, with a further visit if one is given. Where loads are ordered, that visit's is not counted.
    template <bool plain = false>
    [[nodiscard]] double overload(const Limits& limits, const Tally& tally, int visit = none) const {
        const bool more = visit != none;
        double excess = over(tally.demand + (more ? instance_.visits[visit].demand : 0), limits.capacity);
        if constexpr (plain) return excess;
        const double stops = instance_.mean_demand * limits.of_rules.overload(tally, more ? 1 : 0);
        if (instance_.ordered_loads) return stops + tally.excess_load;
        for (int i = 0; i < instance_.other_dimensions; ++i)
            excess +=
                over(tally.other_demand[i] + (more ? instance_.other_demand[visit][i] : 0), limits.other_capacity[i]);
        return excess + stops;
    }

    /// What the workload of a route with stops costs.
    [[nodiscard]] static double wage(const Rates& rates, double workload) {
        return rates.per_route + rates.per_work * std::max(workload, rates.min_paid) +
               rates.premium * over(workload, rates.premium_after);
    }

    /// Where the tally `needs_walk` and the timing is not `walked`, the evaluation is only a guess on the low side.
    template <bool plain = false>
    [[nodiscard]] Evaluation judge(const Limits& limits, const Tally& tally, const Timing& timing,
                                   bool walked = false) const {
        if (tally.size == 0) return {};
        Evaluation evaluation{
            .workload = tally.travel + tally.service + (plain ? 0 : tally.setting_up + tally.delay + limits.handling),
            .overload = overload<plain>(limits, tally)};
        double span = 0;
        if (!plain && instance_.timed) {
            const double waiting = over(timing.waiting(), walked ? 0 : tally.resting);
            if (instance_.paid_waiting) evaluation.idle = waiting;
            if (timing.time_warp > method_tolerance) evaluation.excess_time = timing.time_warp;
            span = evaluation.workload + waiting + tally.resting;
            evaluation.workload += evaluation.idle;
        }
        evaluation.excess_time += over(evaluation.workload, limits.max_day);
        evaluation.cost = evaluation.workload;
        if constexpr (plain) return evaluation;
        if (instance_.priced) {
            const Rates& rates = limits.rates;
            evaluation.cost =
                wage(rates, evaluation.workload) + rates.per_travel * tally.travel + mileage(rates, tally);
        }
        if (instance_.bounds_time) evaluation.excess_time += limits.of_rules.excess_time({tally, span, minutes_a_km()});
        evaluation.cost += tally.charge + tally.late_cost + tally.hiring_cost;
        evaluation.excess_time += tally.period_excess;
        return evaluation;
    }

    /// The least that a route's cost rises by with more stops, for this much more travel and service. Prizes are left
    /// out.
    [[nodiscard]] double least_rise(const Limits& limits, const Figures& route, double detour,
                                    double service = 0) const {
        const Rates& rates = limits.rates;
        return wage(rates, route.workload - route.idle + detour + service) -
               (route.size > 0 ? wage(rates, route.workload) : 0) + rates.per_travel * detour;
    }

    /// A visit with more demand than this is sure to add overload.
    [[nodiscard]] double room(const Limits& limits, const Tally& tally) const {
        return instance_.pools.empty() ? over(limits.capacity, tally.demand) : unlimited;
    }

    /// More added workload than this is sure to add excess time.
    [[nodiscard]] static double spare_time(const Limits& limits, const Tally& tally, double workload) {
        return over(std::min(limits.max_day, limits.of_rules.of(rules::max_span) - tally.resting), workload);
    }

    /// For pricing a distance over its limit as time.
    [[nodiscard]] double minutes_a_km() const { return 1 / std::max(instance_.km_a_minute, 1e-3); }

    /// `release` is when the first trip's orders are ready.
    [[nodiscard]] Window departures(const Vehicle& vehicle, double not_before, double release) const {
        if (vehicle.driver->is_under_way) return {vehicle.leaving.start, vehicle.leaving.start};
        const double loading_begins = release - vehicle.leaving.duration;
        return {std::max({vehicle.driver->shift.from, not_before, loading_begins}),
                instance_.gap_rule ? std::max(vehicle.leaving.start, loading_begins) : vehicle.leaving.start};
    }

    [[nodiscard]] Timing leaving(const Vehicle& vehicle, double not_before, double release = 0) const {
        const Window hours = departures(vehicle, not_before, release);
        const double loading = vehicle.leaving.duration;
        return {loading, std::min(hours.from, hours.to) + loading, hours.to, over(hours.from, hours.to)};
    }

    /// With several windows, it takes in the gaps between them.
    [[nodiscard]] Timing timing_of(int visit) const {
        return serving(instance_.visits[visit].service, instance_.visits[visit].hours);
    }

    /// A closed road counts as lateness, so that the search can pass through it but never keep it.
    [[nodiscard]] Timing link(const Timing& first, double leg, const Timing& second) const {
        if (leg < instance_.geography.no_road) [[likely]]
            return join(first, leg, second);
        Timing both = join(first, 0, second);
        both.time_warp += leg;
        return both;
    }

    /// `link` to a visit and from one. Both step over the gaps between its windows, so that they tell exactly whether
    /// a route is on time.
    [[nodiscard]] Timing append(const Timing& first, double leg, int visit) const {
        Timing both = link(first, leg, timing_of(visit));
        if (instance_.visits[visit].has_choice) [[unlikely]]
            both.finish =
                std::max(both.finish, window_from(visit, first.finish + leg).from + instance_.visits[visit].service);
        return both;
    }

    [[nodiscard]] Timing prepend(int visit, double leg, const Timing& rest) const {
        Timing both = link(timing_of(visit), leg, rest);
        if (instance_.visits[visit].has_choice) [[unlikely]]
            both.start = std::min(both.start, window_until(visit, both.start).to);
        return both;
    }

    /// `link` over a leg that changes with the hour. Whether the route is on time follows from its earliest
    /// times, and how long it is from `expected`, the leg at the hour when it is likely to be driven.
    [[nodiscard]] Timing link_by_the_hour(const Timing& first, double earliest, double expected,
                                          const Timing& second) const {
        Timing both = link(first, earliest, second);
        if (expected == earliest) return both;
        both.duration += expected - earliest;
        both.start = std::min(std::max(second.start - expected, first.finish) - first.duration, first.start);
        return both;
    }

    /// Of the service, after any waiting.
    [[nodiscard]] double start_after(int visit, double arrival) const {
        const Visit& stop = instance_.visits[visit];
        return std::max(arrival, stop.has_choice ? window_from(visit, arrival).from : stop.hours.from);
    }

    [[nodiscard]] bool needs_timetable(const Tally& tally) const {
        return tally.choices > 0 || instance_.timetabled || (instance_.hourly && !scheduler_.rough);
    }
    [[nodiscard]] bool needs_walk(const Tally& tally) const {
        return needs_timetable(tally) || instance_.ordered_loads;
    }
    /// For a tally with one more order. With one kind of load, the room on each arc tells exactly whether it fits.
    [[nodiscard]] bool knows_load(const Tally& tally) const {
        if (instance_.rooms_are_exact) return !cargo.is_for_disorder(tally.excess_load);
        return !instance_.ordered_loads || (instance_.has_simple_loads() && tally.excess_load == 0);
    }
    [[nodiscard]] bool insertion_needs_walk(const Tally& tally) const {
        return needs_timetable(tally) || !knows_load(tally);
    }
    /// For stops in a new order: drops all that only a walk can tell, so that the evaluation is a lower bound.
    void forget_order(Figures& figures) const;
    [[nodiscard]] bool order_needs_walk(const Tally& tally) const {
        return needs_walk(tally) || instance_.measures_distance;
    }
    [[nodiscard]] bool shipment_needs_walk(const Tally& tally) const {
        return needs_timetable(tally) || instance_.other_dimensions > 0 || !instance_.pools.empty();
    }
    /// Judges a whole route exactly. Its summaries must be in the figures. `starts` gets the times of service, if the
    /// route `needs_timetable`.
    void walk(const Vehicle& vehicle, std::span<const int> visits, Figures& figures,
              std::vector<double>* starts = nullptr) const;
    /// The same, for figures whose load is known.
    void walk_times(const Vehicle& vehicle, std::span<const int> visits, Figures& figures,
                    std::vector<double>* starts = nullptr) const;
    /// A walk, whether or not it is to `time_roughly` otherwise.
    void walk_roughly(const Vehicle& vehicle, std::span<const int> visits, Figures& figures) const;
    /// Sets all of `linked` that its day doesn't find.
    void list_linked(const Vehicle& vehicle, std::span<const int> visits, double not_before, LinkedRoute& linked) const;
    /// A walk with its linked visits at the starts that its day found. It is `astray` by so much from what they ask.
    void walk_linked(const Vehicle& vehicle, std::span<const int> visits, const LinkedRoute& linked, double astray,
                     Figures& figures) const;
    /// Far quicker than a walk. See `Scheduler::may_work_less`.
    [[nodiscard]] bool may_work_less(const Vehicle& vehicle, std::span<const int> visits, double workload) const;
    /// A route that is in no store, from nothing.
    [[nodiscard]] Figures whole(int driver, std::span<const int> visits) const;
    /// Adds a leg's distance and toll to a tally, or with a `sign` of -1 takes them off.
    void measure_leg(Tally& tally, const Vehicle& vehicle, int from, int to, double sign = 1) const {
        tally.distance += sign * vehicle.roads->distance(from, to);
        if (vehicle.pays_tolls()) tally.tolls += sign * instance_.toll(vehicle, from, to);
    }
    /// Sets them for a whole route, where the instance `measures_distance`.
    void measure(Tally& tally, const Vehicle& vehicle, std::span<const int> visits) const;
    [[nodiscard]] static double mileage(const Rates& rates, const Tally& tally) {
        return rates.per_distance * tally.distance + tally.tolls;
    }

    /// While it is on, an evaluation may be on the high side.
    void time_roughly(bool on) { scheduler_.rough = scheduler_.sketches = on; }

    mutable Cargo cargo;

private:
    /// The first that is still open at the time, and the last that has opened by then; failing that, the nearest.
    [[nodiscard]] Window window_from(int visit, double time) const;
    [[nodiscard]] Window window_until(int visit, double time) const;

    struct Listed {
        double release = 0;  ///< of the first trip's orders
        double service = 0;
        double closed = 0;  ///< the legs with no road
    };
    /// Puts the route into `calls_`.
    Listed list_calls(const Vehicle& vehicle, std::span<const int> visits) const;
    [[nodiscard]] Scheduler::Outcome time(const Vehicle& vehicle, std::span<const int> visits, double not_before,
                                          Times* times) const;
    void take_outcome(const Scheduler::Outcome& outcome, Figures& figures) const;
    [[nodiscard]] Scheduler::Outcome recall(const Vehicle& vehicle, std::span<const int> visits,
                                            double not_before) const;

    const Instance& instance_;
    mutable Scheduler scheduler_;
    mutable Lateness lateness_;
    mutable std::vector<Call> calls_;
    Call blank_call_;  ///< far quicker to copy than a new one is to clear
    mutable std::vector<std::pair<std::uint64_t, Scheduler::Outcome>> known_;  ///< by a hash of the route
};

}  // namespace evenroute::search
