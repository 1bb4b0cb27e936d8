#pragma once

#include "base/random.hpp"
#include "search/instance/instance.hpp"
#include "search/instance/solution.hpp"

namespace evenroute::search {

/// Which driver works on which day, and about how long.
struct Rota {
    std::vector<std::vector<double>> hours;  ///< by day and driver; 0 on a day off
    double estimate = unlimited;             ///< of the cost, only to compare with other rotas
};

/// Up to `count` different rotas under which the work of `routed` could be shared evenly, the most promising first.
/// They are judged by hours alone, with no routes. There is at least one.
std::vector<Rota> promising_rotas(const Instance& instance, const Solution& routed, int count, double most_steps,
                                  Random& random);

/// The solution with tours only for those who work in the rota. They may break rules until they are annealed.
Solution with_rota(const Instance& instance, const Solution& solution, const Rota& rota);

}  // namespace evenroute::search
