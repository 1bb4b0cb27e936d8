#pragma once

#include "evenroute/read.hpp"

namespace evenroute::travel {

/// Minutes between all of the problem's locations, from the cache and then from the server in `options`.
std::vector<double> fetch_matrix(const Problem& problem, const ReadOptions& options);

}  // namespace evenroute::travel
