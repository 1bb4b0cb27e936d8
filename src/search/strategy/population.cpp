#include "search/strategy/population.hpp"

#include "search/annealing/backlog.hpp"
#include "search/operators/crossover.hpp"
#include "search/strategy/territories.hpp"

namespace evenroute::search {
namespace {

/// Failed children in a row, after which a member stops being crossed.
constexpr int patience = 20;
/// Strict founders do worse on most days, so they join only a population with more members than this.
constexpr int usual_founders = 5;

/// Among a handful of stops, one cheap plan that breaks a rule can hold every soft run. So half the runs are hard.
bool keeps_rules_this_time(const Instance& instance, int turn) { return is_tiny(instance) && turn % 2 == 0; }

}  // namespace

Population::Population(Runner& runner, Solution start, int size, bool recombines)
    : runner_(runner),
      recombines_(recombines),
      size_(size),
      visits_(std::max(1, start.visit_count() + count_of(start.missing))),
      record_(start.score) {
    elite_.add(std::move(start));
}

/// Where routes keep every rule all along, or there is no room for all, few moves are left unless jobs may step aside.
bool Population::is_tight() const {
    const Instance& instance = runner_.instance;
    return may_shelve(instance) && (!instance.tuning.breaks_rules || !best().missing.empty());
}

void Population::propose_founders(std::vector<Trial>& trials, int owner, const Run& usual) const {
    for (int i = 0; i < size_; ++i) {
        Run run = usual;
        run.cold = runner_.cold();
        // Breaking rules on the way can fit in the last orders, but finds nothing where they can't fit.
        run.soft = usual.soft && !keeps_rules_this_time(runner_.instance, i) &&
                   ((best().missing.empty() && runner_.instance.tuning.breaks_rules) || i % 2 == 1);
        // Where vans are nearly full, usual founders set round one cheap overloaded plan, and all end alike.
        run.strict = i >= usual_founders && i % 2 == 1;
        if (run.strict) run.hot *= 1.75;
        run.collect = recombines_;
        run.make_room = !best().missing.empty() && i % 4 == 1;
        run.shelves = !run.soft && i % 2 == 0 && i > 0 && is_tight();
        trials.push_back({best(), std::move(run), owner, none});
    }
}

void Population::propose_recombined(std::vector<Trial>& trials, int owner, Effort effort) const {
    if (!recombines_) return;

    trials.push_back(
        {best(), {.effort = effort, .hot = runner_.hot(), .cold = runner_.cold(), .recombine = &pool_}, owner, none});
}

void Population::begin_generation(double progress) {
    elite_.thin_out(size_, 2, progress);
    if (best().score < record_) {
        record_ = best().score;
        stalled_generations_ = 0;
    }
    credit_ += 1 / (1 + stalled_generations_ / 30.0);
    if (credit_ < 1) return;
    credit_ -= 1;
    children_due_ = elite_.size();
    ++stalled_generations_;
}

Trial Population::next_child() {
    Random& random = runner_.random;
    const int parent = elite_.size() - children_due_--;
    const Elite::Member& member = elite_.members[parent];
    Trial trial{.run = {.hot = 0.1 * runner_.hot(), .cold = runner_.cold()}, .parent = member.line};
    trial.run.soft = (runner_.instance.tuning.breaks_rules && member.solution.missing.empty()) || random.chance(0.2);
    if (keeps_rules_this_time(runner_.instance, stalled_generations_)) trial.run.soft = false;
    trial.run.collect = recombines_;
    const bool short_of_room = !member.solution.missing.empty() && random.chance(0.2);
    if (elite_.size() < 2 || short_of_room || member.failures >= patience) return remelted(std::move(trial), parent);

    const int donor = (parent + random.between(1, elite_.size() - 1)) % elite_.size();
    const Instance& instance = runner_.instance;
    const Solution& other = elite_.members[donor].solution;
    Offspring child = instance.keeps_drivers() ? cross_territories(instance, member.solution, other, random)
                                               : cross(instance, member.solution, other, random);
    if (child.seams.empty()) return remelted(std::move(trial), parent);
    trial.solution = std::move(child.solution);
    trial.run.effort.iterations = 300 + 30 * count_of(child.seams);
    trial.run.focus = std::move(child.seams);
    trial.run.cutoff = member.solution.score.cost_to_beat();
    return trial;
}

/// With nothing left to learn from the others, a member melts one neighbourhood and lets it set again.
Trial Population::remelted(Trial trial, int parent) {
    Random& random = runner_.random;
    const Instance& instance = runner_.instance;
    Elite::Member& member = elite_.members[parent];
    trial.solution = member.solution;
    // Cool melts gain most while there is still much to gain. Hot ones are for getting out of a stall.
    const double boldness = instance.days_are_linked() ? 1 : std::min(1.0, stalled_generations_ / 200.0);
    if (trial.solution.visit_count() > 0 && !instance.days_are_linked()) {
        const Tour* tour = &random.pick(trial.solution.tours);
        while (tour->visits.empty()) tour = &random.pick(trial.solution.tours);
        const int stop = random.pick(tour->visits);
        const auto first_stop =
            std::ranges::find_if(tour->visits, [&](int visit) { return !instance.is_reload(visit); });
        const std::span<const int> near = instance.neighbours(instance.is_reload(stop) ? *first_stop : stop);
        trial.run.focus.assign(near.begin(),
                               near.begin() + std::min(count_of(near), 30 + static_cast<int>(70 * boldness)));
    }
    trial.run.hot =
        runner_.hot() * (instance.days_are_linked() ? 1.6 : std::lerp(0.25, 0.8, boldness)) * (0.2 + random.unit());
    trial.run.effort.iterations =
        500 + std::lerp(30, 100, boldness) * (trial.run.focus.empty() ? visits_ : count_of(trial.run.focus));
    if (!trial.solution.missing.empty() && random.chance(0.2)) {
        trial.run.make_room = true;
        trial.run.focus.clear();
    }
    trial.run.shelves = !trial.run.make_room && !trial.run.soft && is_tight() && random.chance(0.5);
    if (member.failures >= patience) {
        member.failures = 0;
        // After a long stall, a line other than the best gives way to its next child, however that turns out.
        if (parent != 0 && stalled_generations_ > 2 * patience) member.solution.score.cost = unlimited;
    }
    return trial;
}

}  // namespace evenroute::search
