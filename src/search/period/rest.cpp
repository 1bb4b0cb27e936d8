#include "search/period/rest.hpp"
#include "schedule/driver_state.hpp"

namespace evenroute::search {

Rest::Morning Rest::after(const Route& route) const {
    const Model& model = instance_.model;
    for (int day = route.day + 1; day < model.days(); ++day) {
        const int next = routes_.route_of(day, route.driver);
        if (next != none && routes_.routes[next].size > 0)
            return {&routes_.routes[next], model.day_start(day) - model.day_start(route.day) -
                                               instance_.vehicles[route.driver].driver->min_rest};
    }
    return {};
}

/// A walk tells only of the windows that it chose. Others may allow more, so the route store has to find out.
double Rest::latest_departure(const Route& route) const {
    if (!routes_.evaluator.needs_timetable(route) && !instance_.hourly) return route.timing.start;
    return route.stale ? unlimited : routes_.timings[route.tail()].up_to.start;
}

double Rest::price(const Route& route, double finish) const {
    const auto [next, offset] = after(route);
    if (next == nullptr) return 0;
    const double due = std::max(latest_departure(*next) + offset, route.size > 0 ? route.timing.finish : 0);
    return finish > due + method_tolerance ? routes_.penalties.excess_time * next->excess_time_factor * (finish - due)
                                           : 0;
}

bool Rest::has_time_for(const Route& route, const Figures& instead) const {
    if (instead.size == 0) return true;
    const double finish = std::max(instead.timing.finish, route.not_before + instead.timing.duration);
    return route.not_before <= instead.timing.start + method_tolerance && price(route, finish) == 0;
}

bool Rest::leaves_others_alone(const Route& route, const Figures& instead) const {
    if (!limited(instance_.safe_until)) return true;
    const Vehicle& vehicle = instance_.vehicles[route.driver];
    // By how much the next route is held back too little, and the rules from this day on are broken.
    const auto harm = [&](const Figures& figures) {
        const int position = routes_.list_days_at_work(route, routes_.work_day(route.day, figures), days_);
        const std::span<const WorkDay> days = days_;
        double sum = 0;
        if (position + 1 < count_of(days)) {
            const WorkDay& next = days[position + 1];
            sum = over(rest_ends(*vehicle.driver, days.first(position + 1), next.date * minutes_a_day, next.workload),
                       next.departure);
        }
        for (int day = position; vehicle.day_rules.read_times() && day < count_of(days); ++day)
            sum += over(days[day].workload,
                        vehicle.day_rules.room({instance_.model, *vehicle.driver, days.first(day + 1), day}));
        return sum;
    };
    const double after = harm(instead);
    return after <= method_tolerance || after <= harm(route) + method_tolerance;
}

bool may_clash(const Instance& instance, const Solution& solution) {
    if (!instance.hourly || !limited(instance.safe_until)) return has_clash(instance, solution);
    Routes routes(instance);
    routes.reset(solution.tours, {});
    return routes.days_matter();
}

bool has_clash(const Instance& instance, const Solution& solution) {
    if (!limited(instance.safe_until) && !instance.driver_totals) return false;
    Routes routes(instance);
    routes.reset(solution.tours, {});
    double price = 0;
    for (const Route& route : routes.routes) price += route.price;
    return routes.days_matter() && price > solution.score.cost + 1e-12 * std::abs(price) + tolerance;
}

}  // namespace evenroute::search
