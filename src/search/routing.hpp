#pragma once

#include "search/population.hpp"

namespace evenroute::search {

/// Step 1: the cheapest routes, with no thought for balance.
class Routing {
public:
    /// `parts` are complete solutions of the independent parts. The step plans to end at the fraction `horizon`.
    Routing(Workshop& workshop, std::vector<Solution> parts, double horizon);

    /// Where effort is too short for a population, one plan cools slowly, and this runs to the horizon at once.
    [[nodiscard]] bool can_pause() const { return population_size_ > 1; }
    /// Goes on to a later horizon, with new plans beside the best so far.
    void extend(double horizon);
    void run_until(double fraction);
    [[nodiscard]] Solution best() const;

private:
    void size_populations();
    void found_populations(double until);
    void breed(double until);
    void cool_in_pieces(double until);

    Workshop& workshop_;
    std::vector<Solution> parts_;
    std::vector<Population> populations_;
    double horizon_;
    double bred_from_ = 0;
    int visits_ = 0;
    int population_size_ = 1;
};

}  // namespace evenroute::search
