#pragma once

#include "base/basics.hpp"

namespace evenroute {

/// The times of consecutive stops. It joins in constant time, after Vidal et al. (2013): a late stop is served on
/// time by going back in time, which `time_warp` adds up.
struct Timing {
    double duration = 0;       ///< travel and service, less the time warp
    double finish = 0;         ///< the earliest
    double start = unlimited;  ///< the latest that adds no time warp
    double time_warp = 0;

    /// The least, over all starts.
    [[nodiscard]] double waiting() const { return std::max(0.0, finish - start - duration); }
    /// The earliest that waits no more than that.
    [[nodiscard]] double departure() const { return std::min(finish - duration, start); }
};

inline Timing join(const Timing& first, double leg, const Timing& second) {
    const double arrival = first.finish + leg;
    const double begins = std::min(arrival, second.start);
    const double late = arrival - begins;
    return {first.duration + second.duration + (leg - late), std::max(begins + second.duration, second.finish),
            std::min(std::max(second.start - leg, first.finish) - first.duration, first.start),
            first.time_warp + second.time_warp + late};
}

inline Timing serving(double service, Window window) { return {service, window.from + service, window.to, 0}; }

}  // namespace evenroute
