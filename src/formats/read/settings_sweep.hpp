#pragma once

#include "evenroute/read.hpp"

namespace evenroute {

/// Changes the problem as one point of `sweep_settings` does.
void apply_setting(Problem& problem, const std::string& name, const std::string& value, const ReadOptions& reading);

}  // namespace evenroute
