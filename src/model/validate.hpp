#pragma once

#include "evenroute/problem.hpp"

namespace evenroute {

/// Throws an InputError that names the first field that makes no sense.
void validate(const Problem& problem);

}  // namespace evenroute
