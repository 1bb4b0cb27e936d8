#include "search/strategy/rota.hpp"

#include <map>
#include <numeric>

#include "search/period/measures.hpp"
#include "search/route/evaluator.hpp"

namespace evenroute::search {
namespace {

/// A route that is fuller than this must take what fits, and not what is near.
constexpr double easy_fill = 0.8;
constexpr double crowding_price = 0.3;
/// Of a route's way out and home: what it costs to go without a kind of vehicle that the cheapest routes use.
constexpr double other_kind_share = 0.3;
constexpr int scaling_rounds = 12;

/// Estimates what a rota costs, taking each day's work as a fluid that those at work can divide as they like.
class RotaEstimate {
public:
    RotaEstimate(const Instance& instance, const Solution& routed) : instance_(instance), days_(instance.model.days()) {
        const Evaluator evaluator(instance);
        int routes = 0;
        double work = 0;
        double pay = 0;
        for (const Tour& tour : routed.tours) {
            if (tour.visits.empty()) continue;
            const Vehicle& vehicle = instance.vehicles[tour.driver];
            const Figures figures = evaluator.whole(tour.driver, tour.visits);
            Day& day = days_[tour.day];
            day.work += figures.workload;
            day.tally.demand += figures.demand;
            for (int i = 0; i < instance.other_dimensions; ++i) day.tally.other_demand[i] += figures.other_demand[i];
            day.kinds.push_back(vehicle.kind);
            for (const int visit : tour.visits) day.visit_of_access.try_emplace(instance.visits[visit].access, visit);
            stem_ += instance.travel(vehicle.start, instance.sites[tour.visits.front()]) +
                     instance.travel(instance.sites[tour.visits.back()], vehicle.end);
            work += figures.workload;
            pay += Evaluator::wage(vehicle.limits.rates, figures.workload);
            ++routes;
        }
        stem_ /= std::max(1, routes);
        misfit_price_ = std::max(1.0, 2 * pay / std::max(1.0, work));
        for (Day& day : days_) {
            for (const Vehicle& vehicle : instance.vehicles) day.most_hours.push_back(most_hours(day, vehicle));
        }
    }

    [[nodiscard]] bool may_work(int day, int driver) const {
        return days_[day].work > 0 && days_[day].most_hours[driver] > 0 && instance_.fleet[driver].available[day];
    }

    /// Fills in the hours of those at work, and the estimate.
    void judge(Rota& rota) {
        divide_work(rota);
        rota.estimate = 0;
        for (int day = 0; day < count_of(days_); ++day) rota.estimate += cost_of_day(days_[day], rota.hours[day]);
        loads_.clear();
        for (int driver = 0; driver < instance_.drivers(); ++driver) {
            const Vehicle& vehicle = instance_.vehicles[driver];
            const double hours = hours_of(rota, driver);
            if (hours > 0) rota.estimate += vehicle.hiring_cost;
            if (hours > 0 || !vehicle.optional) loads_.push_back(vehicle.base_load + hours * vehicle.load_per_hour);
        }
        double low = 0;
        if (!loads_.empty()) rota.estimate += misfit_price_ * distance_from_band(loads_, instance_.max_spread, low);
    }

private:
    struct Day {
        double work = 0;
        Tally tally;
        std::vector<int> kinds;  ///< of the vehicles that have its cheapest routes
        std::map<int, int> visit_of_access;
        std::vector<double> most_hours;  ///< of each driver
    };

    /// A vehicle that holds a third of the day's goods can do about a third of its work.
    [[nodiscard]] double most_hours(const Day& day, const Vehicle& vehicle) const {
        double part = 1;
        if (day.tally.demand > 0) part = std::min(part, vehicle.limits.capacity / day.tally.demand);
        for (int i = 0; i < instance_.other_dimensions; ++i) {
            if (day.tally.other_demand[i] > 0)
                part = std::min(part, vehicle.limits.other_capacity[i] / day.tally.other_demand[i]);
        }
        const Window shift = vehicle.driver->shift;
        return std::min({part * day.work, vehicle.limits.max_day, shift.to - shift.from});
    }

    [[nodiscard]] static double hours_of(const Rota& rota, int driver) {
        double hours = 0;
        for (const std::vector<double>& day : rota.hours) hours += day[driver];
        return hours;
    }

    /// Scales each driver's hours into the band and each day's to its work, in turn (Deming and Stephan, 1940).
    void divide_work(Rota& rota) const {
        for (int day = 0; day < count_of(days_); ++day) {
            for (int driver = 0; driver < instance_.drivers(); ++driver) {
                if (rota.hours[day][driver] > 0) rota.hours[day][driver] = days_[day].most_hours[driver];
            }
        }
        scale_days(rota);
        for (int round = 0; round < scaling_rounds; ++round) {
            scale_drivers(rota);
            scale_days(rota);
        }
    }

