#pragma once

#include <set>

#include "evenroute/evenroute.hpp"

namespace evenroute::testing {

/// A checked plan's place by the goal: less is better, field by field.
struct Standing {
    Standing(const Problem& problem, const Plan& plan);

    double unserved = 0;  ///< weighted by priority
    bool gap_broken = false;
    double spread_excess = 0;
    double total = 0;

    auto operator<=>(const Standing&) const = default;  // NOLINT(*-use-nullptr): a false alarm
};

struct Truth {
    Plan best;
    std::set<std::pair<std::string, std::string>> servable;  ///< days and customers on some valid route
};

/// Puts every conceivable plan before the checker.
Truth brute_force(const Problem& problem);

}  // namespace evenroute::testing
