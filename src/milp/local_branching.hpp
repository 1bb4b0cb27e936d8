#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "evenroute/solve.hpp"

/// Section 4 of Huang et al. (2019): the control of local branching, which knows no solver.
namespace evenroute::milp {

struct Incumbent {
    double total = 0;
    std::vector<double> values;
};

/// The solutions whose beta differs from the centre's in at most `radius` places.
struct Ball {
    Incumbent centre;
    int radius = 0;
};

struct StepResult {
    std::optional<Incumbent> better;  ///< than the centre
    bool finished = false;            ///< false after a time-out
};

struct Branching {
    /// Searches `inside` less the balls in `searched`: their reversed cuts.
    std::function<StepResult(const Ball& inside, const std::vector<Ball>& searched)> search;
    std::function<bool()> must_stop;
    std::function<void(const std::string&)> log;
    int diameter = 0;  ///< no two solutions are further apart
};

struct BranchingResult {
    Incumbent best;
    bool proved = false;  ///< the balls searched to the end cover every solution
};

BranchingResult branch_locally(Incumbent start, const LocalBranching& parameters, const Branching& branching);

}  // namespace evenroute::milp
