#include "search/route/evaluator.hpp"

#include <bit>

namespace evenroute::search {
namespace {

/// Whether a route's summaries show that it is on time and over before any break is due, and so are its timetable.
bool is_too_short_for_breaks(const Instance& instance, const ResolvedDriver& driver, const Figures& route) {
    if (!instance.only_breaks_need_timetables || route.choices > 0 || route.timing.time_warp > 0) return false;
    if (driver.is_under_way || !driver.fixed_breaks.empty()) return false;
    const double span = route.timing.duration + route.timing.waiting();
    return std::ranges::all_of(driver.breaks, [&](const Break& rule) {
        return !rule.window && span <= std::min(rule.after_work, rule.above_work) && route.travel <= rule.after_driving;
    });
}

}  // namespace

Window Evaluator::window_from(int visit, double time) const {
    const std::span<const Window> windows = instance_.windows(visit);
    return *std::find_if(windows.begin(), windows.end() - 1, [&](Window w) { return time <= w.to + method_tolerance; });
}

Window Evaluator::window_until(int visit, double time) const {
    const std::span<const Window> windows = instance_.windows(visit);
    return *std::find_if(windows.rbegin(), windows.rend() - 1,
                         [&](Window w) { return time >= w.from - method_tolerance; });
}

Evaluator::Listed Evaluator::list_calls(const Vehicle& vehicle, std::span<const int> visits) const {
    calls_.clear();
    const Site* here = &vehicle.start;
    double closed = 0;
    // Every route has a stop, and a reload has no day of its own.
    int day = 0;
    for (const int visit : instance_.hourly ? visits : std::span<const int>())
        day = std::max(day, instance_.visits[visit].day);
    const auto drive_to = [&](const Site& there) {
        const Site& from = *std::exchange(here, &there);
        const double leg = instance_.travel(vehicle, from, there);
        if (leg >= instance_.geography.no_road) {
            closed += leg;
            return;
        }
        calls_.back().leg = leg;
        if (instance_.hourly) calls_.back().hourly = vehicle.hours.leg(day, from.location, there.location, leg);
    };
    double release = 0;
    double service = 0;
    int trip_start = none;
    for (const int visit : visits) {
        const VisitExtras& extra = instance_.visit_extras[visit];
        if (instance_.is_reload(visit)) trip_start = count_of(calls_);
        const double on_site = instance_.has_site_times
                                   ? instance_.model.time_on_site(*vehicle.driver, extra.order, here->location)
                                   : instance_.visits[visit].service;
        service += on_site;
        // Filled in place: to copy a call that was only just written stalls the processor.
        Call& call = calls_.emplace_back(blank_call_);
        call.service = on_site;
        call.choices = extra.windows;
        call.max_late = extra.max_late;
        call.late_cost = extra.late_cost;
        drive_to(instance_.sites[visit]);
        double& opens = trip_start == none ? release : calls_[trip_start].hours.from;
        opens = std::max(opens, extra.ready - (trip_start == none ? 0 : calls_[trip_start].service));
    }
    calls_.push_back(last_call(*vehicle.driver));
    drive_to(vehicle.end);
    cargo.bar_breaks(vehicle, visits, calls_);
    return {release, service, closed};
}

bool Evaluator::may_work_less(const Vehicle& vehicle, std::span<const int> visits, double workload) const {
    if (!instance_.paid_waiting || !instance_.several_windows) return true;
    list_calls(vehicle, visits);
    return scheduler_.may_work_less(*vehicle.driver, calls_, workload);
}

Scheduler::Outcome Evaluator::time(const Vehicle& vehicle, std::span<const int> visits, double not_before,
                                   Times* times) const {
    const auto [release, service, closed] = list_calls(vehicle, visits);
    Scheduler::Outcome outcome =
        scheduler_.plan(*vehicle.driver, {departures(vehicle, not_before, release), vehicle.driver->break_clocks},
                        calls_, !instance_.model.rules.unpaid_waiting, times);
    outcome.timing.time_warp += closed;
    outcome.service = service;
    return outcome;
}

/// Annealing builds the same routes again and again, and breaks are dear to place.
Scheduler::Outcome Evaluator::recall(const Vehicle& vehicle, std::span<const int> visits, double not_before) const {
    constexpr std::size_t slots = 1U << 14U;
    const std::uint64_t key =
        instance_.fingerprint(2 * vehicle.schedule + (scheduler_.rough ? 1 : 0), not_before, visits);
    known_.resize(slots);
    auto& [known_key, outcome] = known_[key % slots];
    if (std::exchange(known_key, key) != key) outcome = time(vehicle, visits, not_before, nullptr);
    return outcome;
}

void Evaluator::measure(Tally& tally, const Vehicle& vehicle, std::span<const int> visits) const {
    if (!instance_.measures_distance) return;
    tally.distance = tally.tolls = 0;
    int here = vehicle.start.location;
    for (const int visit : visits) {
        const int there = instance_.sites[visit].location;
        measure_leg(tally, vehicle, std::exchange(here, there), there);
    }
    if (!visits.empty()) measure_leg(tally, vehicle, here, vehicle.end.location);
}

Figures Evaluator::whole(int driver, std::span<const int> visits) const {
    const Vehicle& vehicle = instance_.vehicles[driver];
    Figures figures;
    figures.timing = vehicle.leaving;
    const Site* here = &vehicle.start;
    for (const int visit : visits) {
        const double leg =
            instance_.travel(vehicle, *std::exchange(here, &instance_.sites[visit]), instance_.sites[visit]);
        figures.travel += leg;
        count(figures, visit, driver);
        if (instance_.timed) figures.timing = append(figures.timing, leg, visit);
    }
    const double way_back = instance_.travel(vehicle, *here, vehicle.end);
    figures.travel += way_back;
    figures.timing = link(figures.timing, way_back, vehicle.returning);
    measure(figures, vehicle, visits);
    walk(vehicle, visits, figures);
    return figures;
}

void Evaluator::forget_order(Figures& figures) const {
    figures.excess_load = figures.resting = figures.late_cost = figures.setting_up = 0;
    figures.delay = figures.distance = figures.tolls = 0;
    // Breaks may use up any waiting, and a window that may be missed holds no departure back.
    if (instance_.timetabled || instance_.hourly) figures.timing.start = unlimited;
}

void Evaluator::take_outcome(const Scheduler::Outcome& outcome, Figures& figures) const {
    figures.timing = outcome.timing;
    figures.resting = outcome.resting;
    figures.delay = outcome.delay;
    figures.departure = static_cast<float>(outcome.timing.departure());
    if (instance_.has_site_times) figures.setting_up = outcome.service - figures.service;
    figures.late_cost = outcome.late_cost / instance_.money_unit;
}

void Evaluator::list_linked(const Vehicle& vehicle, std::span<const int> visits, double not_before,
                            LinkedRoute& linked) const {
    linked.driver = vehicle.driver;
    linked.is_timed = false;
    linked.calls.clear();
    linked.ends.clear();
    linked.starts_by_holds.clear();
    if (visits.empty()) return;
    linked.departure = departures(vehicle, not_before, list_calls(vehicle, visits).release).from;
    std::swap(linked.calls, calls_);
    for (int position = 0; position < count_of(visits); ++position) {
        const VisitExtras& extra = instance_.visit_extras[visits[position]];
        if (!extra.links.empty()) linked.ends.push_back({position, extra.order});
    }
}

void Evaluator::walk_linked(const Vehicle& vehicle, std::span<const int> visits, const LinkedRoute& linked,
                            double astray, Figures& figures) const {
    const auto [release, service, closed] = list_calls(vehicle, visits);
    double late_cost = 0;
    for (const LinkedRoute::End& end : linked.ends) {
        Call& call = calls_[end.call];
        const double late = lateness_at(call.windows(), linked.starts[end.call]);
        late_cost += call.late_cost / 60 * std::min(late, call.max_late);
        if (late > call.max_late + method_tolerance) astray += late - call.max_late;
        call = pinned(call, linked.starts[end.call]);
    }
    Scheduler::Outcome outcome = scheduler_.plan(
        *vehicle.driver, {departures(vehicle, figures.not_before, release), vehicle.driver->break_clocks}, calls_,
        !instance_.model.rules.unpaid_waiting);
    outcome.timing.time_warp += closed + astray;
    outcome.service = service;
    outcome.late_cost += late_cost;
    take_outcome(outcome, figures);
    static_cast<Evaluation&>(figures) = judge(vehicle.limits, figures, figures.timing, true);
}

void Evaluator::walk_roughly(const Vehicle& vehicle, std::span<const int> visits, Figures& figures) const {
    const bool was_rough = scheduler_.rough;
    scheduler_.rough = scheduler_.sketches = true;
    walk(vehicle, visits, figures);
    scheduler_.rough = scheduler_.sketches = was_rough;
}

void Evaluator::walk(const Vehicle& vehicle, std::span<const int> visits, Figures& figures,
                     std::vector<double>* starts) const {
    if (instance_.ordered_loads) figures.excess_load = cargo.excess(vehicle, visits);
    walk_times(vehicle, visits, figures, starts);
}

void Evaluator::walk_times(const Vehicle& vehicle, std::span<const int> visits, Figures& figures,
                           std::vector<double>* starts) const {
    const std::optional<Scheduler::Outcome> quick =
        instance_.has_simple_lateness && starts == nullptr && !visits.empty()
            ? lateness_.time(vehicle, leaving(vehicle, figures.not_before), visits, scheduler_.rough)
            : std::nullopt;
    if (quick) {
        take_outcome(*quick, figures);
    } else if (starts == nullptr && is_too_short_for_breaks(instance_, *vehicle.driver, figures)) {
        take_outcome({figures.timing}, figures);
    } else if (needs_timetable(figures) && !visits.empty()) {
        Times times;
        const bool is_dear = (instance_.has_breaks || instance_.has_site_times || instance_.hourly ||
                              instance_.has_simple_lateness || figures.choices > 0) &&
                             starts == nullptr;
        const Scheduler::Outcome outcome =
            is_dear ? recall(vehicle, visits, figures.not_before)
                    : time(vehicle, visits, figures.not_before, starts != nullptr ? &times : nullptr);
        take_outcome(outcome, figures);
        if (starts != nullptr) *starts = std::move(times.starts);
    }
    static_cast<Evaluation&>(figures) = judge(vehicle.limits, figures, figures.timing, true);
}

}  // namespace evenroute::search
