#include "exact/tours.hpp"

#include <bit>
#include <cmath>

namespace evenroute::exact {

const std::vector<Tour>& Tours::within(Subset subset, double slack) {
    Known& known = known_[subset];
    if (slack <= known.slack) return known.tours;
    service_ = subsets_.service(subset);
    most_travel_ = std::min(subsets_.route(subset) + slack, rules_.max_day) + method_tolerance - service_;
    found_.clear();
    path_.assign(1, 0);
    extend(subset, 0);
    stored_ += found_.size() - known.tours.size();
    known = {slack};
    for (auto& [key, tour] : found_) known.tours.push_back(std::move(tour));
    std::ranges::sort(known.tours, {}, &Tour::workload);
    return known.tours;
}

void Tours::extend(Subset left, double travelled) {
    constexpr std::size_t most_stored = 2'000'000;
    if (++steps_ % 4096 == 0 && (must_stop_() || stored_ + found_.size() > most_stored)) throw OutOfTime{};
    const int here = path_.back();
    if (left == 0) {
        const double workload = travelled + subsets_.travel(here, 0) + service_;
        path_.push_back(0);
        if (rules_.allow_detours || !ends_in_detour()) {
            found_.try_emplace(std::llround(workload * 1e8), Tour{workload, {path_.begin() + 1, path_.end() - 1}});
        }
        path_.pop_back();
        return;
    }
    for (Subset rest = left; rest != 0; rest &= rest - 1) {
        const int next = std::countr_zero(rest) + 1;
        const Subset after = left ^ (Subset{1} << (next - 1));
        const double so_far = travelled + subsets_.travel(here, next);
        if (!(so_far + subsets_.homeward(next, after) <= most_travel_)) continue;
        path_.push_back(next);
        if (rules_.allow_detours || !ends_in_detour()) extend(after, so_far);
        path_.pop_back();
    }
}

/// Tries every move that involves the path's last arc. Earlier arcs were tried when they were the last.
bool Tours::ends_in_detour() const {
    const auto leg = [&](int from, int to) { return subsets_.travel(path_[from], path_[to]); };
    const int end = count_of(path_) - 1;
    const int last = end - 1;
    double turned = 0;
    for (int i = last - 1; i >= 1; --i) {
        turned += leg(i + 1, i) - leg(i, i + 1);
        const double reversed = turned + leg(i - 1, last) + leg(i, end) - leg(i - 1, i) - leg(last, end);
        const double last_moved_back =
            leg(i - 1, last) + leg(last, i) - leg(i - 1, i) + leg(last - 1, end) - leg(last - 1, last) - leg(last, end);
        const double moved_to_end =
            leg(last, i) + leg(i, end) - leg(last, end) + leg(i - 1, i + 1) - leg(i - 1, i) - leg(i, i + 1);
        if (reversed < -tolerance || last_moved_back < -tolerance || moved_to_end < -tolerance) return true;
    }
    return false;
}

}  // namespace evenroute::exact
