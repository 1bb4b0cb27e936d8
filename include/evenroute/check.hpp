#pragma once

#include "evenroute/plan.hpp"
#include "evenroute/problem.hpp"

namespace evenroute {

/// Recomputes a plan from each route's day, driver and customers alone, and lists what it breaks.
[[nodiscard]] Plan check(const Problem& problem, const Plan& plan);

}  // namespace evenroute