    void scale_days(Rota& rota) const {
        for (int day = 0; day < count_of(days_); ++day) {
            std::vector<double>& hours = rota.hours[day];
            const double sum = std::reduce(hours.begin(), hours.end());
            if (sum == 0) continue;
            const double further_routes = std::ranges::count_if(hours, [](double each) { return each > 0; }) -
                                          static_cast<double>(days_[day].kinds.size());
            const double factor = (days_[day].work + stem_ * std::max(0.0, further_routes)) / sum;
            for (double& each : hours) each *= factor;
        }
    }

    void scale_drivers(Rota& rota) const {
        double total = 0;
        double shares = 0;
        for (int driver = 0; driver < instance_.drivers(); ++driver) {
            const Vehicle& vehicle = instance_.vehicles[driver];
            const double hours = hours_of(rota, driver);
            if (hours == 0) continue;
            total += hours + vehicle.base_load * vehicle.share;
            shares += vehicle.share;
        }
        for (int driver = 0; driver < instance_.drivers(); ++driver) {
            const Vehicle& vehicle = instance_.vehicles[driver];
            const double hours = hours_of(rota, driver);
            if (hours == 0) continue;
            const double middle = (total / shares - vehicle.base_load) * vehicle.share;
            const double leeway = instance_.max_spread / 2 * vehicle.share;
            const double wanted = std::max(1.0, std::clamp(hours, middle - leeway, middle + leeway));
            for (std::vector<double>& day : rota.hours) day[driver] *= wanted / hours;
        }
    }

    [[nodiscard]] double cost_of_day(const Day& day, const std::vector<double>& hours) {
        double cost = 0;
        int routes = 0;
        kinds_left_ = day.kinds;
        for (int driver = 0; driver < instance_.drivers(); ++driver) {
            if (hours[driver] == 0) continue;
            const Vehicle& vehicle = instance_.vehicles[driver];
            const double most = day.most_hours[driver];
            const double crowding = std::max(0.0, hours[driver] - easy_fill * most);
            // A minute of travel costs about 1, of which the wage is a part.
            cost += Evaluator::wage(vehicle.limits.rates, hours[driver]) +
                    std::max(0.0, 1 - vehicle.limits.rates.per_work) * stem_ +
                    crowding_price * crowding * crowding / ((1 - easy_fill) * most) +
                    misfit_price_ * std::max(0.0, hours[driver] - most);
            ++routes;
            const auto same = std::ranges::find(kinds_left_, vehicle.kind);
            if (same != kinds_left_.end()) kinds_left_.erase(same);
        }
        // The cheapest routes have their number and their vehicles for reasons that hours don't show.
        cost += other_kind_share * stem_ * count_of(kinds_left_);
        if (routes < count_of(day.kinds)) cost += misfit_price_ * day.work * (count_of(day.kinds) - routes);
        for (const auto& [access, visit] : day.visit_of_access) {
            bool served = false;
            for (int driver = 0; driver < instance_.drivers() && !served; ++driver)
                served = hours[driver] > 0 && instance_.may_serve(visit, driver);
            if (!served) cost += misfit_price_ * day.work;
        }
        return cost;
    }

