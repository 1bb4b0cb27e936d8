#pragma once

#include "base/deadline.hpp"
#include "search/annealing/backlog.hpp"
#include "search/annealing/penalties.hpp"
#include "search/annealing/thoroughness.hpp"
#include "search/operators/completion.hpp"
#include "search/operators/perturbation.hpp"
#include "search/operators/sharing.hpp"
#include "search/period/retiming.hpp"

namespace evenroute::search {

/// Ruin and recreate under simulated annealing. Each thread has its own.
class Annealer {
public:
    Annealer(const Instance& instance, Deadline& deadline);

    /// Completes `start` and returns the best plan met that keeps every rule of a route, if any.
    /// The result depends on the arguments alone.
    Solution anneal(const Solution& start, const Run& run);

    std::int64_t iterations = 0;
    RoutePool seen;

private:
    void begin(const Solution& start);
    void mark_all_unsaved();
    void take_stock();
    void iterate(double temperature);
    [[nodiscard]] bool closes_route_by_shelving() const;
    [[nodiscard]] bool saves_by_breaking_rules() const;
    [[nodiscard]] int routes_closed() const;
    bool penalties_allow(double allowance);
    bool refine(double allowance);
    void straighten_if_due(Thoroughness::Stage stage);
    void accept();
    [[nodiscard]] bool costs_nothing() const;
    void accept_if_no_less_even();
    void share_routes(int kicks);
    [[nodiscard]] bool is_hopeless(double progress) const;
    void adapt_penalties(const Kept& kept, double progress, double done);
    void remember_if_best();
    void collect(int route);

    const Instance& instance_;
    Deadline& deadline_;
    Random random_;
    Routes routes_;
    Period period_;
    Balance& balance_;
    ArrivalGaps& gaps_;
    Retiming retiming_{routes_};
    Insertion insertion_;
    Ruin ruin_;
    Recreate recreate_;
    Perturbation perturbation_;
    Thoroughness thoroughness_;
    Sharing sharing_;
    Completion completion_;
    Backlog backlog_{instance_, random_};
    const Run* run_ = nullptr;

    Penalties usual_penalties_;  ///< to hand on to the next run
    double cost_ = 0;            ///< without penalties
    double imbalance_ = 0;
    double new_imbalance_ = 0;
    int routes_overloaded_ = 0;
    int routes_over_time_ = 0;
    bool has_handful_ = false;
    bool collecting_ = false;
    std::vector<int> collected_;
    double hope_ = 0;            ///< by how much a change may well be cheaper than its estimate
    double erratic_chance_ = 0;  ///< the chance that an iteration inserts almost at random
    std::int64_t next_sharing_ = 0;

    Solution best_;
    Score to_beat_;
    std::vector<int> unsaved_;
    std::vector<char> is_unsaved_;
};

}  // namespace evenroute::search
