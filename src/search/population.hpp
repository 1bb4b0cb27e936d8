#pragma once

#include "search/workshop.hpp"

namespace evenroute::search {

/// Plans for one independent part, annealed apart and then crossed. One annealed plan stalls; crossed ones don't.
class Population {
public:
    Population(Workshop& workshop, Solution start, int size);

    [[nodiscard]] const Solution& best() const { return members_.front().solution; }
    [[nodiscard]] int visits() const { return visits_; }

    void propose_founders(std::vector<Trial>& trials, int owner, Effort each) const;
    /// A part that has stopped gaining sits out more and more generations.
    void propose_children(std::vector<Trial>& trials, int owner, int at_least);
    void absorb(Trial& trial);
    /// Drops the worst as the effort runs out, so that it ends on the best.
    void end_generation(double progress);

private:
    struct Member {
        Solution solution;
        int failures = 0;  ///< children in a row that were no better
    };

    [[nodiscard]] Trial child_of(int parent);

    Workshop& workshop_;
    std::vector<Member> members_;
    int size_;
    int visits_;
    Score record_;
    int stalled_generations_ = 0;
    double credit_ = 0;
};

}  // namespace evenroute::search
