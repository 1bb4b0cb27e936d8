#include "search/annealing/cooling.hpp"

namespace evenroute::search {

double temperature_at(const Run& run, const Tuning& tuning, double progress) {
    // A strict run takes most of its time over the first half of the cooling.
    constexpr double lingering = 0.85;
    const double slowly = progress / lingering / 2;
    const double quickly = 1 - (1 - progress) / (1 - lingering) / 2;
    const double cooled = run.strict ? std::max(slowly, quickly) : progress;
    if (run.hot <= 0) return 0;
    const double quench = run.focus.empty() && !run.keep_late ? tuning.quench_share : 0;
    if (cooled > 1 - quench) return run.cold * std::pow(0.15, 1 - (1 - cooled) / quench);
    return run.hot * std::pow(run.cold / run.hot, cooled / (1 - quench));
}

double lure_at(const Run& run, double temperature) {
    if (!run.focus.empty() || run.hot <= 5 * run.cold) return 0;
    const double heat = temperature / run.hot;
    return 6 * temperature * heat * heat;
}

double unevenness_allowed(const Run& run, double spacing, double temperature, double progress) {
    // Heat alone keeps territories a little uneven.
    if (run.territories) return 0.4 * count_of(run.team) * temperature * std::clamp((0.9 - progress) / 0.2, 0.0, 1.0);
    return run.evens_gradually ? 4 * count_of(run.team) * spacing * std::max(0.0, 1 - progress / 0.8) : 0;
}

}  // namespace evenroute::search
