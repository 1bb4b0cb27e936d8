#pragma once

#include "search/runtime/runner.hpp"

namespace evenroute::search {

/// A complete plan, with no regard to balance.
struct FirstRoutes {
    std::vector<Solution> parts;  ///< that can be searched apart
    Solution whole;
};

/// Gives the instance its fleet, and builds routes from `unbalanced`, or else from the initial plan, or from nothing.
FirstRoutes first_routes(Runner& runner, const SolveOptions& options, const Plan* unbalanced);

/// Days that were planned apart, as they come out when each driver has them one after the other.
Solution driven_in_turn(Runner& runner, Solution days);

}  // namespace evenroute::search
