#pragma once

#include <optional>

#include "schedule/scheduler.hpp"
#include "search/instance/instance.hpp"

namespace evenroute::search {

/// Times a route in one pass, where the instance `has_simple_lateness`. It stands in for the scheduler's sweep.
class Lateness {
public:
    explicit Lateness(const Instance& instance) : instance_(instance) {}

    /// Each stop is late only if it must be. Where it might pay to leave later still and wait less, the outcome is a
    /// close guess if `rough`, and otherwise there is none.
    std::optional<Scheduler::Outcome> time(const Vehicle& vehicle, Timing leaving, std::span<const int> visits,
                                           bool rough);

private:
    /// From this departure on, a stop gets later.
    struct Bend {
        double departure;
        double rate;  ///< a minute
    };

    void leave_later(Scheduler::Outcome& outcome, double latest, double wage);

    const Instance& instance_;
    std::vector<Bend> bends_;
};

}  // namespace evenroute::search
