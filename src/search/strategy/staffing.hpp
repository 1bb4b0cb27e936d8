#pragma once

#include "search/runtime/runner.hpp"

namespace evenroute::search {

/// Whether a driver's day has a price of its own, and the team is so small that an even plan's cost turns on its rota.
bool rota_matters(const Instance& instance);

/// Anneals a plan for each of several rotas, and then breeds plans from their best days. No penalty leads from one
/// rota to another: a day that is opened or closed upsets the drivers' hours by a whole route.
/// `starts` are complete plans, the cheapest unbalanced one first. If no rota meets the limit, effort is left over.
Solution race_rotas(Runner& runner, const std::vector<Solution>& starts);

}  // namespace evenroute::search
