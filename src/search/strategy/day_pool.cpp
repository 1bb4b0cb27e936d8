#include "search/strategy/day_pool.hpp"

#include <numeric>

#include "search/period/measures.hpp"
#include "search/route/evaluator.hpp"

namespace evenroute::search {
namespace {

/// In typical legs. It only has to outweigh what leaving a job out saves.
constexpr double missing_price = 1e4;
constexpr int combining_steps = 15'000;
/// Of a minute outside the band, beyond what moving a few stops can even out.
constexpr double gross_imbalance_price = 5;

}  // namespace

void DayPool::add(const Solution& plan) {
    const Evaluator evaluator(instance_);
    for (std::vector<Version>& versions : days_) versions.emplace_back();
    for (const Tour& tour : plan.tours) {
        if (tour.visits.empty()) continue;
        const Figures figures = evaluator.whole(tour.driver, tour.visits);
        Version& version = days_[tour.day].back();
        version.tours.push_back(tour);
        version.hours.push_back(figures.workload);
        version.cost += figures.cost;
        version.crew.push_back(instance_.vehicles[tour.driver].kind);
    }
    for (const int job : plan.missing) {
        Version& version = days_[instance_.visits[instance_.visits_of_job[job].front()].day].back();
        version.missing.push_back(job);
        version.cost += missing_price * instance_.spacing * instance_.missing_weight[job];
    }
    for (std::vector<Version>& versions : days_) {
        std::ranges::sort(versions.back().crew);
        weigh_hopes(versions);
    }
}

void DayPool::weigh_hopes(std::vector<Version>& versions) {
    for (Version& version : versions) {
        const auto tries = static_cast<double>(std::ranges::count(versions, version.crew, &Version::crew));
        version.hope = std::reduce(version.hours.begin(), version.hours.end()) / tries;
    }
}

DayPool::Choice DayPool::as_driven(const Version& version) {
    Choice choice{&version};
    for (const Tour& tour : version.tours) choice.drivers.push_back(tour.driver);
    return choice;
}

void DayPool::exchange_alike_drivers(Choice& choice, int day, Random& random) const {
    if (choice.drivers.empty()) return;
    const int first = random.pick(choice.drivers);
    const int second = random.below(instance_.drivers());
    if (instance_.vehicles[first].kind != instance_.vehicles[second].kind || !instance_.fleet[second].available[day])
        return;
    for (int& driver : choice.drivers) driver = driver == first ? second : driver == second ? first : driver;
}

double DayPool::price(const std::vector<Choice>& choices, double balance_weight, double optimism) const {
    double cost = 0;
    int routes = 0;
    std::vector<double> hours(instance_.drivers());
    for (const Choice& choice : choices) {
        cost += choice.version->cost - optimism * choice.version->hope;
        routes += count_of(choice.drivers);
        for (int tour = 0; tour < count_of(choice.drivers); ++tour)
            hours[choice.drivers[tour]] += choice.version->hours[tour];
    }
    std::vector<double> loads;
    loads.reserve(2 * hours.size());
    for (int driver = 0; driver < instance_.drivers(); ++driver) {
        const Vehicle& vehicle = instance_.vehicles[driver];
        if (hours[driver] > 0) cost += vehicle.hiring_cost;
        if (hours[driver] > 0 || !vehicle.optional)
            loads.push_back(vehicle.base_load + hours[driver] * vehicle.load_per_hour);
    }
    double low = 0;
    const double distance = loads.empty() ? 0 : distance_from_band(loads, instance_.max_spread, low);
    const double half_a_route = 0.5 * std::reduce(hours.begin(), hours.end()) / std::max(1, routes);
    return cost + balance_weight * distance + gross_imbalance_price * std::max(0.0, distance - half_a_route);
}

Solution DayPool::combine(double balance_weight, double optimism, Random& random) const {
    std::vector<Choice> current;
    current.reserve(days_.size());
    for (const std::vector<Version>& versions : days_) current.push_back(as_driven(versions.back()));
    double current_price = price(current, balance_weight, optimism);
    std::vector<Choice> best = current;
    double best_price = current_price;
    std::vector<Choice> next;
    for (int step = 0; step < combining_steps; ++step) {
        next = current;
        // What one day upsets, mostly only another can even out.
        for (int changes = random.between(1, 3); changes > 0; --changes) {
            const int day = random.below(count_of(days_));
            if (random.chance(0.7)) next[day] = as_driven(random.pick(days_[day]));
            while (random.chance(0.7)) exchange_alike_drivers(next[day], day, random);
        }
        const double next_price = price(next, balance_weight, optimism);
        const double temperature = 15 * instance_.spacing * std::pow(0.05, 1.0 * step / combining_steps);
        if (next_price > current_price - temperature * std::log(1 - random.unit())) continue;
        std::swap(current, next);
        current_price = next_price;
        if (current_price >= best_price) continue;
        best = current;
        best_price = current_price;
    }
    Solution plan;
    for (const Choice& choice : best) {
        for (int tour = 0; tour < count_of(choice.drivers); ++tour)
            plan.tours.emplace_back(choice.version->tours[tour]).driver = choice.drivers[tour];
        plan.missing.insert(plan.missing.end(), choice.version->missing.begin(), choice.version->missing.end());
    }
    return plan;
}

}  // namespace evenroute::search
