#include "schedule/scheduler.hpp"

#include "base/random.hpp"
#include "check/breaks.hpp"
#include "support/minute_program.hpp"
#include "support/problems.hpp"

namespace evenroute::testing {
namespace {

using RuleKind = minutes::Rule::Kind;

minutes::Rule random_rule(Random& random, int length) {
    const int duration = random.between(1, 5);
    const int first_part = duration > 1 && random.chance(0.25) ? random.between(1, duration - 1) : 0;
    const int opens = random.between(3, length + 8);
    const int kind = random.below(10);
    if (kind < 4) return {RuleKind::window, duration, opens, opens + random.between(0, 9)};
    if (kind < 7) return {RuleKind::work, duration, 0, random.between(6, 26), first_part};
    if (kind < 9) return {RuleKind::driving, duration, 0, random.between(4, 16), first_part};
    return {RuleKind::total, duration + 2, 0, random.between(length / 2, length + 5)};
}

/// Its windows lie round the times of a day with some rest in it, so that most routes can just be driven.
minutes::Route random_route(Random& random) {
    minutes::Route route{.first_departure = random.between(0, 4)};
    if (random.chance(0.2)) route.loading = random.between(1, 4);
    int clock = route.first_departure + route.loading + random.between(0, 10);
    const double windowed = random.unit();
    const int stops = random.between(1, 8);
    for (int stop = 0; stop <= stops; ++stop) {
        const int leg = random.chance(0.1) ? random.between(8, 24) : random.between(0, 6);
        clock += leg + (random.chance(0.5) ? random.between(0, leg / 2 + 5) : 0) + (random.chance(0.04) ? 20 : 0);
        minutes::Stop& next = route.stops.emplace_back(minutes::Stop{leg, random.between(0, stop < stops ? 6 : 1)});
        if (stop == stops || !random.chance(windowed)) {
            next.windows = {{0, stop == stops ? clock + random.between(0, 30) : minutes::never}};
        } else {
            int opens = std::max(0, clock - random.between(0, 6));
            for (int count = random.chance(0.25) ? random.between(2, 3) : 1; count > 0; --count) {
                next.windows.emplace_back(opens, opens + random.between(0, 12));
                opens = next.windows.back().second + random.between(1, 8);
            }
        }
        clock += next.service;
    }
    for (int count = random.between(1, 4); count > 0; --count) route.rules.push_back(random_rule(random, clock));
    route.last_departure = random.chance(0.15) ? route.first_departure : route.stops.back().windows.back().second;
    if (random.chance(0.1)) {
        route.worked = random.between(0, 5);
        route.driven = random.between(0, std::min(4, route.worked));
    }
    if (random.chance(0.1)) route.max_span = random.between(3 * clock / 4, clock + 5);
    return route;
}

/// The same route in the scheduler's terms.
class Scheduled {
public:
    Scheduled(const minutes::Route& route, double max_late) : windows_(route.stops.size()) {
        driver.before_route = route.loading;
        if (route.max_span < minutes::never) driver.max_span = route.max_span;
        for (const minutes::Rule& rule : route.rules) {
            Break& added =
                driver.breaks.emplace_back(Break{.duration = 1.0 * rule.duration, .first_part = 1.0 * rule.first_part});
            if (rule.kind == RuleKind::window) added.window = Window{1.0 * rule.from, 1.0 * rule.limit};
            if (rule.kind == RuleKind::work) added.after_work = rule.limit;
            if (rule.kind == RuleKind::driving) added.after_driving = rule.limit;
            if (rule.kind == RuleKind::total) added.above_work = rule.limit;
        }
        for (std::size_t i = 0; i < route.stops.size(); ++i) {
            const minutes::Stop& stop = route.stops[i];
            for (const auto& [from, to] : stop.windows)
                windows_[i].push_back({1.0 * from, to < minutes::never ? to : unlimited});
            calls.push_back(
                {1.0 * stop.leg, 1.0 * stop.service, {}, windows_[i], i + 1 < route.stops.size() ? max_late : 0, 90});
        }
        std::vector<BreakClock> clocks;
        for (const Break& rule : driver.breaks)
            clocks.push_back({1.0 * (limited(rule.after_driving) ? route.driven : route.worked)});
        const DriverState state{{1.0 * route.first_departure, 1.0 * route.last_departure}, clocks};
        outcome = Scheduler().plan(driver, state, calls, true, &times);
    }

