#include "search/annealing/straightening.hpp"

namespace evenroute::search {

void Straightening::begin(const Run& run) {
    const Instance& instance = routes_.instance;
    const bool is_needed = (run.straighten || balance_.active()) && !instance.model.detours_allowed();
    is_put_off_ =
        is_needed && balance_.active() && instance.traits.walks_are_dear && run.effort.iterations >= 4 * stride;
    is_thorough_ = true;
    stays_thorough_ = false;
    ends_with_first_plan_ = run.until_even;
    iterations_ = 0;
    next_stop_ = 8.0 * instance.stops;
    if (is_needed) straighten_all();
}

bool Straightening::advance(const Stage& stage) {
    constexpr double ending_from = 0.93;
    if (!is_put_off_) return false;
    iterations_ = stage.iterations;
    const bool is_ending = stage.progress > ending_from || stage.seconds_left < 1.5 * seconds_for_all_;
    const bool wants_plan = !stage.has_valid_plan || stage.iterations >= next_stop_;
    stays_thorough_ = stays_thorough_ || (ends_with_first_plan_ && stage.keeps_rules);
    const bool was_thorough =
        std::exchange(is_thorough_, is_ending || stays_thorough_ || (wants_plan && stage.keeps_rules));
    if (was_thorough || !is_thorough_) return false;
    straighten_all();
    return true;
}

bool Straightening::straighten_touched() {
    if (routes_.instance.model.detours_allowed()) return false;
    bool changed = false;
    for (const Routes::Touched& entry : routes_.touched)
        changed = remover_.remove_detours(entry.route, !is_thorough_) || changed;
    routes_.link_days();
    return changed;
}

void Straightening::straighten_all() {
    const double began = deadline_.elapsed();
    for (int route = 0; route < count_of(routes_.routes); ++route) {
        remover_.remove_detours(route);
        routes_.link_days();
        routes_.commit();
    }
    seconds_for_all_ = std::max(seconds_for_all_, deadline_.elapsed() - began);
}

}  // namespace evenroute::search
