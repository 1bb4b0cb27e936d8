#pragma once

#include "evenroute/solve.hpp"
#include "model/model.hpp"

namespace evenroute {

/// `solve`, for a caller that has the model, and perhaps an unbalanced plan from an earlier run.
Plan run_method(const Model& model, const SolveOptions& given, const Plan* unbalanced = nullptr);

/// Throws now what `solve` would for these options.
void validate_run(const Model& model, const SolveOptions& options);

/// `solve`, with the orders and shipments of these ids kept on the days and with the drivers of the initial plan.
Plan solve_with_locks(Problem problem, const SolveOptions& options, const std::vector<std::string>& locked);

/// Only then do their totals compare.
bool serve_the_same(const Plan& first, const Plan& second);

/// Whether `first` is ahead by the goal: served, then within the rules, then cheaper.
bool is_better(const Plan& first, const Plan& second);

/// Sets the plan's unbalanced figures, if the two serve the same orders.
void compare_with_unbalanced(Plan& plan, const Plan& unbalanced);

}  // namespace evenroute