    const Instance& instance_;
    std::vector<Day> days_;
    double stem_ = 0;          ///< the travel that a further route adds
    double misfit_price_ = 1;  ///< of a minute that can't be worked, or that is outside the band
    std::vector<double> loads_;
    std::vector<int> kinds_left_;
};

/// Rotas with the same kinds of vehicle on each day lead to much the same routes.
std::vector<std::pair<int, int>> kinds_at_work(const Instance& instance, const Rota& rota) {
    std::vector<std::pair<int, int>> kinds;
    for (int day = 0; day < count_of(rota.hours); ++day) {
        for (int driver = 0; driver < instance.drivers(); ++driver) {
            if (rota.hours[day][driver] > 0) kinds.emplace_back(day, instance.vehicles[driver].kind);
        }
    }
    std::ranges::sort(kinds);
    return kinds;
}

/// Opens or closes a driver's day, moves it to another day or another driver, or has two drivers trade days.
void change_at_random(const RotaEstimate& estimate, Rota& rota, Random& random) {
    const auto flip = [&](int day, int driver) {
        double& hours = rota.hours[day][driver];
        hours = hours == 0 && estimate.may_work(day, driver) ? 1 : 0;
    };
    const int day = random.below(count_of(rota.hours));
    const int other_day = random.below(count_of(rota.hours));
    const int driver = random.below(count_of(rota.hours[day]));
    const int other_driver = random.below(count_of(rota.hours[day]));
    const bool between_days = random.chance(0.6);
    const bool between_drivers = random.chance(0.6);
    flip(day, driver);
    if (between_days) flip(other_day, driver);
    if (between_drivers) flip(day, other_driver);
    if (between_days && between_drivers) flip(other_day, other_driver);
}

/// Gives `taker` the end of `giver`, as far as its driver may serve it.
void hand_over(const Instance& instance, Tour& giver, Tour& taker, int count) {
    std::vector<int> kept;
    for (int i = 0; i < count_of(giver.visits); ++i) {
        const bool goes = i >= count_of(giver.visits) - count && instance.may_serve(giver.visits[i], taker.driver);
        (goes ? taker.visits : kept).push_back(giver.visits[i]);
    }
    giver.visits = std::move(kept);
}

}  // namespace

std::vector<Rota> promising_rotas(const Instance& instance, const Solution& routed, int count, double most_steps,
                                  Random& random) {
    RotaEstimate estimate(instance, routed);
    Rota current{std::vector(instance.model.days(), std::vector<double>(instance.drivers()))};
    for (const Tour& tour : routed.tours) {
        if (!tour.visits.empty() && estimate.may_work(tour.day, tour.driver)) current.hours[tour.day][tour.driver] = 1;
    }
    estimate.judge(current);
    const int steps = static_cast<int>(std::min(most_steps, 400.0 * instance.model.days() * instance.drivers()));
    const double hot = 0.02 * current.estimate / instance.model.days();
    std::map<std::vector<std::pair<int, int>>, Rota> seen{{kinds_at_work(instance, current), current}};
    Rota next;
    for (int step = 0; step < steps; ++step) {
        next = current;
        change_at_random(estimate, next, random);
        estimate.judge(next);
        const double temperature = hot * std::pow(0.1, 1.0 * step / steps);
        if (next.estimate > current.estimate - temperature * std::log(1 - random.unit())) continue;
        std::swap(current, next);
        Rota& alike = seen[kinds_at_work(instance, current)];
        if (current.estimate < alike.estimate) alike = current;
    }
    std::vector<Rota> rotas;
    rotas.reserve(seen.size());
    for (auto& entry : seen) rotas.push_back(std::move(entry.second));
    std::ranges::stable_sort(rotas, {}, &Rota::estimate);
    rotas.resize(std::min(count, count_of(rotas)));
    return rotas;
}

Solution with_rota(const Instance& instance, const Solution& solution, const Rota& rota) {
    Solution result{.missing = solution.missing, .penalties = solution.penalties};
    for (int day = 0; day < count_of(rota.hours); ++day) {
        const std::vector<double>& hours = rota.hours[day];
        std::vector<Tour> tours;
        std::vector<Tour> strays;
        for (int driver = 0; driver < instance.drivers(); ++driver) {
            if (hours[driver] > 0) tours.push_back({day, driver});
        }
        int visits = 0;
        for (const Tour& tour : solution.tours) {
            if (tour.day != day || tour.visits.empty()) continue;
            visits += count_of(tour.visits);
            const auto own = std::ranges::find(tours, tour.driver, &Tour::driver);
            if (own == tours.end()) {
                strays.push_back(tour);
            } else {
                own->visits = tour.visits;
            }
        }
        const double visits_an_hour = visits / std::max(1.0, std::reduce(hours.begin(), hours.end()));
        const auto surplus = [&](const Tour& tour) {
            return count_of(tour.visits) - visits_an_hour * hours[tour.driver];
        };
        // No one stop would pay for opening a route, so each idle driver begins with a stretch of another's.
        for (Tour& tour : tours) {
            if (!tour.visits.empty()) continue;
            const auto stray =
                std::ranges::max_element(strays, {}, [](const Tour& each) { return each.visits.size(); });
            const bool takes_stray = stray != strays.end() && count_of(stray->visits) > -surplus(tour) / 2;
            Tour& giver = takes_stray ? *stray : *std::ranges::max_element(tours, {}, surplus);
            const int most = takes_stray ? count_of(giver.visits) : count_of(giver.visits) * 2 / 3;
            if (&giver != &tour) hand_over(instance, giver, tour, std::min(most, static_cast<int>(1 - surplus(tour))));
        }
        for (const Tour& stray : strays)
            result.loose.insert(result.loose.end(), stray.visits.begin(), stray.visits.end());
        result.tours.insert(result.tours.end(), tours.begin(), tours.end());
    }
    return result;
}

}  // namespace evenroute::search
