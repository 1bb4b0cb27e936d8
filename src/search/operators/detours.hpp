#pragma once

#include "model/shortcuts.hpp"
#include "search/period/period.hpp"

namespace evenroute::search {

/// Takes the detours out of a route: reverses stretches and moves stops for as long as that makes it lighter.
/// It works on a copy, since a long route may need thousands of steps.
class DetourRemover {
public:
    DetourRemover(Routes& routes, const Period& period)
        : routes_(routes), instance_(routes.instance), evaluator_(routes.evaluator), period_(period) {}

    /// Returns whether the route changed. With `likely_only` it is far quicker where walks are dear, and may leave
    /// some.
    bool remove_detours(int route, bool likely_only = false);

private:
    void measure_legs();
    void time_again(int first, int last);
    bool take_shortcut_at(int i);
    void follow_up();
    bool take_every_shortcut();
    [[nodiscard]] bool is_better_than_now(const Figures& changed) const;
    template <class Rearrange>
    bool try_order(double extra_travel, int first, int last, const Rearrange& rearrange);
    [[nodiscard]] double waiting_without_breaks() const {
        return evaluator_.link(timings_[0].up_to, shortcuts_.travel(0), timings_[1].on_from).waiting();
    }
    [[nodiscard]] auto legs() const {
        return [this](int from, int to) { return leg(from, to); };
    }
    [[nodiscard]] double leg(int from, int to) const {
        if (!legs_.empty()) return legs_[row_[from] * path_.size() + row_[to]];
        if (!instance_.traits.shares_travel_times) return routes_.travel(*route_, path_[from], path_[to]);
        return instance_.geography.travel_from(routes_.nodes[path_[from]].site, routes_.nodes[path_[to]].site);
    }

    Routes& routes_;
    const Instance& instance_;
    const Evaluator& evaluator_;
    const Period& period_;
    const Route* route_ = nullptr;
    Figures figures_;             ///< of the copy
    std::vector<int> path_;       ///< nodes, from head to tail
    std::vector<int> row_;        ///< each position's row in `legs_`
    std::vector<double> legs_;    ///< empty for a route too long to tabulate
    std::vector<int> disturbed_;  ///< positions beside a change
    Shortcuts shortcuts_;
    bool likely_only_ = false;
    bool barred_by_night_ = false;  ///< a shortcut was, which another driver might take
    std::vector<int> trial_;
    std::vector<Timings> timings_;  ///< of each position
};

}  // namespace evenroute::search
