#pragma once

#include <span>
#include <vector>

#include "schedule/departures.hpp"
#include "schedule/least_waiting.hpp"
#include "schedule/sketch.hpp"
#include "schedule/sweep.hpp"

namespace evenroute {

/// Chooses a route's departure, windows and breaks: the cheapest if breaks were paid, then the shortest day, then the
/// least rest, then the earliest. The search prices routes by it. The checker takes its times as a proposal, and
/// tests them.
///
/// A rough sweep finds a good timetable at once. An exact one then looks only at what could beat it, which is mostly
/// nothing. Where legs change with the hour, a few departures are tried, each with the legs that it leads to.
class Scheduler {
public:
    struct Outcome {
        Timing timing;  ///< the duration includes the breaks, and the time warp any that are overdue
        double resting = 0;
        double late_cost = 0;
        double service = 0;  ///< for the caller to fill in
        double delay = 0;    ///< the driving beyond the least that the legs take
    };

    /// The last call is the end of the route.
    Outcome plan(const ResolvedDriver& driver, const DriverState& state, std::span<const Call> calls, bool paid_waiting,
                 Times* times = nullptr);

    /// A quick test, where waiting is paid. If it says no, `plan` has no timetable that is on time with less workload.
    bool may_work_less(const ResolvedDriver& driver, std::span<const Call> calls, double workload);

    /// Leaves the exact sweep out. That is far quicker, and seldom worse.
    bool rough = false;
    /// Where no times are asked for, a `Sketch` stands in for all sweeps. That is quicker again, and proves nothing.
    bool sketches = false;

private:
    /// A timetable from one departure, with legs that change with the hour.
    struct Attempt {
        Outcome outcome;
        Times times;
        schedule::Goal::Rank rank{unlimited};
    };

    // scheduler_hours.cpp
    Outcome plan_by_the_hour(const ResolvedDriver& driver, const DriverState& state, std::span<const Call> calls,
                             bool paid_waiting, Times* times);
    Outcome plan_roughly(const ResolvedDriver& driver, const DriverState& state, std::span<const Call> calls,
                         bool paid_waiting, double departure);
    Attempt best_attempt(const ResolvedDriver& driver, const DriverState& state, std::span<const Call> calls,
                         bool paid_waiting);
    void move_breaks_into_traffic(const ResolvedDriver& driver, const DriverState& state, std::span<const Call> calls,
                                  bool paid_waiting, Attempt& best);
    Attempt settle_legs(const ResolvedDriver& driver, DriverState state, std::span<const Call> calls, bool paid_waiting,
                        double departure);
    /// Puts the calls into `steady_calls_`, with the legs of that departure and no breaks.
    void freeze_legs(std::span<const Call> calls, double departure);

    // scheduler.cpp
    Outcome plan_steady(const ResolvedDriver& driver, const DriverState& state, std::span<const Call> calls,
                        bool paid_waiting, Times* times);
    [[nodiscard]] Timing timing_without_choices(double departure) const;
    [[nodiscard]] bool owes_break(const Timing& timing) const;
    void sweep_from(double departure, schedule::Lenience lenience, schedule::Incumbents& incumbents);
    void place_breaks(const DriverState& state, schedule::Sweep::Settings settings, const Timing& unbroken,
                      schedule::Incumbents& incumbents);
    void sweep_exactly(const DriverState& state, schedule::Sweep::Settings settings, schedule::Incumbents& incumbents);
    [[nodiscard]] double rest_wanted_by(const schedule::Candidate& candidate) const;
    void try_lateness(schedule::Incumbents& incumbents);
    void list_later_departures(const schedule::Candidate& best);
    [[nodiscard]] Times times_of(const schedule::Candidate& candidate) const;

    const ResolvedDriver* driver_ = nullptr;
    DriverState state_;
    std::span<const Call> calls_;
    bool paid_waiting_ = false;
    bool records_ = false;
    std::optional<double> usual_departure_;  ///< with no breaks, and no lateness by choice
    schedule::Goal goal_;
    schedule::BreakRules rules_;
    schedule::BreakRules no_rules_;
    schedule::Sweep sweep_;
    schedule::Sketch sketch_;
    schedule::LeastWaiting least_waiting_;
    std::vector<double> departures_;
    schedule::Departures hourly_;
    std::vector<Call> steady_calls_;
};

}  // namespace evenroute
