#include "search/runtime/runner.hpp"

#include <numeric>

#include "search/annealing/partitioning.hpp"
#include "search/annealing/shortage.hpp"
#include "search/annealing/thinning.hpp"
#include "search/runtime/pipeline.hpp"

namespace evenroute::search {
namespace {

constexpr std::int64_t enough_to_tell_speed = 10'000;

/// Iterations a second on one thread, for planning before any are measured.
double usual_speed(const Instance& instance, double stops_a_route = 8) {
    // Each change walks a route with ordered loads from end to end.
    const double walking = instance.ordered_loads && !instance.timed       ? 2 + stops_a_route / 8
                           : instance.timetabled || instance.ordered_loads ? 3
                                                                           : 1;
    return (instance.timed ? 150e3 : 400e3) / (instance.days_are_linked() ? 3 : 1) / walking;
}

/// Deals the trials out to the threads, and fits each thread's share to the time that all were meant to take.
/// Leaves them in the order in which they will start, and returns that time.
double fit_to_threads(std::vector<Trial*>& longest_first, int threads) {
    const double longest = longest_first.empty() ? 0 : longest_first.front()->run.effort.seconds;
    if (!limited(longest) || longest == 0) return longest;
    std::vector<double> ends(threads);
    std::vector<std::tuple<double, const double*, Trial*>> starts;
    for (Trial* trial : longest_first) {
        double& end = *std::ranges::min_element(ends);
        starts.emplace_back(end, &end, trial);
        end += trial->run.effort.seconds;
    }
    const double meant = std::max(longest, std::reduce(ends.begin(), ends.end()) / threads);
    for (auto& [start, end, trial] : starts) {
        const double scale = *end > 0 ? meant / *end : 1;
        start *= scale;
        trial->run.effort.seconds *= scale;
    }
    std::ranges::stable_sort(starts, {}, [](const auto& entry) { return std::get<0>(entry); });
    std::ranges::transform(starts, longest_first.begin(), [](const auto& entry) { return std::get<2>(entry); });
    return meant;
}

}  // namespace

double default_iterations(const Instance& instance) {
    const double seconds_on_one_thread = std::clamp(0.008 * instance.stops, 0.4, 60.0);
    // However many rules it has, a tiny problem's iterations are quick.
    const double fewest = is_tiny(instance) ? 30'000 : 0;
    return instance.stops == 0 ? 0 : std::max(fewest, std::round(seconds_on_one_thread * usual_speed(instance)));
}

Runner::Runner(Instance& source, Deadline& clock, const SolveOptions& options, int thread_count)
    : instance(source),
      deadline(clock),
      random(Random(options.seed).bits()),
      threads(thread_count),
      options_(options),
      annealers_(thread_count),
      iteration_limit_(options.iterations ? static_cast<double>(*options.iterations) : unlimited),
      seconds_(clock.left()),
      began_(clock.elapsed()),
      mean_leg_(source.spacing) {
    if (!options.iterations && !limited(options.time_limit.value_or(unlimited)))
        iteration_limit_ = default_iterations(instance);
    // A time limit far beyond what the iterations need is only a safety stop.
    if (iteration_limit_ < usual_speed(instance) / 4 * seconds_) seconds_ = unlimited;
}

void Runner::anneal(Trial& trial, int worker) {
    if (!annealers_[worker]) annealers_[worker] = std::make_unique<Annealer>(instance, deadline);
    Annealer& annealer = *annealers_[worker];
    const Run& run = trial.run;
    if (run.recombine != nullptr) {
        trial.solution = anneal_recombined(annealer, instance, trial.solution, run,
                                           Deadline(options_, std::min(deadline.left(), run.effort.seconds)));
    } else {
        trial.solution = run.make_room ? anneal_making_room(annealer, instance, trial.solution, run)
                         : run.fewer_routes
                             ? anneal_with_fewer_routes(annealer, instance, trial.solution, run, deadline)
                             : annealer.anneal(trial.solution, run);
    }
    trial.iterations = std::exchange(annealer.iterations, 0);
    trial.seen = std::exchange(annealer.seen, {});
}

void Runner::account_for(const Trial& trial) {
    iterations_ += trial.iterations;
    deadline.set_fraction(std::min(1.0, spent()));
}

void Runner::run(std::vector<Trial>& trials) {
    std::vector<Trial*> longest_first;
    for (Trial& trial : trials) longest_first.emplace_back(&trial)->run.seed = random.bits();
    std::ranges::stable_sort(longest_first, std::greater{}, [](const Trial* trial) {
        return std::pair{trial->run.effort.iterations, trial->run.effort.seconds};
    });
    const double end = deadline.elapsed() + fit_to_threads(longest_first, threads);
    const auto work = [&](int index, int worker) {
        // On a busy machine a trial may start late, and must not take the time of the steps after it.
        Effort& effort = longest_first[index]->run.effort;
        effort.seconds = std::min(effort.seconds, std::max(0.0, end - deadline.elapsed()));
        anneal(*longest_first[index], worker);
    };
    in_parallel(count_of(trials), threads, work, [&] { deadline.abandon(); });
    for (const Trial& trial : trials) account_for(trial);
}

bool Runner::doubts_its_speed() const {
    const Traits& traits = instance.traits;
    return paced_by_clock() && iterations_ <= enough_to_tell_speed && !limited(most_speed_) &&
           (traits.summaries_only_bound || traits.loads_follow_order || traits.tallies_legs);
}

void Runner::run_and_time(std::vector<Trial>& trials) {
    const double began = deadline.elapsed();
    const std::int64_t before = iterations_;
    run(trials);
    // The first iterations are the slowest.
    most_speed_ = 2 * static_cast<double>(iterations_ - before + 1) / (deadline.elapsed() - began);
}

void Runner::stream(double until, const std::function<Trial()>& propose, const std::function<void(Trial&)>& absorb) {
    double under_way = 0;  // iterations
    const auto make = [&]() -> std::optional<Trial> {
        const double left = std::ceil(until * iteration_limit_) - static_cast<double>(iterations_) - under_way;
        if (left < 1 || !has_left(until)) return std::nullopt;
        Trial trial = propose();
        trial.run.seed = random.bits();
        trial.run.effort = {std::min(left, std::ceil(trial.run.effort.iterations)), (until - spent()) * seconds_};
        under_way += trial.run.effort.iterations;
        return trial;
    };
    const auto take = [&](Trial& trial) {
        under_way -= trial.run.effort.iterations;
        account_for(trial);
        absorb(trial);
    };
    // Where the clock sets the pace no run repeats anyway, and results are taken as they come.
    const bool in_order = !paced_by_clock();
    Pipeline<Trial>({make, [&](Trial& trial, int worker) { anneal(trial, worker); }, take, [&] { deadline.abandon(); }},
                    threads, in_order)
        .run();
}

Solution Runner::run(Solution solution, Run settings) {
    std::vector<Trial> trials{{std::move(solution), std::move(settings)}};
    run(trials);
    return std::move(trials.front().solution);
}

double Runner::spent() const {
    if (iteration_limit_ == 0 || deadline.left() == 0 || instance.stops == 0) return 1;
    return std::max(static_cast<double>(iterations_) / iteration_limit_, (deadline.elapsed() - began_) / seconds_);
}

double Runner::iterations_in(double fraction) const {
    const double elapsed = deadline.elapsed() - began_;
    const double speed = iterations_ > enough_to_tell_speed
                             ? static_cast<double>(iterations_) / elapsed
                             : std::min(most_speed_, usual_speed(instance, stops_a_route_) * threads);
    return fraction <= 0 ? 0 : fraction * std::min(iteration_limit_, limited(seconds_) ? speed * seconds_ : unlimited);
}

Effort Runner::effort(double fraction, double share) const {
    if (fraction <= 0 || share <= 0) return {};
    return {std::ceil(fraction * share * iteration_limit_), fraction * std::min(1.0, share * threads) * seconds_};
}

void Runner::set_aside(double seconds) {
    deadline.set_aside(seconds);
    seconds_ = std::max(1e-6, seconds_ - seconds);
}

void Runner::take_scale_from(const Solution& solution) {
    double travel = 0;
    int legs = 0;
    int routes = 0;
    for (const Tour& tour : solution.tours) {
        routes += static_cast<int>(!tour.visits.empty());
        const Site* here = &instance.vehicles[tour.driver].start;
        for (const int visit : tour.visits) {
            travel += instance.travel(*std::exchange(here, &instance.sites[visit]), instance.sites[visit]);
            ++legs;
        }
    }
    stops_a_route_ = 1.0 * legs / std::max(1, routes);
    mean_leg_ = std::max(instance.spacing, travel / std::max(1, legs));
}

void Runner::report(const Score& score) {
    const std::lock_guard lock(reporting_);
    if (!(score < reported_)) return;
    reported_ = score;
    const bool all_possible = instance.all_possible || instance.first_day > 0;
    deadline.set_best(instance.frozen_plan.total_workload + score.workload, score.valid() && all_possible,
                      instance.cost_before + score.cost * instance.money_unit);
}

double Runner::hot() const {
    const Tuning& tuning = instance.tuning;
    const double for_length = std::clamp(stops_a_route_ / 14, 1.0, tuning.long_route_heat);
    return std::max(instance.alike ? 1 : tuning.unlike_heat, for_length) * tuning.hot *
           std::sqrt(mean_leg_ * instance.spacing);
}

double Runner::cold() const { return instance.tuning.cold * instance.spacing; }

}  // namespace evenroute::search
