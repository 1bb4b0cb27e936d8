#include "search/operators/detours.hpp"

#include <numeric>

namespace evenroute::search {
namespace {

/// Half the checker's threshold, so that no detour it could find is left.
constexpr double least_saving = tolerance / 2;

}  // namespace

void DetourRemover::measure_legs() {
    const std::size_t count = path_.size();
    constexpr std::size_t most_tabulated = 400;
    legs_.resize(count > most_tabulated ? 0 : count * count);
    row_.resize(count);
    std::iota(row_.begin(), row_.end(), 0);
    if (legs_.empty()) return;
    for (std::size_t from = 0; from + 1 < count; ++from) {
        for (std::size_t to = from + 1; to < count; ++to) {
            const double travel = legs_[from * count + to] = routes_.travel(*route_, path_[from], path_[to]);
            const bool mirrored = instance_.geography.symmetric || to + 1 == count;
            legs_[to * count + from] = mirrored ? travel : routes_.travel(*route_, path_[to], path_[from]);
        }
    }
}

bool DetourRemover::is_better_than_now(const Figures& changed) const {
    return changed.workload < figures_.workload - least_saving && changed.cost <= figures_.cost + 1e-8 &&
           changed.excess_time <= figures_.excess_time && changed.overload <= figures_.overload;
}

/// Takes the new order of the positions from `first` to `last` if the route is then lighter and no worse otherwise.
template <class Rearrange>
bool DetourRemover::try_order(double extra_travel, int first, int last, const Rearrange& rearrange) {
    const Vehicle& vehicle = instance_.vehicles[route_->driver];
    Timing timing;
    if (instance_.traits.keeps_times) {
        trial_.resize(path_.size());
        std::iota(trial_.begin() + first - 1, trial_.begin() + last + 2, first - 1);
        rearrange(trial_.begin() + first);
        timing = timings_[first - 1].up_to;
        for (int i = first; i <= last; ++i) {
            timing = evaluator_.append(timing, leg(trial_[i - 1], trial_[i]), path_[trial_[i]]);
            if (timing.time_warp > figures_.excess_time + method_tolerance) return false;
        }
        timing = evaluator_.link(timing, leg(trial_[last], last + 1), timings_[last + 1].on_from);
    }
    Figures changed = figures_;
    changed.timing = timing;
    changed.travel += extra_travel;
    if (likely_only_ && timing.waiting() + extra_travel >= waiting_without_breaks()) return false;
    const bool needs_walk = evaluator_.order_needs_walk(changed);
    if (needs_walk) evaluator_.forget_order(changed);
    static_cast<Evaluation&>(changed) = evaluator_.judge(vehicle.limits, changed, changed.timing);
    if (!is_better_than_now(changed)) return false;
    if (needs_walk) {
        trial_ = path_;
        rearrange(trial_.begin() + first);
        const std::span<const int> visits = std::span(trial_).subspan(1, trial_.size() - 2);
        evaluator_.measure(changed, vehicle, visits);
        static_cast<Evaluation&>(changed) = evaluator_.judge(vehicle.limits, changed, changed.timing);
        if (!is_better_than_now(changed)) return false;
        if (instance_.traits.loads_follow_order && evaluator_.cargo.excess(vehicle, visits) > figures_.overload)
            return false;
        changed.timing = timing;
        if (likely_only_) {
            Figures sketched = changed;
            evaluator_.walk_roughly(vehicle, visits, sketched);
            if (!is_better_than_now(sketched)) return false;
        } else if (!evaluator_.may_work_less(vehicle, visits, figures_.workload)) {
            return false;
        }
        evaluator_.walk(vehicle, visits, changed);
        if (!is_better_than_now(changed)) return false;
    }
    if (!period_.rest.leaves_others_alone(*route_, changed)) {
        barred_by_night_ = true;
        return false;
    }
    rearrange(path_.begin() + first);
    rearrange(row_.begin() + first);
    if (legs_.empty()) disturbed_.insert(disturbed_.end(), {first - 1, first, first + 1, last - 1, last, last + 1});
    shortcuts_.measure_again(first, last, legs());
    time_again(first, last);
    figures_ = changed;
    return true;
}

void DetourRemover::time_again(int first, int last) {
    if (!instance_.traits.keeps_times) return;
    for (int i = first; i + 1 < count_of(path_); ++i)
        timings_[i].up_to = evaluator_.append(timings_[i - 1].up_to, shortcuts_.travel(i - 1), path_[i]);
    for (int i = last; i > 0; --i)
        timings_[i].on_from = evaluator_.prepend(path_[i], shortcuts_.travel(i), timings_[i + 1].on_from);
}

bool DetourRemover::take_shortcut_at(int i) {
    instance_.model.roads_of(*instance_.vehicles[route_->driver].driver)
        .expect_legs(routes_.nodes[path_[i]].site.location, route_->size);
    // More travel can still be lighter, by at most the paid waiting that it saves.
    return shortcuts_.offer(i, figures_.idle - least_saving, legs(),
                            [this](const auto&... change) { return try_order(change...); });
}

/// One change often opens another beside it, and a whole round of a long route is dear.
void DetourRemover::follow_up() {
    while (!disturbed_.empty()) {
        const int i = disturbed_.back();
        disturbed_.pop_back();
        if (i >= 1 && i <= route_->size) take_shortcut_at(i);
    }
}

/// Round and round, until every stop has been tried since the last change.
bool DetourRemover::take_every_shortcut() {
    bool changed = false;
    for (int i = 0, untried = route_->size; untried > 0; --untried, i = (i + 1) % route_->size) {
        while (take_shortcut_at(i + 1)) {
            changed = true;
            untried = route_->size;
            follow_up();
        }
    }
    return changed;
}

bool DetourRemover::remove_detours(int route, bool likely_only) {
    route_ = &routes_.routes[route];
    if (route_->size < 2) return false;
    figures_ = *route_;
    routes_.copy_visits(route, path_);
    path_.insert(path_.begin(), route_->head);
    path_.push_back(route_->tail());
    const Vehicle& vehicle = instance_.vehicles[route_->driver];
    const std::span<const int> visits = std::span(path_).subspan(1, route_->size);
    const auto fingerprint = [&] { return instance_.fingerprint(vehicle.kind, route_->not_before, visits); };
    const auto slot_for = [&](std::uint64_t key) {
        return &instance_.straight_routes[key % instance_.straight_routes.size()];
    };
    if (const std::uint64_t key = fingerprint(); slot_for(key)->load(std::memory_order_relaxed) == key) return false;

    barred_by_night_ = false;
    measure_legs();
    shortcuts_.measure(instance_.model, *vehicle.driver, route_->size, legs(), true);
    if (instance_.traits.keeps_times) {
        Timing leaving = evaluator_.leaving(vehicle, route_->not_before);
        if (instance_.traits.stops_delay_departure) leaving.start = unlimited;
        timings_.assign(path_.size(), {leaving, routes_.timings[path_.back()].on_from});
        time_again(1, route_->size);
    }
    // Breaks are dear to place, so the changes that would pay without them go first, and leave few others.
    likely_only_ = instance_.traits.walks_are_dear && (figures_.idle > 0 || likely_only);
    bool changed = likely_only_ && take_every_shortcut();
    if (std::exchange(likely_only_, false) && likely_only) {
        if (changed) routes_.rewrite(route, visits);
        return changed;
    }
    changed = take_every_shortcut() || changed;
    if (shortcuts_.is_rough()) {
        shortcuts_.measure(instance_.model, *vehicle.driver, route_->size, legs());
        changed = take_every_shortcut() || changed;
    }
    if (const std::uint64_t key = fingerprint(); !barred_by_night_)
        slot_for(key)->store(key, std::memory_order_relaxed);
    if (changed) routes_.rewrite(route, visits);
    // A reload that has lost its trip is gone now, which may open another shortcut.
    if (route_->size + 2 < count_of(path_)) remove_detours(route);
    return changed;
}

}  // namespace evenroute::search
