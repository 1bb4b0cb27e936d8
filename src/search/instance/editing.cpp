#include "search/instance/editing.hpp"

#include <map>
#include <numeric>

#include "model/itinerary.hpp"

namespace evenroute::search {
namespace {

void add_empty_tours(const Instance& instance, Solution& solution, const std::vector<int>& team) {
    for (int day = instance.first_day; day < instance.model.days(); ++day) {
        for (const int driver : team) {
            if (instance.fleet[driver].available[day]) solution.tours.push_back({day, driver});
        }
    }
}

std::vector<int> everyone(const Instance& instance) {
    std::vector<int> drivers(instance.drivers());
    std::iota(drivers.begin(), drivers.end(), 0);
    return drivers;
}

void make_missing(const Instance& instance, Solution& solution, std::vector<int> jobs) {
    sort_unique(jobs);
    std::erase(jobs, count_of(instance.model.jobs));
    for (Tour& tour : solution.tours) {
        std::erase_if(tour.visits,
                      [&](int visit) { return std::ranges::binary_search(jobs, instance.visits[visit].job); });
    }
    solution.missing.insert(solution.missing.end(), jobs.begin(), jobs.end());
}

/// Gives each route to its own driver, or else to an idle one of the same kind, or else breaks it up.
void hand_out(const Instance& instance, Solution& solution, const std::vector<const Tour*>& routes) {
    std::map<std::pair<int, int>, Tour*> slot_of;
    for (Tour& tour : solution.tours) slot_of[{tour.day, tour.driver}] = &tour;
    std::vector<const Tour*> strays;
    for (const Tour* route : routes) {
        const auto own = slot_of.find({route->day, route->driver});
        if (own == slot_of.end()) {
            strays.push_back(route);
        } else {
            own->second->visits = route->visits;
        }
    }
    std::vector<int> uprooted;
    for (const Tour* route : strays) {
        const auto day_end = slot_of.lower_bound({route->day + 1, 0});
        const auto idle = std::find_if(slot_of.lower_bound({route->day, 0}), day_end, [&](const auto& slot) {
            return slot.second->visits.empty() &&
                   instance.vehicles[slot.second->driver].kind == instance.vehicles[route->driver].kind;
        });
        if (instance.driver_limit > 0) {
            for (const int visit : route->visits) uprooted.push_back(instance.visits[visit].job);
        } else if (idle != day_end) {
            idle->second->visits = route->visits;
        } else {
            solution.loose.insert(solution.loose.end(), route->visits.begin(), route->visits.end());
        }
    }
    make_missing(instance, solution, uprooted);
}

/// As an itinerary has it.
int call_at(const Instance& instance, int visit) {
    if (!instance.is_reload(visit)) return instance.visit_extras[visit].order;
    const Pool& pool = instance.pool_of(visit);
    return pool.van == none ? reload_at(pool.location) : fetch_from(instance.model, pool.van);
}

/// A delivery counts only after its pickup.
int visit_for(const Instance& instance, const Stop& stop, const Tour& tour) {
    const int job = instance.model.job_of(stop, tour.day);
    if (job == none || stop.kind != StopKind::delivery) return job == none ? none : instance.visit_on(job, tour.day);
    const int pickup = instance.visit_on(instance.model.jobs[job].extras->partner, tour.day);
    return contains(tour.visits, pickup) ? instance.visit_extras[pickup].partner : none;
}

/// Jobs that are half done or on no allowed set of days, or with one driver too many for their customer.
std::vector<int> jobs_out_of_rule(const Instance& instance, const std::vector<int>& driver_of) {
    std::vector<int> jobs;
    std::vector<Past> seen = instance.past;
    for (const int job : instance.jobs) {
        std::vector<int> placed;
        std::ranges::copy_if(instance.visits_of_job[job], std::back_inserter(placed),
                             [&](int v) { return driver_of[v] != none; });
        bool allowed = contains(instance.patterns[job], placed);
        const int partner = instance.visit_extras[instance.visits_of_job[job].front()].partner;
        if (partner != none && driver_of[partner] == none) allowed = false;
        for (const int end : {instance.visits_of_job[job].front(), partner}) {
            if (!allowed || instance.driver_limit == 0 || end == none) continue;
            std::vector<int>& known = seen[instance.visits[end].customer].drivers;
            std::vector<int> drivers = known;
            for (const int visit : placed) drivers.push_back(driver_of[visit]);
            sort_unique(drivers);
            allowed = count_of(drivers) <= std::max(instance.driver_limit, count_of(known));
            if (allowed) known = drivers;
        }
        if (!allowed) jobs.push_back(job);
    }
    return jobs;
}

}  // namespace

Solution blank_solution(const Instance& instance) {
    Solution solution{.missing = instance.jobs};
    solution.penalties.overload = 2 * instance.spacing / instance.mean_demand;
    add_empty_tours(instance, solution, everyone(instance));
    return solution;
}

Solution adopt(const Instance& instance, const Plan& plan) {
    Solution solution = blank_solution(instance);
    solution.missing.clear();
    std::map<std::pair<int, std::string>, Tour*> slot_of;
    for (Tour& tour : solution.tours) slot_of[{tour.day, instance.fleet[tour.driver].id}] = &tour;
    std::vector<int> driver_of(instance.visits.size(), none);
    for (const evenroute::Route& route : plan.routes) {
        const auto slot = slot_of.find({instance.model.day_named(route.day), route.driver});
        if (slot == slot_of.end()) continue;
        Tour& tour = *slot->second;
        for (int done = 0; done <= count_of(route.stops); ++done) {
            for (const Reload& reload : route.reloads) {
                for (const Pool& pool : instance.pools) {
                    if (reload.after == done && instance.may_serve(pool.first, tour.driver) &&
                        call_at(instance, pool.first) == call_for(instance.model, reload))
                        tour.visits.push_back(pool.first);
                }
            }
            const int visit = done == count_of(route.stops) ? none : visit_for(instance, route.stops[done], tour);
            if (visit == none || driver_of[visit] != none || !instance.may_serve(visit, tour.driver)) continue;
            driver_of[visit] = tour.driver;
            tour.visits.push_back(visit);
        }
    }
    make_missing(instance, solution, jobs_out_of_rule(instance, driver_of));
    return solution;
}

Plan to_plan(const Instance& instance, const Solution& solution) {
    const Model& model = instance.model;
    Plan plan{.routes = instance.frozen_plan.routes};
    for (const Tour& tour : solution.tours) {
        if (tour.visits.empty()) continue;
        Itinerary calls;
        for (const int visit : tour.visits) calls.push_back(call_at(instance, visit));
        plan.routes.push_back(route_for(model, calls, tour.day, instance.fleet[tour.driver].id));
    }
    return plan;
}

std::vector<Solution> independent_parts(const Instance& instance, const Solution& solution) {
    if (instance.days_are_linked()) return {solution};
    std::vector<Solution> days(instance.model.days(), {.penalties = solution.penalties});
    for (const Tour& tour : solution.tours) days[tour.day].tours.push_back(tour);
    for (const int job : solution.missing)
        days[instance.visits[instance.visits_of_job[job].front()].day].missing.push_back(job);
    std::erase_if(days, [](const Solution& day) { return day.missing.empty() && day.visit_count() == 0; });
    return days;
}

std::vector<int> team_of(const Solution& solution) {
    std::vector<int> team;
    team.reserve(solution.tours.size());
    for (const Tour& tour : solution.tours) team.push_back(tour.driver);
    sort_unique(team);
    return team;
}

std::vector<int> drivers_by_need(const Instance& instance, const Solution& solution) {
    std::vector<int> stops(instance.drivers());
    for (const Tour& tour : solution.tours) stops[tour.driver] += count_of(tour.visits);
    std::vector<int> drivers = everyone(instance);
    std::ranges::stable_sort(drivers, {}, [&](int d) { return std::pair{instance.vehicles[d].optional, -stops[d]}; });
    return drivers;
}

Solution with_team(const Instance& instance, const Solution& solution, const std::vector<int>& team) {
    Solution result{.missing = solution.missing, .penalties = solution.penalties};
    add_empty_tours(instance, result, team);
    std::vector<const Tour*> routes;
    for (const Tour& tour : solution.tours) {
        if (!tour.visits.empty()) routes.push_back(&tour);
    }
    hand_out(instance, result, routes);
    return result;
}

Solution without_misplaced_jobs(const Instance& instance, Solution solution) {
    std::vector<int> driver_of(instance.visits.size(), none);
    for (const Tour& tour : solution.tours) {
        for (const int visit : tour.visits)
            driver_of[visit] = instance.may_serve(visit, tour.driver) ? tour.driver : none;
    }
    solution.missing.clear();
    make_missing(instance, solution, jobs_out_of_rule(instance, driver_of));
    return solution;
}

Solution without_standing_tours(const Instance& instance, Solution solution) {
    const auto stands = [&](const Tour& tour) {
        const Vehicle& vehicle = instance.vehicles[tour.driver];
        return vehicle.optional && vehicle.start.location != none && std::ranges::all_of(tour.visits, [&](int visit) {
                   return instance.travel(vehicle.start, instance.sites[visit]) == 0;
               });
    };
    for (const Tour& tour : solution.tours) {
        if (stands(tour)) std::ranges::copy(tour.visits, std::back_inserter(solution.loose));
    }
    std::erase_if(solution.tours, stands);
    return solution;
}

Solution with_day_of(const Instance& instance, const Solution& solution, const Solution& donor, int day) {
    Solution result = solution;
    for (Tour& tour : result.tours) {
        if (tour.day == day) tour.visits.clear();
    }
    const auto on_day = [&](int job) { return instance.visit_on(job, day) != none; };
    std::erase_if(result.missing, on_day);
    std::ranges::copy_if(donor.missing, std::back_inserter(result.missing), on_day);
    std::vector<const Tour*> routes;
    for (const Tour& tour : donor.tours) {
        if (tour.day == day && !tour.visits.empty()) routes.push_back(&tour);
    }
    hand_out(instance, result, routes);
    return result;
}

}  // namespace evenroute::search
