#include "search/annealing/thoroughness.hpp"

namespace evenroute::search {

void Thoroughness::begin(const Run& run) {
    const Instance& instance = routes_.instance;
    const bool is_needed = (run.straighten || balance_.active()) && !instance.model.detours_allowed();
    is_put_off_ =
        is_needed && balance_.active() && instance.traits.walks_are_dear && run.effort.iterations >= 4 * stride;
    is_thorough_ = true;
    may_be_rough_ = instance.traits.may_time_roughly && !instance.traits.times_are_estimates &&
                    !instance.traits.jobs_come_in_groups && !is_tiny(instance);
    ends_with_first_plan_ = run.until_even;
    iterations_ = 0;
    next_stop_ = 8.0 * instance.stops;
    if (is_needed) straighten_all();
}

bool Thoroughness::advance(const Stage& stage) {
    constexpr double ending_from = 0.93;
    if (!is_put_off_) return false;
    iterations_ = stage.iterations;
    const bool is_ending = stage.progress > ending_from || stage.seconds_left < 1.5 * seconds_for_all_;
    const bool wants_plan = !stage.has_valid_plan || stage.iterations >= next_stop_;
    const bool stays_thorough = ends_with_first_plan_ && is_thorough_ && stage.iterations > 0;
    const bool was_thorough =
        std::exchange(is_thorough_, is_ending || stays_thorough || (wants_plan && stage.keeps_rules));
    // The last jobs may fit only by the best timetable.
    const bool was_rough = std::exchange(is_rough_, may_be_rough_ && !is_thorough_ && stage.serves_all);
    if (is_rough_ != was_rough) {
        routes_.evaluator.time_roughly(is_rough_);
        routes_.settle_all();
    }
    const bool turns_thorough = is_thorough_ && !was_thorough;
    if (turns_thorough) straighten_all();
    return turns_thorough || is_rough_ != was_rough;
}

bool Thoroughness::straighten_touched() {
    if (routes_.instance.model.detours_allowed()) return false;
    bool changed = false;
    for (const Routes::Touched& entry : routes_.touched)
        changed = remover_.remove_detours(entry.route, !is_thorough_) || changed;
    routes_.link_days();
    return changed;
}

void Thoroughness::straighten_all() {
    const double began = deadline_.elapsed();
    for (int route = 0; route < count_of(routes_.routes); ++route) {
        remover_.remove_detours(route);
        routes_.link_days();
        routes_.commit();
    }
    seconds_for_all_ = std::max(seconds_for_all_, deadline_.elapsed() - began);
}

}  // namespace evenroute::search
