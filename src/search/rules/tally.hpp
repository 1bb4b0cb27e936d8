#pragma once

#include <algorithm>
#include <array>

#include "base/limits.hpp"
#include "schedule/timing.hpp"

/// Summaries of consecutive stops. The evaluator judges a route from these alone.
namespace evenroute::search {

/// By how much a finite amount passes the limit. A maximum with 0 would be compiled as a branch that is hard to
/// predict.
inline double over(double amount, double limit) { return amount - std::min(amount, limit); }

/// Demands in the dimensions after the tightest, scaled to it so that one penalty serves all.
using OtherDemand = std::array<double, limits::dimensions - 1>;

/// The part that doesn't depend on the order of the stops, so that it can be subtracted as well as added.
struct Tally {
    double travel = 0;
    double service = 0;
    double demand = 0;
    int size = 0;         ///< stops and reloads
    int choices = 0;      ///< stops with several windows
    double charge = 0;    ///< for stops that have left their usual driver, less the prizes
    double distance = 0;  ///< only where it isn't in proportion to travel
    double tolls = 0;
    int reloads = 0;
    float departure = 0;  ///< at the last walk, as a guide where legs change with the hour
    OtherDemand other_demand{};

    // What the last walk found. For a changed route it is a guess, and one that more stops seldom undercut.
    double excess_load = 0;
    double resting = 0;
    double late_cost = 0;
    double setting_up = 0;  ///< time on site beyond the least that the stops take
    double delay = 0;       ///< driving beyond `travel`, which has each leg at its quickest

    // The route's part of its driver's totals for the period.
    double hiring_cost = 0;    ///< cost
    double period_excess = 0;  ///< hours

    Tally& operator+=(const Tally& more) {
        travel += more.travel;
        service += more.service;
        demand += more.demand;
        size += more.size;
        choices += more.choices;
        charge += more.charge;
        distance += more.distance;
        tolls += more.tolls;
        reloads += more.reloads;
        for (std::size_t i = 0; i < other_demand.size(); ++i) other_demand[i] += more.other_demand[i];
        return *this;
    }
};

}  // namespace evenroute::search
