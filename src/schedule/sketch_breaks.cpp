// The sketch's breaks.

#include "schedule/sketch.hpp"

namespace evenroute::schedule {

Sketch::Drive Sketch::drive_with_breaks(double departure) {
    constexpr int most_on_a_leg = 8;
    Drive drive = set_out(departure);
    const std::vector<Break>& rules = driver_->breaks;
    from_departure_ = ~0U;
    for (std::size_t i = 0; i < rules.size(); ++i) {
        const Break& rule = rules[i];
        const bool is_over = rule.window && beyond(rule.window->from + rule.duration, drive.departure) == 0;
        restarts_[i] = is_over || limited(rule.above_work) ? unlimited : -state_.clock(i).elapsed;
    }
    // Before this, no break is due, and none can serve its window.
    double too_early = unlimited;
    for (const Break& rule : rules) too_early = std::min(too_early, rule.window ? rule.window->from : -unlimited);
    const auto is_done = [&] {
        return std::none_of(restarts_.begin(), restarts_.begin() + count_of(rules),
                            [](double at) { return limited(at); });
    };
    for (int call = 0; call < count_of(calls_); ++call) {
        Leg leg{call, calls_[call].leg};
        Drive unbroken = drive;
        serve(unbroken, calls_[call], leg.left);
        int breaks = 0;
        while (unbroken.clock > too_early && breaks < most_on_a_leg && try_break(drive, leg)) ++breaks;
        if (breaks == 0) {
            drive = unbroken;
            continue;
        }
        serve(drive, calls_[call], leg.left);
        if (is_done()) too_early = unlimited;
    }
    for (const Break& rule : rules) {
        const double lacking = beyond(rule.duration, drive.resting);
        if (lacking == 0 || beyond(drive.span() - drive.resting, rule.above_work) == 0) continue;
        drive.resting += lacking;
        drive.clock += lacking;
    }
    return drive;
}

std::optional<Sketch::Drive> Sketch::drive_with_fixed_breaks() const {
    const std::vector<FixedBreak>& breaks = driver_->fixed_breaks;
    Drive drive = set_out(state_.leaving.from);
    std::size_t taken = 0;
    for (const Call& call : calls_) {
        double left = call.leg;
        for (; taken < breaks.size(); ++taken) {
            const FixedBreak& rule = breaks[taken];
            const auto window =
                std::ranges::find_if(rule.windows, [&](Window one) { return beyond(drive.clock, one.to) == 0; });
            if (window == rule.windows.end()) return std::nullopt;
            const double arrival = drive.clock + left;
            const double begins = std::max(arrival, window_at(call, arrival).from);
            const double start = std::max(drive.clock, window->from);
            const double ready = std::max(arrival, start) + rule.duration;
            const bool is_due = &call == &calls_.back() || beyond(begins + call.service, rule.windows.back().to) > 0;
            const bool is_harmless =
                ready <= std::max(arrival + rule.duration, begins) && ready <= ahead_[&call - calls_.data()].latest;
            const bool is_barred = (call.barred >> taken & 1U) != 0;
            if (is_barred && is_due) return std::nullopt;
            if (is_barred || !(is_due || is_harmless)) break;
            const double driving = std::min(left, start - drive.clock);
            left -= driving;
            drive.waiting += start - drive.clock - driving;
            drive.resting += rule.duration;
            drive.clock = start + rule.duration;
        }
        serve(drive, call, left);
    }
    return drive.time_warp == 0 ? std::optional(drive) : std::nullopt;
}

inline double Sketch::deadline(int rule, const Drive& drive, const Leg& leg) const {
    const double restart = restarts_[rule];
    if (!limited(restart)) return unlimited;
    const Break& given = driver_->breaks[rule];
    if (limited(given.after_driving)) {
        const double due_at = restart + given.after_driving;
        if (beyond(ahead_.back().driven, due_at) == 0) return unlimited;
        const double spare = due_at - ahead_[leg.call].driven;
        // On a later leg, its time can't be told yet.
        return spare > -slack ? limits::magnitude : drive.clock + leg.left + spare;
    }
    const double since = (from_departure_ >> rule & 1U) != 0 ? drive.best_departure() : 0;
    const double due = given.window ? given.window->to : since + restart + given.after_work;
    return beyond(finish_from(drive.clock + leg.left, leg.call), due) > 0 ? due : unlimited;
}

/// Whether the rule asks for no more after that pause.
inline bool Sketch::is_settled_by(int rule, Window pause, const Drive& drive, const Leg& leg) const {
    const Break& given = driver_->breaks[rule];
    if (given.window) return beyond(given.window->from + given.duration, pause.to) == 0;
    const double left = std::max(0.0, drive.clock + leg.left - pause.from);
    if (limited(given.after_driving))
        return beyond(left + ahead_.back().driven - ahead_[leg.call].driven, given.after_driving) == 0;
    return beyond(finish_from(pause.to + left, leg.call) - pause.to, given.after_work) == 0;
}

inline bool Sketch::try_break(Drive& drive, Leg& leg) {
    const std::vector<Break>& rules = driver_->breaks;
    std::array<double, limits::breaks> deadlines;  // NOLINT(*-member-init): filled before it is read
    double first = unlimited;
    double longest = 0;
    for (int i = 0; i < count_of(rules); ++i) {
        deadlines[i] = deadline(i, drive, leg);
        first = std::min(first, deadlines[i]);
        if (limited(deadlines[i])) longest = std::max(longest, rules[i].duration);
    }
    if (!limited(first)) return false;

    const Call& call = calls_[leg.call];
    const double arrival = drive.clock + leg.left;
    const double begins = std::max(arrival, window_at(call, arrival).from);
    const double ends = begins + call.service;
    const bool is_due = beyond(ends, first) > 0;
    if (!is_due && beyond(arrival + longest, ahead_[leg.call].latest) > 0) return false;

    // As late as costs nothing, so that it lasts as long as it can.
    double start = std::min(first, std::max(arrival, begins - longest));
    double length = 0;
    for (int i = 0; i < count_of(rules); ++i) {
        if (!limited(deadlines[i])) continue;
        const bool is_wanted = beyond(ends, deadlines[i]) > 0 || is_settled_by(i, {start, start + longest}, drive, leg);
        if (!is_wanted && !is_due) return false;
        if (is_wanted) length = std::max(length, rules[i].duration);
    }
    for (int i = 0; i < count_of(rules); ++i) {
        const std::optional<Window>& window = rules[i].window;
        if (window && deadlines[i] == first) start = std::max(start, window->from + rules[i].duration - length);
    }
    drive.time_warp += beyond(drive.clock, first);
    start = std::max(start, drive.clock);
    take_break({start, start + length}, drive, leg);
    return true;
}

void Sketch::take_break(Window pause, Drive& drive, Leg& leg) {
    const double driving = std::min(leg.left, pause.from - drive.clock);
    const double length = pause.to - pause.from;
    const Leg whole = leg;
    leg.left -= driving;
    for (int i = 0; i < count_of(driver_->breaks); ++i) {
        const Break& rule = driver_->breaks[i];
        if (!limited(restarts_[i]) || rule.duration > length + slack) continue;
        if (rule.window && beyond(rule.window->from + rule.duration, pause.to) > 0) continue;
        if (rule.window) drive.room = std::min(drive.room, drive.waiting + beyond(rule.window->to, drive.clock));
        from_departure_ &= ~(1U << i);
        restarts_[i] = is_settled_by(i, pause, drive, whole) ? unlimited
                       : limited(rule.after_driving)         ? ahead_[leg.call].driven - leg.left
                                                             : pause.to;
    }
    drive.waiting += pause.from - drive.clock - driving;
    drive.resting += length;
    drive.clock = pause.to;
}

}  // namespace evenroute::schedule
