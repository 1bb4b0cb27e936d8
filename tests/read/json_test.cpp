#include "base/limits.hpp"
#include "formats/input/source.hpp"
#include "support/problems.hpp"
#include "text/text.hpp"

namespace evenroute::testing {
namespace {

std::string json_refusal(const std::string& more) {
    return refusal([&] {
        (void)parse_problem(
            R"({"days": ["Mon"], "depot": "d", "locations": [{"id": "d", "x": 0, "y": 0}], )" + more + "}", "p.json");
    });
}

TEST(Json, ProblemsAndPlansComeBackAsTheyWere) {
    for (int seed = 0; seed < 60; ++seed) {
        const Problem problem = tiny_problem(static_cast<RuleSet>(seed % 3), seed);
        Problem again = parse_problem(to_json(problem), "p.json");
        again.name = problem.name;
        ASSERT_EQ(to_json(again), to_json(problem));
        const Plan plan = solve(problem, {.iterations = 100, .threads = 1});
        const Plan read = parse_plan(to_json(plan), "plan.json");
        EXPECT_EQ(to_json(read), to_json(plan));
        EXPECT_EQ(check(again, read).total_workload, plan.total_workload);
    }
}

TEST(Json, AProblemBuiltInCodeMeansTheSameInAFile) {
    Problem problem{.days = {"Mon"},
                    .locations = {{"hub", Point{5, 52}}, {"shop", Point{5, 52.1}}},
                    .travel = {.geographic = true},
                    .orders = {{.customer = "shop", .skills = {"Cold"}}},
                    .roster = {{.id = "van", .max_day = unlimited, .skills = {"cold"}}},
                    .rules = {.max_day = 1}};
    EXPECT_TRUE(mentions(refusal([&] { (void)solve(problem); }), "its location is not one of the locations"));
    problem.orders[0].location = 1;
    const Problem again = parse_problem(to_json(problem), "p.json");
    EXPECT_EQ(again.roster[0].max_day, unlimited);
    for (const Problem& either : {problem, again}) {
        const Plan plan = solve(either, {.iterations = 100, .threads = 1});
        EXPECT_TRUE(plan.valid());
        EXPECT_NEAR(plan.total_workload, 2 * 11.1195 * 60 / 40, 1e-3);
    }
}

TEST(Json, AFileTooLargeToReadAgainIsNotWritten) {
    const Scratch scratch;
    const std::filesystem::path file = scratch.file("plan.json", "earlier");
    const Plan plan{.violations = {{"rule", std::string(limits::file_bytes, 'a')}}};
    EXPECT_TRUE(mentions(refusal([&] { write_plan(file, {}, plan); }), "could not be read again"));
    EXPECT_EQ(read::load_bytes(file), "earlier");
}

TEST(Json, LoadsAloneAreNotCarriedForward) {
    const Scratch scratch;
    const ReadOptions options{
        .carry_from = scratch.file("last.json",
                                   R"({"routes": [], "drivers": [{"id": "1", "load": 5}, {"id": "2", "load": 9}]})")};
    const std::string problem = to_json(generate({}));
    EXPECT_TRUE(
        mentions(refusal([&] { (void)parse_problem(problem, "p.json", options); }), "no hours to carry forward"));
}

TEST(Json, FaultsNameTheirPlace) {
    EXPECT_TRUE(mentions(json_refusal(R"("rules": {"max_spred": 3})"),
                         "p.json: rules: unknown key 'max_spred'; did you mean 'max_spread'?"));
    EXPECT_TRUE(mentions(json_refusal(R"("orders": [{"customer": "d", "demand": [-1]}])"),
                         "p.json: orders[0].demand[0]: this can't be negative"));
    EXPECT_TRUE(
        mentions(json_refusal(R"("orders": [{"customer": "d", "day": "Tue"}])"), "'Tue' is not one of the days"));
    EXPECT_TRUE(mentions(json_refusal(R"("version": 4)"), "upgrade"));
    EXPECT_TRUE(mentions(json_refusal(R"("depot": "d")"), "appears twice"));
    EXPECT_TRUE(mentions(json_refusal("\n\n oops"), "line 3"));
    EXPECT_TRUE(mentions(json_refusal(R"("name": )" + std::string(99, '[')), "nested deeper than the limit"));
}

TEST(Json, TooManyValuesAreRefusedBeforeAnyIsBuilt) {
    std::string lists = R"("name": [)";
    for (std::size_t weight = 0; weight <= limits::json_values; weight += 3) lists += "[],";
    EXPECT_TRUE(mentions(json_refusal(lists + "[]]"), "more values than the limit"));
}

// From 50 locations on, a matrix takes a shortcut past the parser, which a negative zero closes.
TEST(Json, ALargeMatrixReadsAsASmallOneDoes) {
    Problem problem{.days = {"1"}, .dimensions = {"demand"}};
    for (int i = 0; i < 60; ++i) problem.locations.push_back({std::to_string(i)});
    for (int i = 0; i < 3600; ++i) problem.travel.matrix.push_back(i % 97 == 5 ? unlimited : i / 7.0);
    const std::string text = to_json(problem);
    EXPECT_EQ(parse_problem(text, "p.json").travel.matrix, problem.travel.matrix);
    EXPECT_EQ(parse_problem(replace_all(text, "[0.0,", "[-0.0,"), "p.json").travel.matrix, problem.travel.matrix);
    const auto fault = [&](const char* row) {
        return refusal([&] { (void)parse_problem(replace_all(text, "[0.0,", row), "p.json"); });
    };
    EXPECT_TRUE(mentions(fault("[-1,"), "travel.matrix[0][0]: this can't be negative"));
    EXPECT_TRUE(mentions(fault("["), "travel.matrix[0]: expected 60 times"));
}

// These files stand for what users have on disk. Add to them, but never edit them.
TEST(Json, FilesOfVersionOneStillOpenWhole) {
    const Problem problem = read_problem(TESTS_DIR "/formats/problem-1.json");
    const Plan stated = read_plan(TESTS_DIR "/formats/plan-1.json", problem);
    const Plan checked = check(problem, stated);
    EXPECT_EQ(checked.status, Status::feasible);
    EXPECT_NEAR(checked.total_workload, stated.total_workload, 1e-6);
    EXPECT_NEAR(checked.spread, stated.spread, 1e-6);
    EXPECT_EQ(to_json(problem), read::load_bytes(TESTS_DIR "/formats/problem-1.json"));
}

TEST(Json, OnlyANewRuleMakesVersionTwo) {
    Problem problem = read_problem(TESTS_DIR "/formats/problem-1.json");
    problem.roster.at(0).max_stops = 3;
    problem.rules.max_span = 600;
    const std::string text = to_json(problem);
    EXPECT_TRUE(mentions(text, R"("version": 2)"));
    const Problem again = parse_problem(text, "p.json");
    EXPECT_EQ(std::pair(again.roster.at(0).max_stops, again.rules.max_span), std::pair(std::optional(3.0), 600.0));
}

}  // namespace
}  // namespace evenroute::testing
