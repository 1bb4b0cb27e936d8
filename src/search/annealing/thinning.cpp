#include "search/annealing/thinning.hpp"

#include <map>

#include "search/annealing/partitioning.hpp"

namespace evenroute::search {
namespace {

/// Only the tours that stay open, with the jobs of one lightly used route or driver missing. Nothing if the rest lack
/// the room.
std::optional<Solution> with_one_fewer(const Instance& instance, const Solution& solution, Random& random,
                                       std::vector<Tour>& closed) {
    const bool by_driver = std::ranges::any_of(
        instance.vehicles, [](const Vehicle& vehicle) { return vehicle.hiring_cost > vehicle.limits.rates.per_route; });
    const auto unit_of = [&](const Tour& tour) { return std::pair{tour.driver, by_driver ? 0 : tour.day}; };
    std::map<std::pair<int, int>, double> stops;
    for (const Tour& tour : solution.tours) {
        if (!tour.visits.empty()) stops[unit_of(tour)] += count_of(tour.visits) * (1 + 0.5 * random.unit());
    }
    if (stops.size() < 2) return std::nullopt;
    const auto leaver = std::ranges::min_element(stops, {}, [](const auto& entry) { return entry.second; })->first;
    Solution fewer{.penalties = solution.penalties};
    std::vector<double> room(instance.model.days());
    for (const Tour& tour : solution.tours) {
        const bool stays = stops.contains(unit_of(tour)) && unit_of(tour) != leaver;
        if (stays) {
            fewer.tours.push_back(tour);
        } else {
            closed.push_back({tour.day, tour.driver});
        }
        if (stays) room[tour.day] += instance.vehicles[tour.driver].limits.capacity;
        for (const int visit : tour.visits) {
            if (visit >= instance.stops) continue;
            if (!instance.is_optional(instance.visits[visit].job)) room[tour.day] -= instance.visits[visit].demand;
            if (!stays) fewer.missing.push_back(instance.visits[visit].job);
        }
    }
    if (instance.pools.empty() && !instance.free_days && std::ranges::min(room) < 0) return std::nullopt;
    sort_unique(fewer.missing);
    for (Tour& tour : fewer.tours)
        std::erase_if(tour.visits,
                      [&](int visit) { return std::ranges::binary_search(fewer.missing, instance.visits[visit].job); });
    return fewer;
}

}  // namespace

double weight_of_fixed_costs(const Instance& instance, const Solution& solution) {
    double fixed = 0;
    double rest = solution.score.cost;
    std::vector<bool> works(instance.drivers());
    for (const Tour& tour : solution.tours) {
        if (tour.visits.empty()) continue;
        const Vehicle& vehicle = instance.vehicles[tour.driver];
        fixed += vehicle.limits.rates.per_route + (works[tour.driver] ? 0 : vehicle.hiring_cost);
        works[tour.driver] = true;
        for (const int visit : tour.visits)
            rest += instance.visit_extras[visit].prize - instance.least_wage * instance.visits[visit].service;
    }
    return fixed / std::max(tolerance, rest - fixed);
}

Solution anneal_with_fewer_routes(Annealer& annealer, const Instance& instance, const Solution& start, const Run& run,
                                  const Deadline& deadline) {
    Random random(run.seed);
    const double end = deadline.elapsed() + run.effort.seconds;
    const double last_iteration = static_cast<double>(annealer.iterations) + run.effort.iterations;
    const auto left = [&](double share) {
        return Effort{share * (last_iteration - static_cast<double>(annealer.iterations)),
                      share * (end - deadline.elapsed())};
    };
    Solution best = start;
    // Squeezes that fail leave full routes, from which a whole day can often be picked. Many short ones leave more.
    const int attempts = run.collect ? 8 : 2;
    const double heat = run.cold * instance.tuning.squeeze_heat;
    for (int failures = 0; failures < attempts && left(1).iterations >= 2 && left(1).seconds > 0;) {
        std::vector<Tour> closed;
        std::optional<Solution> fewer = with_one_fewer(instance, best, random, closed);
        if (!fewer) break;
        fewer = annealer.anneal(*fewer, {.effort = left(std::min(0.95, 1.2 / (attempts - failures))),
                                         .hot = heat,
                                         .cold = heat,
                                         .squeeze = true,
                                         .seed = random.bits(),
                                         .collect = run.collect});
        if (fewer->missing.empty()) {
            fewer->tours.insert(fewer->tours.end(), closed.begin(), closed.end());
        } else if (run.collect) {
            fewer = recombined_with_one_fewer(annealer, instance, best, deadline).value_or(*fewer);
        }
        if (fewer->missing.empty()) {
            const Effort polish{std::min(left(0.2).iterations, 10.0 * fewer->visit_count()), left(0.2).seconds};
            fewer =
                annealer.anneal(*fewer, {.effort = polish, .hot = run.hot, .cold = run.cold, .seed = random.bits()});
        }
        failures = fewer->score < best.score ? 0 : failures + 1;
        if (failures == 0) best = std::move(*fewer);
    }
    return best;
}

}  // namespace evenroute::search
