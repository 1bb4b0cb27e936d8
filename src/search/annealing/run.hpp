#pragma once

#include <cstdint>
#include <functional>

#include "search/instance/route_pool.hpp"
#include "search/instance/solution.hpp"

namespace evenroute::search {

/// Iterations between looks at the clock and changes of temperature and weights.
inline constexpr int stride = 64;

/// A run ends at whichever comes first.
struct Effort {
    double iterations = 0;
    double seconds = unlimited;
};

/// What one run of the annealer is to do.
struct Run {
    Effort effort;
    double hot = 0;
    double cold = 0;
    bool soft = false;             ///< capacity and time may be broken on the way, at a price
    bool strict = false;           ///< stays warm for long, and tolerates less overload
    bool is_brief = false;         ///< too brief to come back to the rules unless it is pushed
    bool shelves = false;          ///< jobs may be left out on the way, at a price
    bool straighten = false;       ///< implied by a team
    bool keep_late = false;        ///< returns the best of the run's end, so that the next run carries on from there
    bool free_of_cost = false;     ///< evens loads only by moves that cost nothing
    bool make_room = false;        ///< see shortage.hpp
    bool fewer_routes = false;     ///< see thinning.hpp
    bool squeeze = false;          ///< cares only for fitting the missing jobs in, and ends once it has
    bool until_even = false;       ///< ends with the first plan that meets the limits on spreads
    bool evens_gradually = false;  ///< loads may be uneven until near its end
    int kicks = 0;                 ///< tries at a better sharing of the routes, before the first iteration
    double cutoff = unlimited;     ///< the run gives up once this cost is out of reach
    double most_balance_weight = 20;
    bool territories = false;  ///< customers keep their drivers, so light drivers get longer ways instead
    std::vector<int> team;     ///< the drivers to balance; none for no balancing
    std::vector<int> focus;    ///< the visits round which to ruin; none for all
    std::uint64_t seed = 0;
    std::function<void(const Score&)> on_best;  ///< called now and then, from its own thread
    bool collect = false;                       ///< the routes that it passes through
    const RoutePool* recombine = nullptr;       ///< see partitioning.hpp
};

}  // namespace evenroute::search
