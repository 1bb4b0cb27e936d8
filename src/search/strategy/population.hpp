#pragma once

#include "search/runtime/runner.hpp"
#include "search/strategy/elite.hpp"

namespace evenroute::search {

/// Plans for one independent part, annealed apart and then crossed. One annealed plan stalls; crossed ones don't.
class Population {
public:
    Population(Runner& runner, Solution start, int size, bool recombines);

    [[nodiscard]] const Solution& best() const { return elite_.best(); }
    [[nodiscard]] int visits() const { return visits_; }

    /// Some differ from the `usual` run, but none is soft unless that is.
    void propose_founders(std::vector<Trial>& trials, int owner, const Run& usual) const;
    /// Gives each member one child. A part that has stopped gaining sits out more and more generations.
    /// The worst members go as `progress` nears 1, so that the effort ends on the best.
    void begin_generation(double progress);
    [[nodiscard]] bool has_child_due() const { return children_due_ > 0; }
    [[nodiscard]] Trial next_child();
    void absorb(Trial& trial) {
        pool_.add(trial.seen);
        elite_.offer(std::move(trial.solution), trial.parent);
    }
    /// A plan from the routes seen so far, where that suits the part. No trial may be absorbed while it runs.
    void propose_recombined(std::vector<Trial>& trials, int owner, Effort effort) const;

private:
    [[nodiscard]] bool is_tight() const;
    [[nodiscard]] Trial remelted(Trial trial, int parent);

    Runner& runner_;
    Elite elite_;
    RoutePool pool_;
    bool recombines_;
    int children_due_ = 0;
    int size_;
    int visits_;
    Score record_;
    int stalled_generations_ = 0;
    double credit_ = 0;
};

}  // namespace evenroute::search
