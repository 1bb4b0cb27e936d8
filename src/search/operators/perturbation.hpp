#pragma once

#include "search/operators/moves.hpp"
#include "search/operators/recreate.hpp"
#include "search/operators/ruin.hpp"

namespace evenroute::search {

/// The first half of an iteration: decides where and how to ruin, and lists what is to be put back.
class Perturbation {
public:
    Perturbation(Routes& routes, const Balance& balance, Ruin& ruin, Insertion& insertion, Recreate& recreate,
                 Random& random)
        : routes_(routes),
          instance_(routes.instance),
          balance_(balance),
          ruin_(ruin),
          insertion_(insertion),
          recreate_(recreate),
          random_(random),
          moves_(routes, random),
          trips_(routes, random) {}

    /// With an empty `focus`, any visit of the routes or of a missing job can be a seed.
    void reset(const std::vector<int>& focus, const std::vector<int>& missing);
    [[nodiscard]] bool has_seeds() const { return !seeds_.empty(); }
    /// Sizes the ruins for the temperature and the routes as they are.
    void adapt(double temperature);

    /// Leans towards the drivers outside the band if `uneven`, and towards routes that break a rule if `broken`.
    int pick_seed(bool uneven, bool broken);
    /// Leaves the routes settled. `tolerated` is the rise in cost that the iteration may end with.
    void apply(int seed, double tolerated);
    /// In its place: clears a route of the jobs that weigh less than a missing one. False if there are none.
    bool make_room_for(int job);

private:
    void ruin_strings(int seed);
    void ruin_whole_jobs(int seed);
    int other_driver_near(int seed);
    void invite_near(int seed);
    bool change_fleet(int seed);
    void open_route();
    [[nodiscard]] bool lacks_work_and_keeps_customers(int seed) const;
    void work_further_day(int seed);

    Routes& routes_;
    const Instance& instance_;
    const Balance& balance_;
    Ruin& ruin_;
    Insertion& insertion_;
    Recreate& recreate_;
    Random& random_;
    Moves moves_;
    Trips trips_;
    double size_factor_ = 1;
    bool focused_ = false;
    std::vector<int> seeds_;
    std::vector<int> jobs_;
    std::vector<int> visits_;
};

}  // namespace evenroute::search
