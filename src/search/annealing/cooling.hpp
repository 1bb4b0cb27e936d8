#pragma once

#include "search/annealing/run.hpp"
#include "search/instance/tuning.hpp"

// What changes over a run, as its `progress` goes from 0 to 1.
namespace evenroute::search {

double temperature_at(const Run& run, const Tuning& tuning, double progress);

/// Routes in disorder make each stop look dearer than it will be, and a cluster that is dropped seldom comes back. So
/// early in a hot run, every stop that is served earns this much more than its prize.
double lure_at(const Run& run, double temperature);

/// The imbalance at which the weight on it stops rising. To forbid all of it early on would freeze the routes.
double unevenness_allowed(const Run& run, double spacing, double temperature, double progress);

}  // namespace evenroute::search
