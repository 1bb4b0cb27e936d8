#include "milp/local_branching.hpp"

#include "support/problems.hpp"

namespace evenroute::testing {
namespace {

enum class Step { gain, no_gain, timeout_with_gain, timeout };

/// Plays back outcomes, and records each request as "centre's total / radius / reversed cuts".
struct Script {
    Script(const std::vector<Step>& steps, LocalBranching parameters, int diameter = 1000) {
        const auto search = [&](const milp::Ball& inside, const std::vector<milp::Ball>& searched) {
            const Step step = steps.at(requests.size());
            requests.push_back(fmt::format("{}/{}/{}", inside.centre.total, inside.radius, searched.size()));
            milp::StepResult outcome{.finished = step == Step::gain || step == Step::no_gain};
            if (step == Step::gain || step == Step::timeout_with_gain)
                outcome.better = milp::Incumbent{inside.centre.total - 1};
            return outcome;
        };
        const auto out_of_steps = [&] { return requests.size() == steps.size(); };
        result = milp::branch_locally(
            {100}, parameters, {search, out_of_steps, [&](const std::string& line) { log += line + "\n"; }, diameter});
    }

    std::vector<std::string> requests;
    std::string log;
    milp::BranchingResult result;
};

using Requests = std::vector<std::string>;

TEST(LocalBranching, MovesTheCentreAndKeepsReversedCuts) {
    const Script script({Step::gain, Step::gain, Step::gain}, {.radius = 4});
    EXPECT_EQ(script.requests, (Requests{"100/4/0", "99/4/1", "98/4/2"}));
    EXPECT_EQ(script.result.best.total, 97);
    EXPECT_TRUE(mentions(script.log, "step 2: radius 4, searched to the end, improved, total 98"));
}

TEST(LocalBranching, WidensByHalfRoundedUpAndReturnsToTheRadiusAfterAGain) {
    const Script script({Step::no_gain, Step::no_gain, Step::gain, Step::gain}, {.radius = 5});
    EXPECT_EQ(script.requests, (Requests{"100/5/0", "100/8/1", "100/12/2", "99/5/3"}));
}

TEST(LocalBranching, ATimeOutWithGainMovesOnWithNoCut) {
    EXPECT_EQ(Script({Step::timeout_with_gain, Step::gain}, {.radius = 4}).requests, (Requests{"100/4/0", "99/4/0"}));
}

TEST(LocalBranching, ATimeOutWithNoGainShrinksWithNoCut) {
    EXPECT_EQ(Script({Step::timeout, Step::gain}, {.radius = 11, .shrink = 3}).requests,
              (Requests{"100/11/0", "100/3/0"}));
}

TEST(LocalBranching, StopsAfterNStepsOrMWithoutGain) {
    EXPECT_EQ(Script(std::vector(9, Step::gain), {.max_steps = 3}).requests.size(), 3U);
    const std::vector steps{Step::no_gain, Step::gain, Step::no_gain, Step::timeout, Step::gain};
    EXPECT_EQ(Script(steps, {.max_stalls = 2}).requests.size(), 4U);
}

TEST(LocalBranching, ProvesOnlyWhenAFinishedBallCoversEverything) {
    EXPECT_TRUE(Script({Step::no_gain, Step::no_gain}, {.radius = 4}, 6).result.proved);
    EXPECT_FALSE(Script({Step::no_gain, Step::timeout}, {.radius = 4}, 6).result.proved);
}

}  // namespace
}  // namespace evenroute::testing
