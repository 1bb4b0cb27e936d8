#pragma once

#include "search/annealing/annealer.hpp"

namespace evenroute::search {

/// Whether a day's routes are short enough for set partitioning to pay, with that many iterations to spend.
bool suits_partitioning(const Instance& instance, const Solution& day, double iterations);

/// Puts a day together from the routes of `run.recombine`, by diving in the linear programme of set partitioning.
/// The end of a dive is poor, so the last stops are annealed instead.
Solution anneal_recombined(Annealer& annealer, const Instance& instance, const Solution& day, const Run& run,
                           const Deadline& deadline);

/// A day of alike vehicles with one route fewer, if the routes that the annealer has seen make up a cheaper one.
std::optional<Solution> recombined_with_one_fewer(Annealer& annealer, const Instance& instance, const Solution& day,
                                                  const Deadline& deadline);

}  // namespace evenroute::search
