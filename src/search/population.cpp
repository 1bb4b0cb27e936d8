#include "search/population.hpp"

#include "search/crossover.hpp"

namespace evenroute::search {
namespace {

/// Failed children in a row, after which a member stops being crossed.
constexpr int patience = 20;

}  // namespace

Population::Population(Workshop& workshop, Solution start, int size)
    : workshop_(workshop), size_(size), visits_(start.visit_count() + count_of(start.missing)), record_(start.score) {
    members_.push_back({std::move(start)});
}

void Population::propose_founders(std::vector<Trial>& trials, int owner, Effort each) const {
    for (int i = 0; i < size_; ++i) {
        // Breaking rules on the way can fit in the last orders, but finds nothing where they can't fit.
        const bool soft = best().missing.empty() || i % 2 == 1;
        trials.push_back(
            {best(), {.effort = each, .hot = workshop_.hot(), .cold = workshop_.cold(), .soft = soft}, owner, none});
    }
}

Trial Population::child_of(int parent) {
    Random& random = workshop_.random;
    const Instance& instance = workshop_.instance;
    Member& member = members_[parent];
    Trial trial{.run = {.hot = 0.12 * workshop_.hot(), .cold = workshop_.cold()}, .parent = parent};
    trial.run.soft = member.solution.missing.empty() || random.chance(0.2);
    if (members_.size() > 1 && instance.driver_limit == 0 && member.failures < patience) {
        const int donor = (parent + random.between(1, count_of(members_) - 1)) % count_of(members_);
        Offspring child = cross(instance, member.solution, members_[donor].solution, random);
        if (!child.seams.empty()) {
            trial.solution = std::move(child.solution);
            trial.run.effort.iterations = 300 + 25 * count_of(child.seams);
            trial.run.focus = std::move(child.seams);
            return trial;
        }
    }
    // With nothing left to learn from the others, melt one neighbourhood and let it set again.
    trial.solution = member.solution;
    const Tour tour = trial.solution.tours.empty() ? Tour{} : random.pick(trial.solution.tours);
    if (!tour.visits.empty() && !instance.days_are_linked()) {
        const std::span<const int> near = instance.neighbours(random.pick(tour.visits));
        trial.run.focus.assign(near.begin(), near.end());
    }
    trial.run.hot = workshop_.hot() * (instance.days_are_linked() ? 1.2 : 0.6) * (0.2 + random.unit());
    trial.run.effort.iterations = 500 + 100 * (trial.run.focus.empty() ? visits_ : count_of(trial.run.focus));
    if (member.failures >= patience) {
        member.failures = 0;
        if (parent != 0 && stalled_generations_ > 2 * patience) member.solution.score.cost = unlimited;
    }
    return trial;
}

void Population::propose_children(std::vector<Trial>& trials, int owner, int at_least) {
    credit_ += 1 / (1 + stalled_generations_ / 30.0);
    if (credit_ < 1) return;
    credit_ -= 1;
    for (int i = 0; i < std::max(at_least, count_of(members_)); ++i) {
        trials.push_back(child_of(i % count_of(members_)));
        trials.back().owner = owner;
    }
    ++stalled_generations_;
}

void Population::absorb(Trial& trial) {
    const Score& score = trial.solution.score;
    if (trial.parent == none) {
        if (score.found()) members_.push_back({std::move(trial.solution)});
        return;
    }
    Member& parent = members_[trial.parent];
    const auto twin = [&](const Member& other) {
        return !(other.solution.score < score) && !(score < other.solution.score);
    };
    if (score < parent.solution.score && std::ranges::none_of(members_, twin)) {
        parent = {std::move(trial.solution)};
    } else {
        ++parent.failures;
    }
}

void Population::end_generation(double progress) {
    std::ranges::stable_sort(members_,
                             [](const Member& a, const Member& b) { return a.solution.score < b.solution.score; });
    if (best().score < record_) {
        record_ = best().score;
        stalled_generations_ = 0;
    }
    const int keep = 2 + static_cast<int>(std::ceil((size_ - 2) * std::max(0.0, 1 - progress)));
    if (count_of(members_) > keep) members_.resize(keep);
}

}  // namespace evenroute::search
