#pragma once

#include "model/model.hpp"

namespace evenroute {

/// In order, with those that overlap made one.
std::vector<Window> joined(std::vector<Window> windows);

/// The times that lie in both.
std::vector<Window> overlap(const std::vector<Window>& first, const std::vector<Window>& second);

/// Closes each window earlier, and makes the rest of it lateness at a rate that nothing but an order is worth.
void take_off_margins(std::vector<Job>& jobs, double margin, const std::vector<ResolvedDriver>& fleet);

/// To a driver on a night shift, a window from 01:00 to 03:00 lies in the next morning.
void repeat_windows_after_midnight(std::vector<Job>& jobs, const std::vector<ResolvedDriver>& fleet);

}  // namespace evenroute
