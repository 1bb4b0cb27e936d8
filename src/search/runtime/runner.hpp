#pragma once

#include <memory>

#include "search/annealing/annealer.hpp"

namespace evenroute::search {

/// One run of the annealer. Its result replaces the solution.
struct Trial {
    Solution solution;
    Run run;
    int owner = 0;                ///< for whoever proposed it
    int parent = none;            ///< the line of descent that it competes with, if any
    std::int64_t iterations = 0;  ///< that it took
    RoutePool seen;
};

/// The effort where no limit is given.
double default_iterations(const Instance& instance);

/// Runs trials on all threads, and keeps the account of the effort spent.
/// Under a limit on iterations nothing here reads the clock, so the same seed gives the same plan.
class Runner {
public:
    Runner(Instance& source, Deadline& clock, const SolveOptions& options, int thread_count);

    void run(std::vector<Trial>& trials);
    Solution run(Solution solution, Run settings);
    /// Runs trials that are sized in iterations until the fraction `until`, with no pause between them.
    /// The two functions are called one at a time, from any thread.
    void stream(double until, const std::function<Trial()>& propose, const std::function<void(Trial&)>& absorb);

    /// Whether the speed is still only a guess, and one that some rules can put out a hundredfold.
    [[nodiscard]] bool doubts_its_speed() const;
    /// Runs them, and goes by their speed from then on if that is far below the guess.
    void run_and_time(std::vector<Trial>& trials);

    /// The fraction of the whole effort that is spent.
    [[nodiscard]] double spent() const;
    [[nodiscard]] bool has_left(double until) const { return spent() < until && !deadline.interrupted(); }
    /// Roughly how many iterations, over all threads, a fraction of the whole effort buys.
    [[nodiscard]] double iterations_in(double fraction) const;
    /// The effort of a trial that has the part `share` of a batch worth `fraction` of the whole.
    [[nodiscard]] Effort effort(double fraction, double share) const;
    /// Of the whole effort; none where iterations alone set the pace.
    [[nodiscard]] double fraction_of(double seconds) const { return seconds / seconds_; }
    [[nodiscard]] bool paced_by_clock() const { return limited(seconds_); }
    [[nodiscard]] std::int64_t iterations() const { return iterations_; }

    /// Temperatures at which routes form freely, and at which they are all but frozen.
    [[nodiscard]] double hot() const;
    [[nodiscard]] double cold() const;
    void set_aside(double seconds);
    void free_memory() { std::ranges::fill(annealers_, nullptr); }
    void take_scale_from(const Solution& solution);

    /// Tells whoever watches the progress about a whole plan, if it is the best so far. Any thread may call.
    void report(const Score& score);

    Instance& instance;
    Deadline& deadline;
    Random random;
    int threads;

private:
    void anneal(Trial& trial, int worker);
    void account_for(const Trial& trial);

    const SolveOptions& options_;
    std::vector<std::unique_ptr<Annealer>> annealers_;
    double iteration_limit_;
    double seconds_;  ///< `unlimited` where iterations alone set the pace
    double began_;
    double stops_a_route_ = 0;
    double mean_leg_;
    double most_speed_ = unlimited;  ///< as far as it has been timed
    std::mutex reporting_;
    Score reported_;
    std::int64_t iterations_ = 0;
};

}  // namespace evenroute::search
