#include "support/brute_force.hpp"

#include "base/random.hpp"
#include "support/mixed_problems.hpp"
#include "support/problems.hpp"

namespace evenroute::testing {
namespace {

void expect_search_equals_brute_force(const std::function<Problem(int)>& make, int seeds, int iterations) {
    for (int seed = 0; seed < seeds_to_try(seeds); ++seed) {
        const Problem problem = make(seed);
        const Truth truth = brute_force(problem);
        const Plan plan = solve(problem, {.iterations = iterations, .threads = 1});
        SCOPED_TRACE(fmt::format("seed {}\n{}{}{}", seed, to_json(problem), to_json(plan), to_json(truth.best)));
        const Standing found(problem, plan);
        const Standing best(problem, truth.best);
        EXPECT_EQ(std::tie(found.unserved, found.gap_broken), std::tie(best.unserved, best.gap_broken));
        // Among plans that break the limit on arrival gaps, the goal sets no order.
        if (!best.gap_broken) {
            EXPECT_NEAR(found.spread_excess, best.spread_excess, 1e-5);
            EXPECT_NEAR(found.total, best.total, 1e-5);
        }
        for (const std::string& rule : rules_broken(plan))
            EXPECT_TRUE(rule == "max_spread" || rule == "max_arrival_gap") << rule;
        EXPECT_TRUE(std::ranges::none_of(plan.routes, &Route::detour));
        for (const Unassigned& order : plan.unassigned) {
            EXPECT_TRUE(order.reason == "did_not_fit" || order.reason == "not_worth_it" ||
                        !truth.servable.contains({order.day, order.customer + order.visit + order.shipment}))
                << order.message;
        }
    }
}

void expect_search_equals_brute_force(RuleSet rules, int seeds) {
    expect_search_equals_brute_force([&](int seed) { return tiny_problem(rules, seed); }, seeds, 40'000);
}

TEST(SearchEqualsBruteForce, OnEightOrdersUnderAnyMixOfRules) {
    expect_search_equals_brute_force([](int seed) { return mixed_problem(8, seed); }, 100, 100'000);
}
TEST(SearchEqualsBruteForce, NearlyAlwaysAtTheDefaultEffort) {
    // The other tests' seeds are left out, as the search has been mended on those.
    constexpr int first_seed = 10'000;
    const int count = seeds_to_try(20);
    std::vector<int> missed;
    for (int seed = first_seed; seed < first_seed + count; ++seed) {
        const Problem problem = seed % 2 == 0 ? mixed_problem(8, seed) : rich_problem(6, seed);
        const Standing found(problem, solve(problem, {.threads = 1}));
        const Standing best(problem, brute_force(problem).best);
        const bool is_as_cheap = found.spread_excess < best.spread_excess + 1e-5 && found.total < best.total + 1e-5;
        if (found.unserved != best.unserved || !(best.gap_broken || (!found.gap_broken && is_as_cheap)))
            missed.push_back(seed);
    }
    EXPECT_LE(count_of(missed), count / 100) << ::testing::PrintToString(missed);
    RecordProperty("missed", count_of(missed));
}
TEST(SearchEqualsBruteForce, UnderEachFurtherRuleAlone) {
    expect_search_equals_brute_force([](int seed) { return rich_problem(6, seed, seed % further_rules); },
                                     4 * further_rules, 20'000);
}
TEST(SearchEqualsBruteForce, UnderFurtherRulesMixed) {
    expect_search_equals_brute_force([](int seed) { return rich_problem(6, seed); }, 80, 30'000);
}
TEST(SearchEqualsBruteForce, WhereTravelChangesWithTheHour) {
    const auto make = [](int seed) {
        Problem problem = seed % 2 == 0 ? mixed_problem(6, seed) : rich_problem(6, seed, seed / 2 % further_rules);
        add_hours_of_day(problem, seed);
        return problem;
    };
    expect_search_equals_brute_force(make, 4 * further_rules, 20'000);
}
TEST(SearchEqualsBruteForce, WhereTravelChangesWithTheHourAndDriversTakeBreaks) {
    const auto make = [](int seed) {
        Problem problem = rich_problem(5, seed, first_rule_of_breaks + seed % 3);
        add_hours_of_day(problem, seed);
        return problem;
    };
    expect_search_equals_brute_force(make, 30, 10'000);
}
/// Long stops at odd hours on four days, under some of the rules on a driver's hours.
Problem long_days(int seed) {
    Random random(Random(seed).bits());
    const auto hours = [&](int least, int most) { return 60.0 * random.between(least, most); };
    Problem problem = at_points({{30, 0}, {0, 40}, {-20, 10}, {25, 25}, {-35, -10}});
    problem.days = {"2027-03-05", "2027-03-06", "2027-03-07", "2027-03-08"};
    for (Order& order : problem.orders) {
        const double opens = hours(1, 20);
        order.day = random.below(4);
        order.service = hours(1, 5);
        order.windows = {{opens, opens + hours(0, 3)}};
    }
    Rules& rules = problem.rules;
    if (random.chance(0.5)) rules.before_route = 20;
    if (random.chance(0.5)) rules.after_route = 15;
    if (random.chance(0.4)) rules.max_days_in_a_row = random.between(1, 3);
    if (random.chance(0.4)) rules.weekly_rest = hours(24, 45);
    if (random.chance(0.4)) rules.max_seven_days = hours(12, 24);
    if (random.chance(0.4)) rules.max_night_work = hours(5, 8);
    if (random.chance(0.4)) rules.min_rest = hours(9, 14);
    problem.roster = {{.id = "rested"}, {.id = "worn"}};
    for (int day = random.between(0, 5); day > 0; --day) problem.roster.back().history.push_back({day, 900, 1260, 120});
    return problem;
}

TEST(SearchEqualsBruteForce, UnderRulesOnHoursOverDays) { expect_search_equals_brute_force(long_days, 60, 20'000); }

TEST(SearchEqualsBruteForce, OnThePapersProblem) { expect_search_equals_brute_force(RuleSet::plain, 40); }
TEST(SearchEqualsBruteForce, WithRostersAndWindows) { expect_search_equals_brute_force(RuleSet::fleet, 60); }
TEST(SearchEqualsBruteForce, WithConsistencyAndFreeDays) { expect_search_equals_brute_force(RuleSet::consistent, 60); }

}  // namespace
}  // namespace evenroute::testing
