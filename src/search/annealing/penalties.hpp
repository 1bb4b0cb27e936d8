#pragma once

#include "search/annealing/run.hpp"
#include "search/route/routes.hpp"

namespace evenroute::search {

/// A little more than it costs to give a light driver a longer way.
inline constexpr double least_territory_weight = 1.2;

/// In how many iterations of a stride each rule held.
struct Kept {
    int overload = 0;
    int excess_time = 0;
    int gap = 0;
    int balance = 0;
    int served = 0;  ///< as much as the best plan does
};

/// A weight rises while its rule is mostly broken and falls while it is mostly kept.
Penalties adapted_penalties(const Routes& routes, const Run& run, const Kept& kept, bool balances, double rate);

/// A weight only rises, and fast, for as long as its rule is broken at all.
Penalties stiffened_penalties(Penalties penalties, const Run& run, const Kept& kept);

/// Room and time are worth more on some routes than on others, such as those far from the depot. One price for all
/// would be too stiff for most, so each route's own factor drifts up while it has an excess, and their mean stays at
/// one. A repair has no time for that: when `urgent`, such routes just get dearer.
void adapt_factors(Routes& routes, double Route::*factor, double Route::*excess, bool urgent);

}  // namespace evenroute::search
