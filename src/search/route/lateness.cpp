#include "search/route/lateness.hpp"

namespace evenroute::search {

std::optional<Scheduler::Outcome> Lateness::time(const Vehicle& vehicle, Timing leaving, std::span<const int> visits,
                                                 bool rough) {
    bends_.resize(visits.size());
    Timing timing = leaving;
    double late_cost = 0;
    double latest = leaving.start;  // with all the lateness that is allowed
    const Site* here = &vehicle.start;
    for (std::size_t position = 0; position < visits.size(); ++position) {
        const int visit = visits[position];
        const Visit& stop = instance_.visits[visit];
        const auto [close, rate] = instance_.soft_closes[visit];
        const double leg =
            instance_.travel(vehicle, *std::exchange(here, &instance_.sites[visit]), instance_.sites[visit]);
        if (leg >= instance_.geography.no_road) return std::nullopt;
        const double pinned = std::clamp(timing.finish + leg, close, stop.hours.to);
        if (pinned > close + schedule::slack) late_cost += rate * (pinned - close);
        bends_[position] = {pinned - leg - timing.duration, rate};
        latest = std::min(latest, stop.hours.to - leg - timing.duration);
        timing = join(timing, leg, serving(stop.service, {stop.hours.from, pinned}));
    }
    const double way_back = instance_.travel(vehicle, *here, vehicle.end);
    if (way_back >= instance_.geography.no_road) return std::nullopt;
    latest = std::min(latest, vehicle.returning.start - way_back - timing.duration);
    Scheduler::Outcome outcome{.timing = join(timing, way_back, vehicle.returning), .late_cost = late_cost};

    const double waiting = outcome.timing.waiting();
    if (waiting <= schedule::slack) return outcome;
    const ResolvedDriver& driver = *vehicle.driver;
    const double span = outcome.timing.duration + outcome.timing.time_warp + waiting;
    if (span > driver.max_span || (instance_.paid_waiting && span > driver.max_day)) return std::nullopt;
    if (!instance_.lateness_may_pay) return outcome;
    if (!rough) return std::nullopt;
    const double premium = span > driver.overtime_after ? driver.overtime_premium : 0;
    if (span > driver.min_paid_day) leave_later(outcome, latest, (driver.hourly_rate + premium) / 60);
    return outcome;
}

/// For as long as the stops that get later cost less than the waiting that is saved.
void Lateness::leave_later(Scheduler::Outcome& outcome, double latest, double wage) {
    double& departure = outcome.timing.start;
    latest = std::min(latest, departure + outcome.timing.waiting());
    if (latest <= departure) return;
    std::erase_if(bends_, [&](const Bend& bend) { return bend.departure >= latest; });
    bends_.push_back({latest, unlimited});
    std::ranges::sort(bends_, {}, &Bend::departure);
    double rate = 0;
    for (const Bend& bend : bends_) {
        outcome.late_cost += rate * std::max(0.0, bend.departure - departure);
        departure = std::max(departure, bend.departure);
        rate += bend.rate;
        if (rate >= wage) return;
    }
}

}  // namespace evenroute::search
