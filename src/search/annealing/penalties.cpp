#include "search/annealing/penalties.hpp"

namespace evenroute::search {

Penalties adapted_penalties(const Routes& routes, const Run& run, const Kept& kept, bool balances, double rate) {
    const Instance& instance = routes.instance;
    Penalties penalties = routes.penalties;
    const auto adapt = [rate](double& weight, int times, double target, double least, double most) {
        weight = std::clamp(weight * (1 + rate * (target - static_cast<double>(times) / stride)), least, most);
    };
    if (run.soft) {
        const double load_unit = instance.spacing / instance.mean_demand;
        adapt(penalties.overload, kept.overload, run.strict ? 0.7 : 0.4, 0.02 * load_unit, 1e4 * load_unit);
        adapt(penalties.excess_time, kept.excess_time, instance.tuning.on_time_share, instance.tuning.least_late_weight,
              1e4);
    }
    if (instance.gap_rule) adapt(penalties.gap, kept.gap, 0.5, 0.02, 1e3);
    if (balances)
        adapt(penalties.balance, kept.balance, 0.3, run.territories ? least_territory_weight : 0.02,
              run.most_balance_weight);
    return penalties;
}

Penalties stiffened_penalties(Penalties penalties, const Run& run, const Kept& kept) {
    const auto stiffen = [](double& weight, int times, double most) {
        if (times < stride && weight < most) weight = std::min(most, 1.6 * weight);
    };
    stiffen(penalties.overload, kept.overload, 1e6);
    stiffen(penalties.excess_time, kept.excess_time, 1e4);
    // A run that has let loads drift has nothing to show unless it evens them.
    const double most = run.most_balance_weight * (run.evens_gradually ? 20 : 1);
    if (!run.free_of_cost) stiffen(penalties.balance, kept.balance, most);
    return penalties;
}

void adapt_factors(Routes& routes, double Route::*factor, double Route::*excess, bool urgent) {
    const double stiffening = urgent ? 1.15 : 1.006;
    double sum = 0;
    for (Route& route : routes.routes) {
        if (route.*excess > 0) route.*factor = std::min(route.*factor * stiffening, 1e3);
        if (route.size > 0) sum += route.*factor;
    }
    if (urgent) return;
    const double mean = sum / routes.in_use();
    for (Route& route : routes.routes) route.*factor = route.size > 0 ? std::clamp(route.*factor / mean, 0.3, 4.0) : 1;
}

}  // namespace evenroute::search
