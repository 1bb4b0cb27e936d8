#include "base/random.hpp"
#include "model/measures.hpp"
#include "support/brute_force.hpp"
#include "support/mixed_problems.hpp"
#include "support/problems.hpp"

namespace evenroute::testing {
namespace {

/// Over a weekend, so that it has two weeks. `limit` is a measure's number, or the next for hours within a week.
Problem with_limits(int seed, std::initializer_list<int> limits) {
    Problem problem = mixed_problem(6, seed);
    Rules& rules = problem.rules;
    const std::vector<std::string> weekend{"Sun", "Mon", "Tue", "Wed"};
    problem.days.assign(weekend.begin(), weekend.begin() + count_of(problem.days));
    problem.travel.distances = problem.travel.matrix;
    rules.max_spread = rules.max_arrival_gap = unlimited;
    rules.cost_per_route = seed % 2 == 0 ? 7 : 0;
    rules.late_after = 35;
    Random random(seed);
    const std::array<int, 7> widest{1, 15, 1, 1, 1, 20, 3};
    for (const int limit : limits) {
        if (limit == count_of(widest)) {
            rules.max_week_spread = random.between(3, 25);
        } else {
            rules.fair[measure_names(problem)[limit]] = random.between(widest.at(limit) / 5, widest.at(limit));
        }
    }
    return problem;
}

/// Returns whether the limits could be met, and cost something.
bool expect_equal_to_brute_force(Problem problem, int seed) {
    const Plan best = brute_force(problem).best;
    const Plan plan = solve(problem, {.iterations = 60'000, .threads = 1});
    SCOPED_TRACE(fmt::format("seed {}\n{}{}{}", seed, to_json(problem), to_json(plan), to_json(best)));
    const Standing found(problem, plan);
    const Standing wanted(problem, best);
    EXPECT_EQ(found.unserved, wanted.unserved);
    EXPECT_EQ(found.is_unfair, wanted.is_unfair);
    // Among plans that break a limit, the goal sets no order between the measures.
    if (wanted.is_unfair) return false;
    EXPECT_NEAR(found.total, wanted.total, 1e-5);
    drop_limits_on_spreads(problem.rules);
    return brute_force(problem).best.total_cost < best.total_cost - 1e-5;
}

TEST(Fairness, EachMeasureEqualsBruteForce) {
    int binding = 0;
    for (int seed = 0; seed < seeds_to_try(64); ++seed)
        binding += static_cast<int>(expect_equal_to_brute_force(with_limits(seed, {seed % 8}), seed));
    EXPECT_GT(binding, 8);
}

TEST(Fairness, EachPairOfMeasuresEqualsBruteForce) {
    for (int seed = 0; seed < seeds_to_try(64); ++seed)
        expect_equal_to_brute_force(with_limits(100 + seed, {seed % 8, seed / 8 % 8}), 100 + seed);
}

TEST(Fairness, MeasuresAreDividedByShareAndCarried) {
    Problem problem = at_points({{10, 0}, {0, 20}}, 2);
    problem.days = {"Fri", "Sat"};
    problem.roster = {{.id = "A", .share = 0.5}, {.id = "B", .carried_measures = {{"stops", 5}}}};
    problem.rules.fair = {{"weekend_days", 1}};
    problem.rules.late_after = 30;
    const Plan plan = check(problem, plan_of({{"Fri", "A", "a"}, {"Fri", "B", "b"}, {"Sat", "A", "ab"}}));
    EXPECT_EQ(plan.drivers[0].measures.at("stops"), 3);
    EXPECT_EQ(plan.drivers[0].measures.at("late_finishes"), 1);
    EXPECT_EQ(plan.spreads.at("stops"), 0);
    EXPECT_EQ(plan.drivers[0].carry_forward_measures.at("weekend_days"), 2);
    ASSERT_EQ(rules_broken(plan), std::vector<std::string>{"fair"});
    EXPECT_TRUE(mentions(plan.violations[0].message, "weekend_days"));
    problem.rules.fair = {{"sundays", 1}};
    EXPECT_TRUE(mentions(refusal([&] { return check(problem, {}); }), "late_finishes"));
}

Problem ring(int customers, int days) {
    std::vector<Point> points;
    for (int i = 0; i < customers; ++i) points.push_back({20 * std::cos(0.3 * i), 20 * std::sin(0.3 * i)});
    Problem problem = at_points(points, days);
    problem.dimensions = {"demand"};
    for (Order& order : problem.orders) order.demand = {1};
    return problem;
}

TEST(Fleet, TheCheapestKindIsChosen) {
    Problem problem = ring(20, 3);
    for (const char* id : {"a", "b", "c", "d"})
        problem.roster.push_back({.id = id, .capacity = {5}, .optional = true, .cost_per_driver = 1000});
    for (const char* id : {"y", "z"})
        problem.roster.push_back({.id = id, .capacity = {10}, .optional = true, .cost_per_driver = 1500});
    const Plan plan = solve(problem, {.iterations = 100'000, .threads = 1});
    EXPECT_TRUE(plan.valid());
    EXPECT_EQ(plan.costs.drivers, 3000);
}

TEST(Fleet, HasAValidPlanWhileTeamsAreStillTried) {
    Problem problem = ring(20, 3);
    problem.rules.max_spread = 30;
    for (const char* id : {"a", "b", "c", "d", "e"})
        problem.roster.push_back({.id = id, .capacity = {7}, .optional = true, .cost_per_driver = 1000});
    std::atomic<bool> stop = false;
    std::optional<Progress> first_valid;
    const auto stop_when_valid = [&](const Progress& progress) {
        if (progress.valid && !stop.exchange(true)) first_valid = progress;
    };
    const Plan plan =
        solve(problem, {.iterations = 100'000, .threads = 1, .on_progress = stop_when_valid, .interrupt = &stop});
    EXPECT_TRUE(plan.valid());
    EXPECT_LE(first_valid.value_or(Progress{.fraction = 1}).fraction, 0.07);
}

TEST(Fleet, ALooserSettingIsNeverDearer) {
    Problem problem = ring(20, 2);
    problem.rules.capacity = {8};
    const Sweep sweep = sweep_settings(problem, "drivers=2,3,5,4", {.iterations = 300, .threads = 1});
    ASSERT_EQ(sweep.points.size(), 4);
    EXPECT_EQ(sweep.points[0].plan.unassigned.size(), 8);
    EXPECT_EQ(sweep.points[1].price_percent, 0);
    EXPECT_LE(sweep.points[3].plan.total_cost, sweep.points[1].plan.total_cost + tolerance);
    EXPECT_LE(sweep.points[2].plan.total_cost, sweep.points[3].plan.total_cost + tolerance);
    problem.rules.drivers = 3;
    EXPECT_EQ(sweep_settings(problem, "volume=160%", {.iterations = 300}).points[0].plan.unassigned.size(), 10);
    const Sweep depots = sweep_settings(problem, "depot=0,0|500,0", {.iterations = 300});
    EXPECT_GT(depots.points[1].plan.total_travel, 6 * 2 * 480);
    EXPECT_TRUE(mentions(refusal([&] { return sweep_settings(problem, "colour=red"); }), "volume"));
}

}  // namespace
}  // namespace evenroute::testing
