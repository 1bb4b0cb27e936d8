#include "search/strategy/routing.hpp"

#include "search/annealing/partitioning.hpp"
#include "search/annealing/thinning.hpp"
#include "search/operators/crossover.hpp"
#include "search/operators/savings.hpp"

namespace evenroute::search {
namespace {

/// A piece of this size stays in the processor's cache.
constexpr int visits_a_piece = 800;
/// Iterations for each visit from which two plans, annealed apart and crossed, beat one annealed for longer.
constexpr double effort_for_two = 1200;
/// Of founders that would otherwise race.
constexpr int fewest_to_cross = 5;
constexpr double longest_warm_up = 2000;  ///< iterations

/// The part of the effort that goes into annealing plans apart, before they are crossed.
constexpr double usual_founding_share = 0.6;
constexpr double founding_share_for_partitions = 0.3;
double founding_share(int founders) { return founders == 1 ? 0.92 : founders == 2 ? 0.7 : usual_founding_share; }

/// A part may have left out all its jobs for their prizes, and must still have its turn.
int size_of(const Solution& part) { return std::max(1, part.visit_count() + count_of(part.missing)); }

/// Iterations for each visit. It takes more, the more visits there are to sort out.
double needed_by_a_founder(const Instance& instance, int visits) {
    // Which of unlike vehicles serves which area is settled early in a run, so that more runs beat longer ones.
    const bool picks_vehicles = !instance.alike && instance.traits.vehicles_cost_to_use;
    const double effort =
        picks_vehicles ? std::min(0.4, instance.tuning.founders_effort) : instance.tuning.founders_effort;
    return effort * (100 + 3 * visits) * (instance.driver_limit > 0 ? 2 : 1);
}

/// Cuts tours into `count` compact groups with about as many visits each, along lines in random directions.
void cut(const Instance& instance, std::span<Tour> tours, int count, Random& random, std::vector<Solution>& pieces) {
    if (count == 1 || tours.size() < 2) {
        pieces.push_back({.tours = {std::make_move_iterator(tours.begin()), std::make_move_iterator(tours.end())}});
        return;
    }
    const double east = random.unit() - 0.5;
    const double north = random.unit() - 0.5;
    const auto along = [&](const Tour& tour) {
        const auto [x, y] = centre_of(instance, tour);
        return x * east + y * north;
    };
    std::ranges::stable_sort(tours, {}, along);
    const std::size_t middle = std::max<std::size_t>(1, tours.size() * (count / 2) / count);
    cut(instance, tours.first(middle), count / 2, random, pieces);
    cut(instance, tours.subspan(middle), count - count / 2, random, pieces);
}

std::vector<Solution> pieces_of(const Instance& instance, Solution part, int count, Random& random) {
    const auto idle =
        std::stable_partition(part.tours.begin(), part.tours.end(), [](const Tour& t) { return !t.visits.empty(); });
    std::vector<Solution> pieces;
    cut(instance, {part.tours.begin(), idle}, count, random, pieces);
    std::size_t turn = random.below(count_of(pieces));
    for (auto tour = idle; tour != part.tours.end(); ++tour) pieces[turn++ % pieces.size()].tours.push_back(*tour);
    for (const int job : part.missing) pieces[random.below(count_of(pieces))].missing.push_back(job);
    for (Solution& piece : pieces) piece.penalties = part.penalties;
    return pieces;
}

}  // namespace

double share_for_routing(const Runner& runner, const std::vector<Solution>& parts) {
    double iterations = 0;
    for (const Solution& part : parts)
        iterations += 2 * needed_by_a_founder(runner.instance, size_of(part)) * size_of(part);
    return iterations / std::max(1.0, runner.iterations_in(1));
}

Routing::Routing(Runner& runner, std::vector<Solution> parts, double horizon)
    : runner_(runner), parts_(std::move(parts)), horizon_(horizon) {
    size_populations();
}

void Routing::extend(double horizon) {
    for (int part = 0; part < count_of(populations_); ++part) parts_[part] = populations_[part].best();
    populations_.clear();
    horizon_ = horizon;
    size_populations();
    // A lone founder would leave no time to balance its routes, should they need it.
    population_size_ = std::max(population_size_, 2);
}

void Routing::size_populations() {
    const Runner& runner = runner_;
    visits_ = 0;
    int largest = 1;
    for (const Solution& part : parts_) {
        visits_ += size_of(part);
        largest = std::max(largest, size_of(part));
    }
    if (largest > runner.instance.tuning.largest_whole_day && !runner.instance.days_are_linked() &&
        !runner.instance.has_prizes && !runner.instance.has_links) {
        population_size_ = 0;
        return;
    }
    const double needed = needed_by_a_founder(runner.instance, largest);
    const double each_visit = iterations_a_visit(horizon_);
    const double fewest = each_visit >= effort_for_two ? 2 : 1;
    population_size_ = static_cast<int>(std::clamp(usual_founding_share * each_visit / needed, fewest, 40.0));
    racing_ = runner.instance.tuning.founders_race && population_size_ < fewest_to_cross;
    if (racing_) population_size_ = std::max(1, static_cast<int>(each_visit / needed));
    // A few founders that don't divide among the threads would leave some of them idle for long.
    const auto leaves_idle = [&](int trials) { return trials % runner.threads != 0 && trials < 4 * runner.threads; };
    // More threads bring more iterations only under a time limit.
    double most = runner.paced_by_clock() ? unlimited : 2 * each_visit / effort_for_two;
    // Where time is short, that is better spent on longer runs than on more.
    if (runner.paced_by_clock() && each_visit < 2 * needed)
        most = std::ceil(1.0 * runner.threads / std::max(1, count_of(parts_)));
    while (leaves_idle(population_size_ * count_of(parts_)) && population_size_ + 1 <= most) ++population_size_;
}

void Routing::keep_better(std::vector<Trial>& trials) {
    for (Trial& trial : trials) {
        if (trial.solution.score < parts_[trial.owner].score) parts_[trial.owner] = std::move(trial.solution);
    }
}

/// A short run shows how many iterations there will be, and so how many founders they can afford.
void Routing::warm_up(double until) {
    const int copies = threads_a_part();
    std::vector<Trial> trials;
    for (int part = 0; part < count_of(parts_); ++part) {
        const double share = static_cast<double>(size_of(parts_[part])) / visits_ / copies;
        Effort effort = runner_.effort(until - runner_.spent(), share);
        effort.iterations = std::min(effort.iterations, longest_warm_up);
        const Run run{.effort = effort,
                      .hot = 0.3 * runner_.hot(),
                      .cold = runner_.cold(),
                      .soft = runner_.instance.tuning.breaks_rules && parts_[part].missing.empty()};
        trials.insert(trials.end(), copies, {parts_[part], run, part});
    }
    runner_.run_and_time(trials);
    keep_better(trials);
    size_populations();
}

double Routing::iterations_a_visit(double until) const {
    return runner_.iterations_in(until - runner_.spent()) / std::max(1, visits_);
}

/// A run with less than `enough` iterations a visit has no time to undo the disorder of a high temperature.
double Routing::heat_for(double iterations_a_visit, double enough) const {
    return std::max(runner_.cold(), runner_.hot() * std::min(1.0, std::pow(iterations_a_visit / enough, 0.8)));
}

Solution Routing::best() const {
    Solution whole;
    for (int part = 0; part < count_of(parts_); ++part)
        whole.append(populations_.empty() ? parts_[part] : populations_[part].best());
    return whole;
}

void Routing::run_until(double fraction) {
    if (!runner_.has_left(fraction)) return;
    if (!can_pause()) return cool_in_pieces(horizon_);
    if (populations_.empty()) {
        const auto after = [&](double share) { return runner_.spent() + share * (horizon_ - runner_.spent()); };
        if (runner_.doubts_its_speed()) warm_up(after(0.02));
        const bool race = racing_ && population_size_ > 1;
        for (int attempt = 0; attempt < 4; ++attempt) fit_missing_in(after(0.012), attempt % 2 == 1);
        thin_fleet();
        const bool partitions =
            std::ranges::all_of(parts_, [&](const Solution& part) { return is_worth_recombining(part); });
        found_populations(after(partitions ? founding_share_for_partitions
                                : race     ? 0.5
                                           : founding_share(population_size_)));
        if (race && !partitions) reheat_winners(after(0.84));
        bred_from_ = runner_.spent();
    }
    while (runner_.has_left(fraction)) {
        const double from = runner_.spent();
        const bool recombines = from + recombining_share_ < horizon_ && recombine();
        if (recombines) recombining_share_ = runner_.spent() - from;
        const double until =
            recombines ? std::min(fraction, runner_.spent() + std::max(0.02, 0.5 * recombining_share_)) : fraction;
        runner_.stream(
            until, [&] { return next_child(); }, [&](Trial& trial) { populations_[trial.owner].absorb(trial); });
        if (until == fraction) break;
    }
}

bool Routing::is_worth_recombining(const Solution& part) const {
    return suits_partitioning(runner_.instance, part, iterations_a_visit(horizon_) * size_of(part));
}

bool Routing::recombine() {
    std::vector<Trial> trials;
    const int copies = threads_a_part();
    for (int part = 0; part < count_of(parts_); ++part) {
        const Effort most =
            runner_.effort(horizon_ - runner_.spent(), 1.0 * populations_[part].visits() / visits_ / copies);
        for (int copy = 0; copy < copies; ++copy) populations_[part].propose_recombined(trials, part, most);
    }
    runner_.run(trials);
    for (Trial& trial : trials) populations_[trial.owner].absorb(trial);
    return !trials.empty();
}

void Routing::found_populations(double until) {
    const Instance& instance = runner_.instance;
    const double each_visit = iterations_a_visit(until) / population_size_;
    // Routes that were built by insertion alone are too poor to spare.
    const double enough = suits_savings(instance) ? 50 : 10;
    // With no time even for a race, more of it is needed at the low end.
    Run founder{.hot = heat_for(each_visit, enough) * (racing_ && population_size_ == 1 ? 0.7 : 1), .soft = true};
    // Breaks and several windows make a run slow, and the shortest never find their way back to the rules.
    if ((instance.has_breaks || instance.several_windows) && each_visit < 300) {
        founder.soft = each_visit >= 8 && each_visit * visits_ / count_of(parts_) >= 60 * stride;
        founder.is_brief = founder.soft;
    }
    std::vector<Trial> trials;
    for (int part = 0; part < count_of(parts_); ++part) {
        const Population& population =
            populations_.emplace_back(runner_, parts_[part], population_size_, is_worth_recombining(parts_[part]));
        const double share = static_cast<double>(population.visits()) / visits_ / population_size_;
        founder.effort = runner_.effort(until - runner_.spent(), share);
        population.propose_founders(trials, part, founder);
    }
    std::mutex guard;
    std::vector<Score> scores;
    for (const Solution& part : parts_) scores.push_back(part.score);
    if (is_final()) {
        for (Trial& trial : trials) {
            trial.run.on_best = [&, part = trial.owner](const Score& score) {
                const std::lock_guard lock(guard);
                scores[part] = std::min(scores[part], score);
                Score whole{.missing = 0};
                for (const Score& each : scores) whole += each;
                runner_.report(whole);
            };
        }
    }
    runner_.run(trials);
    for (Trial& trial : trials) populations_[trial.owner].absorb(trial);
    runner_.deadline.log(fmt::format("{:6.2f} s  the best of {} plans annealed apart: total {:.2f}",
                                     runner_.deadline.elapsed(), population_size_, best().score.cost));
}

/// A plan that serves everyone can be annealed under soft rules, which is far better. So that comes first.
void Routing::fit_missing_in(double until, bool squeeze) {
    std::vector<Trial> trials;
    for (int part = 0; part < count_of(parts_); ++part) {
        if (parts_[part].missing.empty()) continue;
        const Effort effort =
            runner_.effort(until - runner_.spent(), static_cast<double>(size_of(parts_[part])) / visits_);
        trials.push_back({parts_[part],
                          {.effort = effort, .hot = 0.3 * runner_.hot(), .cold = runner_.cold(), .squeeze = squeeze},
                          part});
    }
    runner_.run(trials);
    keep_better(trials);
}

/// Annealing gives up a route only if its stops all happen to fit elsewhere, which with windows they never do.
void Routing::thin_fleet() {
    const Instance& instance = runner_.instance;
    if (!instance.chooses_fleet || !(instance.timed || instance.days_are_linked())) return;
    const double weight = weight_of_fixed_costs(instance, best());
    if (weight < 0.3) return;
    const double fraction = (weight > overriding_weight ? 0.35 : 0.15) * (horizon_ - runner_.spent());
    const int copies = threads_a_part();
    std::vector<Trial> trials;
    for (int part = 0; part < count_of(parts_); ++part) {
        const Run run{.effort = runner_.effort(fraction, static_cast<double>(size_of(parts_[part])) / visits_ / copies),
                      .hot = 0.3 * runner_.hot(),
                      .cold = runner_.cold(),
                      .fewer_routes = true,
                      .collect = instance.has_shipments && instance.alike && is_worth_recombining(parts_[part])};
        if (parts_[part].missing.empty()) trials.insert(trials.end(), copies, {parts_[part], run, part});
    }
    runner_.run(trials);
    keep_better(trials);
    runner_.deadline.log(
        fmt::format("{:6.2f} s  routes given up: total {:.2f}", runner_.deadline.elapsed(), best().score.cost));
}

/// Short runs settle the shape of the routes, which differs too much between them for crossing. The best goes on.
void Routing::reheat_winners(double until) {
    const int copies = threads_a_part();
    std::vector<Trial> trials;
    for (int part = 0; part < count_of(parts_); ++part) {
        const Population& population = populations_[part];
        const double share = static_cast<double>(population.visits()) / visits_ / copies;
        const Run run{.effort = runner_.effort(until - runner_.spent(), share),
                      .hot = 0.4 * runner_.hot(),
                      .cold = runner_.cold(),
                      .soft = population.best().missing.empty()};
        trials.insert(trials.end(), copies, {population.best(), run, part});
    }
    runner_.run(trials);
    for (Trial& trial : trials) populations_[trial.owner].absorb(trial);
}

Trial Routing::next_child() {
    while (!populations_[turn_].has_child_due()) {
        turn_ = (turn_ + 1) % count_of(populations_);
        populations_[turn_].begin_generation((runner_.spent() - bred_from_) / std::max(1e-9, horizon_ - bred_from_));
    }
    Trial trial = populations_[turn_].next_child();
    trial.owner = turn_;
    return trial;
}

void Routing::cool_in_pieces(double until) {
    const Instance& instance = runner_.instance;
    const double from = runner_.spent();
    const double each_visit = iterations_a_visit(until);
    const double hot = 1.4 * heat_for(each_visit, 400);
    const auto temperature = [&](double at) {
        return hot * std::pow(runner_.cold() / hot, (at - from) / (until - from));
    };
    const int rounds = static_cast<int>(std::clamp(each_visit / instance.tuning.effort_a_round, 1.0, 200.0));
    for (int round = 0; round < rounds && runner_.has_left(until); ++round) {
        const double now = runner_.spent();
        const double slice = (until - now) / (rounds - round);
        std::vector<Trial> trials;
        for (int part = 0; part < count_of(parts_); ++part) {
            int count = size_of(parts_[part]) / visits_a_piece + 1;
            while (count * count_of(parts_) % runner_.threads != 0 && size_of(parts_[part]) / count > 100) ++count;
            for (Solution& piece : pieces_of(instance, parts_[part], count, runner_.random)) {
                const Effort effort = runner_.effort(slice, static_cast<double>(size_of(piece)) / visits_);
                trials.push_back({std::move(piece),
                                  {.effort = effort,
                                   .hot = temperature(now),
                                   .cold = temperature(now + slice),
                                   .keep_late = round + 1 < rounds},
                                  part});
            }
        }
        runner_.run(trials);
        std::ranges::fill(parts_, Solution{});
        for (const Trial& trial : trials) parts_[trial.owner].append(trial.solution);
        if (is_final()) runner_.report(best().score);
    }
}

}  // namespace evenroute::search
