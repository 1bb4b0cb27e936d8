#include "schedule/scheduler.hpp"

#include "schedule/times.hpp"

namespace evenroute {

using schedule::beyond;
using schedule::Candidate;
using schedule::Incumbents;
using schedule::Lenience;
using schedule::slack;

namespace {

constexpr int most_rough_labels = 4;
/// Nearly all routes need fewer.
constexpr int usual_labels = 16;
constexpr int most_labels = 1024;

/// In comparisons of labels. A long route with many windows and hours of waiting could take seconds, mostly to save a
/// few minutes of rest, so it gets some milliseconds. On a short one this never binds.
long most_work(std::span<const Call> calls, bool breaks_a_rule) {
    double windows = 0;
    for (const Call& call : calls) windows += count_of(call.windows());
    const double shortness = std::clamp(128 / windows, 1.0, 8.0);
    return std::lround((breaks_a_rule ? 2e6 : 2e5) * std::pow(shortness, 4));
}

/// The most rest in a timetable with that workload, of which every break is needed. A rule may need two breaks in
/// each of its spells, where a long service lies between them.
double most_rest(const ResolvedDriver& driver, double workload, double driving) {
    const auto needed_in = [&](double span) {
        double rest = 0;
        for (const Break& rule : driver.breaks) {
            const double spells = std::floor(span / rule.after_work) + std::floor(driving / rule.after_driving);
            const bool is_owed_once = rule.window || span > rule.above_work;
            const bool may_fill_waiting = workload + rule.duration > driver.max_day;
            rest += rule.duration * (2 * spells + (is_owed_once ? 1 : 0) + (may_fill_waiting ? 2 : 0));
        }
        return rest;
    };
    // More rest makes a longer day, which may need more rest. So this comes down from far too much.
    double rest = 10 * std::max(workload, minutes_a_day);
    if (needed_in(workload + rest) > rest) return unlimited;
    while (needed_in(workload + rest) < rest) rest = needed_in(workload + rest);
    return rest;
}

}  // namespace

bool Scheduler::may_work_less(const ResolvedDriver& driver, std::span<const Call> calls, double workload) {
    double driving = 0;
    double busy = driver.before_route;
    for (const Call& call : calls) {
        driving += call.leg;
        busy += call.leg + call.service;
    }
    if (!driver.fixed_breaks.empty()) return true;
    const double most_waiting = workload - busy + most_rest(driver, workload, driving) + tolerance;
    return least_waiting_.of(calls, {driver.shift.from, unlimited}, driver.before_route, most_waiting).has_value();
}

Scheduler::Outcome Scheduler::plan(const ResolvedDriver& driver, const DriverState& state, std::span<const Call> calls,
                                   bool paid_waiting, Times* times) {
    const bool varies = std::ranges::any_of(calls, [](const Call& call) { return call.hourly.varies(); });
    return varies ? plan_by_the_hour(driver, state, calls, paid_waiting, times)
                  : plan_steady(driver, state, calls, paid_waiting, times);
}

Scheduler::Outcome Scheduler::plan_steady(const ResolvedDriver& driver, const DriverState& state,
                                          std::span<const Call> calls, bool paid_waiting, Times* times) {
    if (sketches && times == nullptr) {
        if (const auto day = sketch_.of(driver, state, calls, paid_waiting))
            return {day->timing, day->resting, day->late_cost};
    }
    driver_ = &driver;
    state_ = state;
    calls_ = calls;
    paid_waiting_ = paid_waiting;
    records_ = times != nullptr;
    const bool has_choices = std::ranges::any_of(calls, [](const Call& call) { return call.choices.size() > 1; });
    std::optional<Timing> unbroken;
    if (!may_be_late(calls) && driver.fixed_breaks.empty()) {
        unbroken = has_choices ? least_waiting_.of(calls, state.leaving, driver.before_route)
                               : timing_without_choices(state.leaving.from);
        if (unbroken && !owes_break(*unbroken) && !records_) return {*unbroken};
    }
    goal_ = {driver, paid_waiting};
    rules_.assign(driver, state);
    sweep_.begin(driver, calls, goal_);
    usual_departure_.reset();
    Incumbents incumbents;
    if (unbroken && owes_break(*unbroken)) {
        place_breaks(state, {.records = records_}, *unbroken, incumbents);
    } else {
        sweep_from(state.leaving.from, Lenience::none, incumbents);
    }
    if (may_be_late(calls)) try_lateness(incumbents);
    const Candidate& best = incumbents.best(goal_);
    if (times != nullptr) *times = times_of(best);
    return {best.timing, best.totals.resting, best.totals.late_cost};
}

Timing Scheduler::timing_without_choices(double departure) const {
    const double latest = state_.leaving.to;
    Timing timing = serving(driver_->before_route, {std::min(departure, latest), latest});
    timing.time_warp = beyond(departure, latest);
    for (const Call& call : calls_) timing = join(timing, call.leg, serving(call.service, call.windows().front()));
    return timing;
}

bool Scheduler::owes_break(const Timing& timing) const {
    const double span = timing.duration + timing.time_warp + timing.waiting();
    return std::ranges::any_of(driver_->breaks, [&](const Break& rule) {
        if (rule.window)
            return beyond(timing.finish, rule.window->to) > 0 &&
                   beyond(rule.window->from + rule.duration, timing.departure()) > 0;
        const double elapsed = state_.clock(&rule - driver_->breaks.data()).elapsed;
        if (!limited(rule.after_driving))
            return beyond(elapsed + span, rule.after_work) + beyond(span, rule.above_work) > 0;
        double driving = elapsed;
        for (const Call& call : calls_) driving += call.leg;
        return beyond(driving, rule.after_driving) > 0;
    });
}

/// First with no breaks. If that owes none, no timetable with breaks is better.
void Scheduler::sweep_from(double departure, Lenience lenience, Incumbents& incumbents) {
    DriverState state = state_;
    state.leaving.from = departure;
    const bool has_fixed = !rules_.fixed.empty();
    const schedule::Sweep::Settings settings{.rules = has_fixed ? &rules_ : &no_rules_,
                                             .most_labels = rough && !has_fixed ? most_rough_labels : most_labels,
                                             .lenience = lenience,
                                             .records = records_ || lenience == Lenience::everywhere};
    Incumbents unbroken;
    sweep_.run(state, settings, unbroken);
    const Candidate& usual =
        unbroken.late.excess() < unbroken.punctual.excess() - slack ? unbroken.late : unbroken.punctual;
    if (!usual_departure_) usual_departure_ = usual.timing.departure();
    bool owes = false;
    for (const Candidate* candidate : {&unbroken.punctual, &unbroken.late}) {
        if (!limited(candidate->excess())) continue;
        if (owes_break(candidate->timing)) {
            owes = true;
        } else {
            incumbents.offer(*candidate, candidate == &unbroken.late);
        }
    }
    if (owes) place_breaks(state, settings, usual.timing, incumbents);
}

void Scheduler::place_breaks(const DriverState& state, schedule::Sweep::Settings settings, const Timing& unbroken,
                             Incumbents& incumbents) {
    if (!usual_departure_) usual_departure_ = unbroken.departure();
    settings.rules = &rules_;
    settings.usual_departure = usual_departure_.value_or(0);
    settings.most_labels = most_rough_labels;
    for (const Break& rule : rules_.totals) {
        if (unbroken.duration + unbroken.waiting() > rule.above_work)
            settings.wanted_rest = std::max(settings.wanted_rest, rule.duration);
    }
    // A few labels can't follow many windows, so they first keep near the departure that is best with no breaks.
    const bool has_many_windows =
        std::ranges::any_of(calls_, [](const Call& call) { return count_of(call.choices) > most_rough_labels; });
    const bool keeps_near = has_many_windows && unbroken.time_warp <= slack;
    if (keeps_near) {
        DriverState near = state;
        near.leaving = {std::max(state.leaving.from, unbroken.departure() - rules_.all_durations),
                        std::max(state.leaving.from, std::min(state.leaving.to, unbroken.start))};
        sweep_.run(near, settings, incumbents);
    }
    if (!keeps_near || incumbents.best(goal_).excess() > 0) sweep_.run(state, settings, incumbents);
    // Breaks mend no lateness.
    if (rough || unbroken.time_warp > slack) return;
    settings.wanted_rest = rest_wanted_by(incumbents.best(goal_));
    sweep_exactly(state, settings, incumbents);
    if (const double more = rest_wanted_by(incumbents.best(goal_)); more > settings.wanted_rest) {
        settings.wanted_rest = more;
        sweep_exactly(state, settings, incumbents);
    }
}

/// Where the usual labels are too few, they still find a timetable that rules most others out.
void Scheduler::sweep_exactly(const DriverState& state, schedule::Sweep::Settings settings, Incumbents& incumbents) {
    settings.exact = true;
    settings.most_labels = usual_labels;
    if (sweep_.run(state, settings, incumbents)) return;
    settings.most_labels = most_labels;
    settings.most_work = most_work(calls_, incumbents.best(goal_).excess() > 0);
    sweep_.run(state, settings, incumbents);
}

/// More rest than the clocks ask for can be owed for a long day, or use up waiting that makes the workload too high.
double Scheduler::rest_wanted_by(const Candidate& candidate) const {
    const schedule::Totals& totals = candidate.totals;
    double wanted = 0;
    for (const Break& rule : rules_.totals) {
        if (candidate.excess() > 0 || totals.span + totals.dodged > rule.above_work)
            wanted = std::max(wanted, rule.duration);
    }
    // But no wait is filled with breaks: each rule may serve for that once.
    const double too_much = beyond(goal_.workload(totals), driver_->max_day);
    if (too_much > 0 && too_much <= std::min(rules_.all_durations, candidate.timing.waiting()) && totals.time_warp == 0)
        wanted = std::max(wanted, totals.resting + too_much);
    return wanted;
}

/// So far each service is late only if it must be. To be later may save waiting, or make room for a break.
void Scheduler::try_lateness(Incumbents& incumbents) {
    const Candidate first = incumbents.best(goal_);
    const bool waits = paid_waiting_ && first.totals.span > first.totals.busy + slack;
    if (!waits && first.excess() == 0) return;
    const bool some_is_free =
        std::ranges::any_of(calls_, [](const Call& call) { return call.max_late > 0 && call.late_cost == 0; });
    const Lenience lenience = some_is_free ? Lenience::where_free : Lenience::none;
    if (some_is_free) sweep_from(state_.leaving.from, lenience, incumbents);
    if (rough) return;
    list_later_departures(incumbents.best(goal_));
    for (const double departure : departures_) sweep_from(departure, lenience, incumbents);
    if (incumbents.best(goal_).excess() == 0 || rules_.lengths.empty()) return;

    Incumbents lenient;
    sweep_from(state_.leaving.from, Lenience::everywhere, lenient);
    Candidate last_resort = lenient.best(goal_);
    if (last_resort.excess() > 0) return;
    // Only its times tell how late it is.
    const Times times = times_of(last_resort);
    last_resort.totals.late_cost = 0;
    for (std::size_t i = 0; i < calls_.size(); ++i) {
        double late = 0;
        for (const Window& window : calls_[i].windows()) {
            if (times.starts[i] >= window.from - slack) late = beyond(times.starts[i], window.to);
        }
        last_resort.totals.late_cost += calls_[i].late_cost * late / 60;
    }
    last_resort.rank = goal_.rank(last_resort.totals);
    incumbents.offer(last_resort, true);
}

/// Where the price of a later departure bends: at the edge of a window, or of a rate of pay.
void Scheduler::list_later_departures(const Candidate& best) {
    departures_.clear();
    const double departure = best.timing.departure();
    const double waiting = best.timing.waiting();
    const double wage = paid_waiting_ ? driver_->hourly_rate + driver_->overtime_premium : 0;
    const auto may_pay = [&](const Call& call) {
        return call.max_late > 0 && call.late_cost > 0 && (best.excess() > 0 || call.late_cost < wage);
    };
    if (waiting <= slack || std::ranges::none_of(calls_, may_pay)) return;
    const auto add = [&](double time) {
        if (time > departure + slack && time <= std::min(departure + waiting, state_.leaving.to))
            departures_.push_back(time);
    };
    const double span = best.totals.span;
    for (const double gain : {waiting, best.excess(), span - driver_->min_paid_day, span - driver_->overtime_after})
        add(departure + gain);
    add(state_.leaving.to);
    double offset = driver_->before_route;
    for (const Call& call : calls_) {
        offset += call.leg;
        for (const Window& window : call.windows()) {
            add(window.to - offset);
            add(window.to + call.max_late - offset);
        }
        offset += call.service;
    }
    sort_unique(departures_);
}

Times Scheduler::times_of(const Candidate& candidate) const {
    std::vector<schedule::Step> steps = sweep_.steps_to(candidate.step);
    const Window leaving = steps.front().hours;
    steps.erase(steps.begin());
    // Time warp may have moved it back.
    const double departure = std::max(std::min(leaving.from, leaving.to), candidate.timing.departure());
    return schedule::times_of(std::move(steps), calls_, rules_, departure, driver_->before_route);
}

}  // namespace evenroute