    [[nodiscard]] double finish() const { return times.starts.back() + calls.back().service; }

    [[nodiscard]] bool is_drivable() const {
        return outcome.timing.time_warp == 0 && finish() - times.departure <= driver.max_span;
    }

    void expect_times_keep_the_rules(const minutes::Route& route) const {
        EXPECT_EQ(finish(), outcome.timing.finish);
        EXPECT_GE(times.departure, route.first_departure);
        EXPECT_LE(times.departure, route.last_departure);
        for (std::size_t i = 0; i < calls.size(); ++i) {
            const auto holds_start = [&](Window window) {
                return window.from <= times.starts[i] && times.starts[i] <= window.to + calls[i].max_late;
            };
            EXPECT_TRUE(std::ranges::any_of(calls[i].windows(), holds_start));
        }
        for (const Break& rule : driver.breaks) EXPECT_TRUE(keeps_break(rule, driver, calls, times));
    }

    ResolvedDriver driver;
    std::vector<Call> calls;
    Scheduler::Outcome outcome;
    Times times;

private:
    std::vector<std::vector<Window>> windows_;
};

std::string described(const minutes::Route& route) {
    std::string text = fmt::format("leaves {}-{}, loading {}, worked {}, driven {}, span {};", route.first_departure,
                                   route.last_departure, route.loading, route.worked, route.driven, route.max_span);
    for (const minutes::Rule& rule : route.rules) {
        const std::array kinds{"window", "work", "driving", "total"};
        text += fmt::format(" {} {} ({}) {}-{};", kinds.at(static_cast<std::size_t>(rule.kind)), rule.duration,
                            rule.first_part, rule.from, rule.limit);
    }
    for (const minutes::Stop& stop : route.stops) {
        text += fmt::format(" leg {} service {}", stop.leg, stop.service);
        for (const auto& [from, to] : stop.windows)
            text += to < minutes::never ? fmt::format(" [{}, {}]", from, to) : "";
        text += ";";
    }
    return text;
}

TEST(Scheduler, AgreesWithTryingEveryMinute) {
    const int count = seeds_to_try(1000);
    int drivable = 0;
    int with_breaks = 0;
    for (int seed = 0; seed < count; ++seed) {
        Random random(Random(seed).bits());
        const minutes::Route route = random_route(random);
        SCOPED_TRACE(fmt::format("seed {}: {}", seed, described(route)));
        const Scheduled scheduled(route, 0);
        const std::optional<minutes::Day> best = minutes::best_day(route);
        EXPECT_EQ(scheduled.is_drivable(), best.has_value());
        if (!best || !scheduled.is_drivable()) continue;
        ++drivable;
        with_breaks += best->resting > 0 ? 1 : 0;
        // These three give the workload.
        EXPECT_EQ(std::tuple(scheduled.times.departure, scheduled.finish(), scheduled.outcome.resting),
                  std::tuple(best->departure, best->finish, best->resting));
        scheduled.expect_times_keep_the_rules(route);
    }
    EXPECT_GT(with_breaks, count / 3);
    EXPECT_LT(drivable, count - count / 10);
    RecordProperty("drivable", drivable);
    RecordProperty("with_breaks", with_breaks);
}

TEST(Scheduler, ItsQuickTestsNeverRuleOutTheBestTimetable) {
    int ruled_out = 0;
    for (int seed = 0; seed < seeds_to_try(2000); ++seed) {
        Random random(Random(seed).bits());
        minutes::Route route = random_route(random);
        route.worked = route.driven = 0;
        const Scheduled scheduled(route, 0);
        if (!scheduled.is_drivable()) continue;
        SCOPED_TRACE(fmt::format("seed {}: {}", seed, described(route)));
        const double workload = scheduled.finish() - scheduled.times.departure - scheduled.outcome.resting;
        Scheduler scheduler;
        EXPECT_TRUE(scheduler.may_work_less(scheduled.driver, scheduled.calls, workload + 0.01));
        ruled_out += scheduler.may_work_less(scheduled.driver, scheduled.calls, workload - 0.01) ? 0 : 1;
        // Without times to give, it takes a shorter way.
        const DriverState state{{1.0 * route.first_departure, 1.0 * route.last_departure}};
        const Timing timing = scheduler.plan(scheduled.driver, state, scheduled.calls, true).timing;
        EXPECT_EQ(std::pair(timing.departure(), timing.finish),
                  std::pair(scheduled.times.departure, scheduled.finish()));
    }
    EXPECT_GT(ruled_out, 0);
}

TEST(Sketch, MostlyFindsTheShortestDayAndSeldomOneThatIsNotThere) {
    int drivable = 0;
    int shortest = 0;
    int too_good = 0;
    for (int seed = 0; seed < 600; ++seed) {
        Random random(Random(seed).bits());
        minutes::Route route = random_route(random);
        route.worked = route.driven = 0;
        route.max_span = minutes::never;
        const Scheduled scheduled(route, 0);
        const DriverState state{{1.0 * route.first_departure, 1.0 * route.last_departure}};
        const Timing timing = schedule::Sketch()
                                  .of(scheduled.driver, state, scheduled.calls, true)
                                  .value_or(schedule::Sketch::Day{})
                                  .timing;
        const std::optional<minutes::Day> best = minutes::best_day(route);
        drivable += best ? 1 : 0;
        if (timing.time_warp > 0) continue;
        shortest += best && timing.finish - timing.departure() == best->finish - best->departure ? 1 : 0;
        too_good += best ? 0 : 1;
    }
    // These routes have up to four kinds of break and hardly a minute to spare, so real ones fare better.
    EXPECT_GT(shortest, 7 * drivable / 10);
    EXPECT_LT(too_good, drivable / 100);
}

TEST(Sketch, PlacesFixedBreaksOnlyWhereTheSweepCanToo) {
    int placed = 0;
    for (int seed = 0; seed < 600; ++seed) {
        Random random(Random(seed).bits());
        minutes::Route route = random_route(random);
        route.rules.clear();
        Scheduled scheduled(route, 0);
        for (double opens = 0; scheduled.driver.fixed_breaks.empty() || random.chance(0.4);) {
            opens += random.between(0, 20);
            scheduled.driver.fixed_breaks.push_back(
                {.duration = 1.0 * random.between(1, 4), .windows = {{opens, opens + random.between(0, 10)}}});
        }
        const DriverState state{{1.0 * route.first_departure, 1.0 * route.last_departure}};
        const auto day = schedule::Sketch().of(scheduled.driver, state, scheduled.calls, false);
        if (!day) continue;
        const bool is_on_time = day->timing.time_warp == 0;
        placed += is_on_time ? 1 : 0;
        EXPECT_EQ(is_on_time, Scheduler().plan(scheduled.driver, state, scheduled.calls, false).timing.time_warp == 0)
            << seed;
    }
    EXPECT_GT(placed, 200);
}

TEST(Scheduler, IsLateOnlyWhereThatIsNeededOrCheaper) {
    constexpr int max_late = 3;
    for (int seed = 0; seed < seeds_to_try(300); ++seed) {
        Random random(Random(seed).bits());
        minutes::Route route = random_route(random);
        SCOPED_TRACE(fmt::format("seed {}: {}", seed, described(route)));
        const Scheduled punctual(route, 0);
        const Scheduled lenient(route, max_late);
        const auto cost = [](const Scheduled& one) {
            return one.finish() - one.times.departure - one.outcome.resting + one.outcome.late_cost;
        };
        if (punctual.is_drivable()) {
            EXPECT_LE(cost(lenient), cost(punctual));
        }
        if (lenient.is_drivable()) lenient.expect_times_keep_the_rules(route);
        for (std::size_t stop = 0; stop + 1 < route.stops.size(); ++stop) {
            for (auto& [from, to] : route.stops[stop].windows) to += max_late;
        }
        EXPECT_EQ(lenient.is_drivable(), minutes::best_day(route).has_value());
    }
}

}  // namespace
}  // namespace evenroute::testing
