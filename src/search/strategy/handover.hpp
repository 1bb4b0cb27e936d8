#pragma once

#include "search/instance/instance.hpp"
#include "search/instance/solution.hpp"

namespace evenroute::search {

/// Whether loads are so uneven that whole routes must change hands, and sharing can't have done that: it exchanges
/// only routes that come to the same with either driver. Annealing would give the light drivers scraps on every day.
bool needs_handover(const Instance& instance, const Solution& shared);

/// Exchanges whole routes between unlike drivers for as long as the evenness is worth its cost. The jobs that may not
/// go with their routes become missing.
Solution handed_over(const Instance& instance, Solution solution);

}  // namespace evenroute::search
