#pragma once

#include "search/strategy/population.hpp"

namespace evenroute::search {

/// The part of the whole effort that routing these parts could make good use of. It may be more than all.
double share_for_routing(const Runner& runner, const std::vector<Solution>& parts);

/// Step 1: the cheapest routes, with no thought for balance.
class Routing {
public:
    /// `parts` are complete solutions of the independent parts. The step plans to end at the fraction `horizon`.
    Routing(Runner& runner, std::vector<Solution> parts, double horizon);

    /// A day too large for a population cools slowly as one plan, and that runs to the horizon at once.
    [[nodiscard]] bool can_pause() const { return population_size_ > 0; }
    /// Goes on to a later horizon, with new plans beside the best so far.
    void extend(double horizon);
    void run_until(double fraction);
    [[nodiscard]] Solution best() const;

private:
    /// Whether the parts together are a whole plan, with no balancing to come and no clash between days.
    [[nodiscard]] bool is_final() const {
        return !limited(runner_.instance.max_spread) &&
               (parts_.size() == 1 || (!runner_.instance.driver_totals && !limited(runner_.instance.safe_until)));
    }
    [[nodiscard]] int threads_a_part() const { return (runner_.threads + count_of(parts_) - 1) / count_of(parts_); }
    void keep_better(std::vector<Trial>& trials);
    void size_populations();
    void warm_up(double until);
    [[nodiscard]] double iterations_a_visit(double until) const;
    [[nodiscard]] double heat_for(double iterations_a_visit, double enough) const;
    void thin_fleet();
    void fit_missing_in(double until, bool squeeze);
    void found_populations(double until);
    void reheat_winners(double until);
    [[nodiscard]] Trial next_child();
    [[nodiscard]] bool is_worth_recombining(const Solution& part) const;
    /// Returns whether any part is suited to it.
    bool recombine();
    void cool_in_pieces(double until);

    Runner& runner_;
    std::vector<Solution> parts_;
    std::vector<Population> populations_;
    double horizon_;
    double bred_from_ = 0;
    double recombining_share_ = 0;  ///< of the effort, which it took the last time
    int turn_ = 0;                  ///< the part that is breeding
    int visits_ = 0;
    bool racing_ = false;
    int population_size_ = 0;  ///< none where the days cool in pieces
};

}  // namespace evenroute::search
