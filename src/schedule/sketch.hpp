#pragma once

#include <array>
#include <optional>

#include "schedule/call.hpp"
#include "schedule/driver_state.hpp"
#include "schedule/label.hpp"

namespace evenroute::schedule {

/// A timetable by rule of thumb, for ranking the many routes that the search only tries. It drives the route a few
/// times from likely departures, and takes each break where it first does no harm, or else where it must. That is
/// mostly the best timetable, in a small part of a sweep's time.
class Sketch {
public:
    struct Day {
        Timing timing;
        double resting = 0;
        double late_cost = 0;
    };

    /// Nothing where the driver has fixed breaks that it finds no place for, or other breaks beside them.
    std::optional<Day> of(const ResolvedDriver& driver, const DriverState& state, std::span<const Call> calls,
                          bool paid_waiting);

private:
    /// One drive along the route.
    struct Drive {
        double departure = 0;
        double clock = 0;  ///< when the driver is next free
        double room = 0;   ///< by how much the departure could be put off, with every window kept
        double waiting = 0;
        double resting = 0;
        double late_cost = 0;
        double time_warp = 0;

        [[nodiscard]] double best_departure() const { return departure + std::clamp(room, 0.0, waiting); }
        [[nodiscard]] double span() const { return clock - best_departure(); }
    };

    /// What lies ahead of a call, in the best drive with no breaks.
    struct Ahead {
        double latest = 0;  ///< start that makes no stop later than it is
        double busy = 0;    ///< from its start to the finish
        double driven = 0;  ///< up to it
    };

    /// The present leg, as far as breaks on it have left it.
    struct Leg {
        int call = 0;
        double left = 0;
    };

    [[nodiscard]] bool is_better(const Drive& first, const Drive& second) const;
    [[nodiscard]] static Day day_of(const Drive& drive);
    [[nodiscard]] Drive set_out(double departure) const;
    /// The first that is open, or one that has just closed if to be late costs less than to wait for the next.
    [[nodiscard]] Window window_at(const Call& call, double arrival) const;
    /// Returns the latest start that would be no later than this one is.
    double serve(Drive& drive, const Call& call, double leg) const;
    [[nodiscard]] Drive drive_unbroken(double departure) const;
    /// The same, and it fills `ahead_`.
    Drive look_ahead(double departure);
    Drive best_unbroken();

    // sketch_breaks.cpp
    Drive drive_with_breaks(double departure);
    [[nodiscard]] std::optional<Drive> drive_with_fixed_breaks() const;
    /// The latest start of the rule's break. It is `unlimited` if the route can end without one.
    [[nodiscard]] double deadline(int rule, const Drive& drive, const Leg& leg) const;
    [[nodiscard]] bool is_settled_by(int rule, Window pause, const Drive& drive, const Leg& leg) const;
    /// Returns whether it took one.
    bool try_break(Drive& drive, Leg& leg);
    void take_break(Window pause, Drive& drive, Leg& leg);
    [[nodiscard]] double finish_from(double arrival, int call) const {
        return std::max(arrival + ahead_[call].busy, unbroken_finish_);
    }

    const ResolvedDriver* driver_ = nullptr;
    DriverState state_;
    std::span<const Call> calls_;
    double wage_ = 0;  ///< of an hour's waiting
    std::vector<Ahead> ahead_;
    double unbroken_finish_ = 0;
    /// For each rule: the time or the driving at which its last break ended, or `unlimited` once it asks for no more.
    std::array<double, limits::breaks> restarts_{};
    unsigned from_departure_ = 0;  ///< a bit for each rule that has had no break yet
};

inline Window Sketch::window_at(const Call& call, double arrival) const {
    const std::span<const Window> windows = call.windows();
    for (std::size_t i = 0; i + 1 < windows.size(); ++i) {
        const double late = beyond(arrival, windows[i].to);
        if (late <= call.max_late && late * call.late_cost <= wage_ * std::max(0.0, windows[i + 1].from - arrival))
            return windows[i];
    }
    return windows.back();
}

[[gnu::always_inline]] inline double Sketch::serve(Drive& drive, const Call& call, double leg) const {
    double arrival = drive.clock + leg;
    const Window window = window_at(call, arrival);
    double close = window.to + (call.late_cost == 0 ? call.max_late : 0);
    if (arrival > close + slack) [[unlikely]] {
        const double late = std::min(arrival - window.to, call.max_late);
        close = window.to + late;
        drive.late_cost += call.late_cost * late / 60;
        drive.time_warp += beyond(arrival, close);
        arrival = close;
    }
    const double start = std::max(arrival, window.from);
    drive.room = std::min(drive.room, drive.waiting + (close - arrival));
    drive.waiting += start - arrival;
    drive.clock = start + call.service;
    return close;
}

}  // namespace evenroute::schedule
