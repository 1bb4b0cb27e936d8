#pragma once

#include "search/instance/instance.hpp"
#include "search/instance/solution.hpp"

/// Changes to a solution outside the annealer, and its translation from and to a plan.
namespace evenroute::search {

/// An empty tour for each driver on each open day, with every job missing.
Solution blank_solution(const Instance& instance);

/// As much of a plan as is still allowed. The rest of the jobs are missing.
Solution adopt(const Instance& instance, const Plan& plan);

/// Only the day, driver and customers of each route are filled in.
Plan to_plan(const Instance& instance, const Solution& solution);

/// The parts that can be searched apart when balance is ignored: each day, or the whole period if days are linked.
std::vector<Solution> independent_parts(const Instance& instance, const Solution& solution);

/// The drivers who have tours, empty or not.
std::vector<int> team_of(const Solution& solution);

/// Those who must count in the spread first, then the busiest.
std::vector<int> drivers_by_need(const Instance& instance, const Solution& solution);

/// The solution with tours for the team alone. Others' routes go to idle members or else are broken up.
Solution with_team(const Instance& instance, const Solution& solution, const std::vector<int>& team);

/// The solution with those jobs missing that their drivers may not serve, or that make a driver too many.
Solution without_misplaced_jobs(const Instance& instance, Solution solution);

/// The solution with only the tours that travel or must be driven. Stops at a driver's own start become loose.
Solution without_standing_tours(const Instance& instance, Solution solution);

/// The solution with one day's routes taken from another.
Solution with_day_of(const Instance& instance, const Solution& solution, const Solution& donor, int day);

}  // namespace evenroute::search
