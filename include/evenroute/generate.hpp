#pragma once

#include <cstdint>

#include "evenroute/problem.hpp"

namespace evenroute {

struct GenerateOptions {
    int customers = 10;
    int days = 3;
    double probability = 0.7;  ///< that a customer orders on a day
    std::uint64_t seed = 1;
};

/// A random problem in the style of Huang et al. (2019). A seed gives the same problem on every machine.
[[nodiscard]] Problem generate(const GenerateOptions& options);

}  // namespace evenroute
