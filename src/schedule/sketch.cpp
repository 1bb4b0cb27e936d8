// The sketch's departure and windows.

#include "schedule/sketch.hpp"

namespace evenroute::schedule {

std::optional<Sketch::Day> Sketch::of(const ResolvedDriver& driver, const DriverState& state,
                                      std::span<const Call> calls, bool paid_waiting) {
    driver_ = &driver;
    state_ = state;
    calls_ = calls;
    wage_ = paid_waiting ? driver.hourly_rate : 0;
    if (!driver.fixed_breaks.empty()) {
        if (!driver.breaks.empty()) return std::nullopt;
        state_.leaving.to = std::min(state.leaving.from, state.leaving.to);
        const Drive unbroken = look_ahead(state.leaving.from);
        if (unbroken.time_warp > 0) return day_of(unbroken);
        const std::optional<Drive> drive = drive_with_fixed_breaks();
        return drive ? std::optional(day_of(*drive)) : std::nullopt;
    }
    const Drive unbroken = best_unbroken();
    Drive best = unbroken;
    if (!driver.breaks.empty()) {
        best = drive_with_breaks(unbroken.best_departure());
        // If the breaks made a stop late, an earlier departure may make room for them.
        for (const double departure : {unbroken.best_departure() - best.resting, state.leaving.from}) {
            const bool is_harmed = best.time_warp > unbroken.time_warp || best.late_cost > unbroken.late_cost ||
                                   best.waiting > unbroken.waiting + slack;
            if (!is_harmed || best.departure <= state.leaving.from) break;
            const Drive earlier = drive_with_breaks(std::max(departure, state.leaving.from));
            if (is_better(earlier, best)) best = earlier;
        }
    }
    return day_of(best);
}

Sketch::Day Sketch::day_of(const Drive& drive) {
    const double waiting = drive.waiting - (drive.best_departure() - drive.departure);
    return {
        {drive.span() - waiting, drive.clock, drive.best_departure(), drive.time_warp}, drive.resting, drive.late_cost};
}

bool Sketch::is_better(const Drive& first, const Drive& second) const {
    if (std::abs(first.time_warp - second.time_warp) > slack) return first.time_warp < second.time_warp;
    const double shorter = second.span() - first.span();
    const double saving = second.late_cost - first.late_cost + wage_ * shorter / 60;
    return saving > slack || (saving > -slack && shorter > slack);
}

Sketch::Drive Sketch::set_out(double departure) const {
    const double latest = state_.leaving.to;
    const double leaves = std::min(departure, latest);
    return {.departure = leaves,
            .clock = leaves + driver_->before_route,
            .room = latest - leaves,
            .time_warp = beyond(departure, latest)};
}

Sketch::Drive Sketch::drive_unbroken(double departure) const {
    Drive drive = set_out(departure);
    for (const Call& call : calls_) serve(drive, call, call.leg);
    return drive;
}

/// While there is waiting, it tries the next departure that changes a window.
Sketch::Drive Sketch::best_unbroken() {
    constexpr int most_departures = 6;
    const Drive first = look_ahead(state_.leaving.from);
    const auto has_choice = [](const Call& call) { return call.choices.size() > 1; };
    if (first.waiting <= first.room + slack || std::ranges::none_of(calls_, has_choice)) return first;
    Drive best = first;
    Drive last = best;
    for (int tries = 1; tries < most_departures && last.time_warp == 0 && best.waiting > best.room + slack; ++tries) {
        const double least_gain = std::max(last.room + 1, last.waiting - (best.waiting - best.room));
        if (last.departure + least_gain > state_.leaving.to) break;
        last = drive_unbroken(last.departure + least_gain);
        if (is_better(last, best)) best = last;
    }
    return best.departure == first.departure ? first : look_ahead(best.departure);
}

Sketch::Drive Sketch::look_ahead(double departure) {
    ahead_.resize(calls_.size());
    Drive drive = set_out(departure);
    double driven = 0;
    for (std::size_t i = 0; i < calls_.size(); ++i) {
        driven += calls_[i].leg;
        ahead_[i] = {serve(drive, calls_[i], calls_[i].leg), calls_[i].service, driven};
    }
    for (std::size_t i = calls_.size() - 1; i > 0; --i) {
        const double between = calls_[i - 1].service + calls_[i].leg;
        ahead_[i - 1].latest = std::min(ahead_[i - 1].latest, ahead_[i].latest - between);
        ahead_[i - 1].busy = between + ahead_[i].busy;
    }
    unbroken_finish_ = drive.clock;
    return drive;
}

}  // namespace evenroute::schedule
