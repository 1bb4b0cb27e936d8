#include "search/workshop.hpp"

#include "search/parallel.hpp"

namespace evenroute::search {
namespace {

/// Iterations a second on one thread, for planning before any are measured.
double usual_speed(const Instance& instance) {
    return (instance.timed ? 150e3 : 400e3) / (instance.days_are_linked() ? 3 : 1);
}

double default_iterations(const Instance& instance) {
    const double seconds_on_one_thread = std::clamp(0.008 * count_of(instance.visits), 0.4, 60.0);
    return instance.visits.empty() ? 0 : std::round(seconds_on_one_thread * usual_speed(instance));
}

}  // namespace

Workshop::Workshop(Instance& source, Deadline& clock, const SolveOptions& options, int thread_count)
    : instance(source),
      deadline(clock),
      random(Random(options.seed).bits()),
      threads(thread_count),
      annealers_(thread_count),
      iteration_limit_(options.iterations ? static_cast<double>(*options.iterations) : unlimited),
      seconds_(clock.left()),
      began_(clock.elapsed()),
      mean_leg_(source.spacing) {
    if (!limited(iteration_limit_) && !limited(seconds_)) iteration_limit_ = default_iterations(instance);
    // A time limit far beyond what the iterations need is only a safety stop.
    if (iteration_limit_ < usual_speed(instance) / 4 * seconds_) seconds_ = unlimited;
}

void Workshop::run(std::vector<Trial>& trials) {
    for (Trial& trial : trials) trial.run.seed = random.bits();
    const auto anneal = [&](int index, int worker) {
        if (!annealers_[worker]) annealers_[worker] = std::make_unique<Annealer>(instance, deadline);
        trials[index].solution = annealers_[worker]->anneal(trials[index].solution, trials[index].run);
    };
    in_parallel(count_of(trials), threads, anneal, [&] { deadline.abandon(); });
    for (const auto& annealer : annealers_) iterations_ += annealer ? std::exchange(annealer->iterations, 0) : 0;
    deadline.set_fraction(std::min(1.0, spent()));
}

Solution Workshop::run(Solution solution, Run settings) {
    std::vector<Trial> trials{{std::move(solution), std::move(settings)}};
    run(trials);
    return std::move(trials.front().solution);
}

double Workshop::spent() const {
    if (iteration_limit_ == 0 || deadline.left() == 0 || instance.visits.empty()) return 1;
    return std::max(static_cast<double>(iterations_) / iteration_limit_, (deadline.elapsed() - began_) / seconds_);
}

double Workshop::iterations_in(double fraction) const {
    const double elapsed = deadline.elapsed() - began_;
    const double speed =
        iterations_ > 10'000 ? static_cast<double>(iterations_) / elapsed : usual_speed(instance) * threads;
    return fraction <= 0 ? 0 : fraction * std::min(iteration_limit_, limited(seconds_) ? speed * seconds_ : unlimited);
}

Effort Workshop::effort(double fraction, double share) const {
    if (fraction <= 0 || share <= 0) return {};
    return {std::ceil(fraction * share * iteration_limit_), fraction * std::min(1.0, share * threads) * seconds_};
}

void Workshop::fit(std::vector<Trial>& trials, double until) const {
    double wanted = 0;
    for (const Trial& trial : trials) wanted += trial.run.effort.iterations;
    const double scale = std::min(1.0, iterations_in(until - spent()) / wanted);
    for (Trial& trial : trials) {
        trial.run.effort.iterations = std::max(1.0, std::floor(trial.run.effort.iterations * scale));
        trial.run.effort.seconds = effort(until - spent(), 1).seconds;
    }
}

void Workshop::set_aside(double seconds) {
    deadline.set_aside(seconds);
    seconds_ = std::max(1e-6, seconds_ - seconds);
}

void Workshop::take_scale_from(const Solution& solution) {
    double travel = 0;
    int legs = 0;
    for (const Tour& tour : solution.tours) {
        const Site* here = &instance.vehicles[tour.driver].start;
        for (const int visit : tour.visits) {
            travel += instance.travel(*std::exchange(here, &instance.sites[visit]), instance.sites[visit]);
            ++legs;
        }
    }
    mean_leg_ = std::max(instance.spacing, travel / std::max(1, legs));
}

void Workshop::report(const Solution& best) {
    const bool all_possible = instance.jobs.size() == instance.model.jobs.size() || instance.first_day > 0;
    deadline.set_best(instance.frozen_plan.total_workload + best.score.cost, best.score.valid() && all_possible);
}

double Workshop::hot() const { return 2.2 * std::sqrt(mean_leg_ * instance.spacing); }
double Workshop::cold() const { return 0.06 * instance.spacing; }

}  // namespace evenroute::search
