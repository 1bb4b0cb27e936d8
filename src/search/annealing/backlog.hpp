#pragma once

#include "base/random.hpp"
#include "search/annealing/run.hpp"
#include "search/instance/instance.hpp"

namespace evenroute::search {

/// Whether jobs can be put on the shelf one by one. See `Run::shelves`.
inline bool may_shelve(const Instance& instance) { return !instance.days_are_linked() && !instance.has_links; }

/// The jobs that a run owes and doesn't serve. Each iteration tries a few of them again.
/// Mostly, to serve more outranks any cost. A run that shelves gives each job a price in place of that.
class Backlog {
public:
    Backlog(const Instance& instance, Random& random) : instance_(instance), random_(random) {}

    void begin(const Run& run, std::vector<int> missing);
    /// Chooses the jobs that this iteration is to try again.
    void pick_retried();
    /// By how much the routes' price may rise, now that these jobs are left out in place of those retried.
    /// The `allowance` is what the heat alone would let it.
    double allowance_for(std::span<const int> left_out, double allowance, double temperature);
    /// The iteration was taken.
    void replace_retried(std::span<const int> left_out);
    /// After a stride, in `times_served` of whose iterations the routes served as much as the best plan.
    void adapt_prices(int times_served, double progress);

    [[nodiscard]] const std::vector<int>& jobs() const { return jobs_; }
    [[nodiscard]] bool empty() const { return jobs_.empty(); }
    [[nodiscard]] double weight() const { return weight_; }
    [[nodiscard]] std::span<const int> retried() const { return std::span(jobs_).last(retried_); }
    /// Of each job. There are none unless the run shelves.
    [[nodiscard]] std::span<const double> prices() const { return prices_; }
    [[nodiscard]] double price_of(std::span<const int> jobs) const;

private:
    [[nodiscard]] double weight_of(std::span<const int> jobs) const;

    const Instance& instance_;
    Random& random_;
    const Run* run_ = nullptr;
    std::vector<int> jobs_;
    int retried_ = 0;  ///< at the end of `jobs_`
    double weight_ = 0;
    std::vector<double> absences_;  ///< in a squeeze, how often each job was missing
    std::vector<double> prices_;
};

}  // namespace evenroute::search
