#pragma once

#include <cstdint>

#include "model/deadline.hpp"
#include "search/consistency.hpp"
#include "search/recreate.hpp"
#include "search/ruin.hpp"
#include "search/sharing.hpp"
#include "search/straighten.hpp"

namespace evenroute::search {

/// A run ends at whichever comes first.
struct Effort {
    double iterations = 0;
    double seconds = unlimited;
};

struct Run {
    Effort effort;
    double hot = 0;
    double cold = 0;
    bool soft = false;          ///< capacity and time may be broken on the way, at a price
    bool straighten = false;    ///< implied by a team
    bool keep_late = false;     ///< returns the best of the run's end, so that the next run carries on from there
    bool free_of_cost = false;  ///< evens loads only by moves that cost nothing
    int kicks = 0;              ///< tries at a better sharing of the routes, before the first iteration
    double most_balance_weight = 20;
    std::vector<int> team;   ///< the drivers to balance; none for no balancing
    std::vector<int> focus;  ///< the visits round which to ruin; none for all
    std::uint64_t seed = 0;
};

/// Ruin and recreate under simulated annealing. Each thread has its own.
class Annealer {
public:
    Annealer(const Instance& instance, Deadline& deadline);

    /// Completes `start` and returns the best plan met that keeps every rule of a route, if any.
    /// The result depends on the arguments alone.
    Solution anneal(const Solution& start, const Run& run);

    std::int64_t iterations = 0;

private:
    struct Rates {
        int load = 0;
        int time = 0;
        int gap = 0;
        int balance = 0;
    };

    void begin(const Solution& start);
    void complete(const Solution& start);
    void drop_until_feasible();
    void take_out_job(int job);
    void take_stock();
    void iterate(double temperature);
    int pick_seed();
    void perturb(int seed);
    void ruin_whole_jobs(int seed);
    bool penalties_allow(double allowance);
    bool straighten_touched();
    void accept();
    void share_routes(int kicks);
    void adapt_weights();
    void remember_if_best();

    const Instance& instance_;
    Deadline& deadline_;
    Random random_;
    Routes routes_;
    Balance balance_;
    ArrivalGaps gaps_;
    Pricing pricing_;
    Ruin ruin_;
    Recreate recreate_;
    Straightener straightener_;
    Sharing sharing_;
    const Run* run_ = nullptr;

    std::vector<int> seeds_;
    std::vector<int> missing_;
    std::vector<int> jobs_;
    int retried_ = 0;  ///< how many at the end of `missing_` this iteration tries again
    double missing_weight_ = 0;
    double cost_ = 0;  ///< without penalties
    double imbalance_ = 0;
    double new_imbalance_ = 0;
    int overloaded_ = 0;
    int overtimed_ = 0;
    double wildness_ = 0;
    std::int64_t next_sharing_ = 0;
    Rates kept_;

    Solution best_;
    Score to_beat_;
    std::vector<int> unsaved_;
    std::vector<char> is_unsaved_;
};

}  // namespace evenroute::search
