#pragma once

#include "search/instance/instance.hpp"
#include "search/instance/solution.hpp"

namespace evenroute::search {

/// First routes for one day whose jobs are all missing, by the savings of Clarke and Wright (1964) between near
/// neighbours. They are far better than those of insertion, which matters when time is short. They are made for a
/// typical vehicle; the annealer mends what doesn't suit the driver who gets them. What finds no driver stays missing.
void fill_by_savings(const Instance& instance, Solution& day);
/// If not, that leaves the day as it is.
bool suits_savings(const Instance& instance);

}  // namespace evenroute::search
