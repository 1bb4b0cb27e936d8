#pragma once

#include "base/deadline.hpp"
#include "search/annealing/run.hpp"
#include "search/operators/detours.hpp"

namespace evenroute::search {

/// Decides how exactly a run times its routes and how hard it looks for detours, and takes those out.
/// To place a route's breaks at their best, and to prove it free of detours, takes as long as dozens of iterations. So
/// a long run goes by sketches and takes out only the likely detours, but for its end and a few stops on the way.
/// It may keep a plan only while it `is_thorough`.
class Thoroughness {
public:
    /// Where a run stands.
    struct Stage {
        double progress = 1;
        double iterations = 0;
        double seconds_left = 0;
        bool serves_all = false;
        bool keeps_rules = false;  ///< the present routes do, detours aside
        bool has_valid_plan = false;
    };

    Thoroughness(Routes& routes, const Period& period, const Deadline& deadline)
        : routes_(routes), balance_(period.balance), deadline_(deadline), remover_(routes, period) {}

    void begin(const Run& run);
    /// Returns whether it has changed its ways, and has judged and committed the routes afresh for that.
    bool advance(const Stage& stage);
    /// The run has kept a plan.
    void note_plan() { next_stop_ = std::max(next_stop_, 2 * iterations_); }
    /// Returns whether any changed.
    bool straighten_touched();

    [[nodiscard]] bool is_thorough() const { return is_thorough_; }
    /// Whether all routes are timed roughly for now, and not only while a change is being tried.
    [[nodiscard]] bool is_rough() const { return is_rough_; }
    [[nodiscard]] bool is_put_off() const { return is_put_off_; }

private:
    void straighten_all();

    Routes& routes_;
    const Balance& balance_;
    const Deadline& deadline_;
    DetourRemover remover_;
    bool is_put_off_ = false;
    bool is_thorough_ = true;
    bool is_rough_ = false;
    bool may_be_rough_ = false;
    bool ends_with_first_plan_ = false;  ///< so that it stays thorough once it has come near one
    double iterations_ = 0;
    double next_stop_ = 0;        ///< in iterations, so that a run that is stopped early has a recent plan
    double seconds_for_all_ = 0;  ///< the most so far
};

}  // namespace evenroute::search
