#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace evenroute::search {

/// Routes, of which some are to be chosen so that each stop is on exactly one.
struct Cover {
    struct Column {
        double reduced_cost;
        int kind;  ///< of vehicle
        std::vector<int> rows;
    };

    int rows = 0;
    std::vector<Column> columns;
    std::vector<int> vehicles;  ///< of each kind
    double gap = 0;             ///< the reduced costs must add up to less
    std::int64_t steps = 0;     ///< that the search may still take
};

/// The cheapest choice of columns that a depth-first search finds within its steps, or none.
std::vector<int> cheapest_cover(Cover& cover);

}  // namespace evenroute::search
