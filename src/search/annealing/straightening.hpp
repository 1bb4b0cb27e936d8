#pragma once

#include "base/deadline.hpp"
#include "search/annealing/run.hpp"
#include "search/operators/detours.hpp"

namespace evenroute::search {

/// Decides how hard a run looks for detours, and takes them out.
/// To prove a route with breaks free of them takes as long as dozens of iterations. So a long run takes out only the
/// likely ones, but for its end and a few stops on the way. It may keep a plan only while it `is_thorough`.
class Straightening {
public:
    /// Where a run stands.
    struct Stage {
        double progress = 1;
        double iterations = 0;
        double seconds_left = 0;
        bool keeps_rules = false;  ///< the present routes do, detours aside
        bool has_valid_plan = false;
    };

    Straightening(Routes& routes, const Period& period, const Deadline& deadline)
        : routes_(routes), balance_(period.balance), deadline_(deadline), remover_(routes, period) {}

    void begin(const Run& run);
    /// Returns whether it has turned thorough, and has changed and committed any of the routes for that.
    bool advance(const Stage& stage);
    /// The run has kept a plan.
    void note_plan() { next_stop_ = std::max(next_stop_, 2 * iterations_); }
    /// Returns whether any changed.
    bool straighten_touched();

    [[nodiscard]] bool is_thorough() const { return is_thorough_; }
    [[nodiscard]] bool is_put_off() const { return is_put_off_; }

private:
    void straighten_all();

    Routes& routes_;
    const Balance& balance_;
    const Deadline& deadline_;
    DetourRemover remover_;
    bool is_put_off_ = false;
    bool is_thorough_ = true;
    bool ends_with_first_plan_ = false;  ///< so that it has no use for being quick once it comes near one
    bool stays_thorough_ = false;
    double iterations_ = 0;
    double next_stop_ = 0;        ///< in iterations, so that a run that is stopped early has a recent plan
    double seconds_for_all_ = 0;  ///< the most so far
};

}  // namespace evenroute::search
