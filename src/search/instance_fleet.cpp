#include <map>

#include "search/instance.hpp"

namespace evenroute::search {

Vehicle Instance::vehicle_for(const Crew& crew) const {
    Vehicle vehicle{.max_day = crew.max_day + method_tolerance,
                    .base_load = crew.carried,
                    .share = crew.share,
                    .load_per_hour = 1 / crew.share,
                    .optional = crew.optional,
                    .start = site_of(crew.start),
                    .end = site_of(crew.end),
                    .leaving = {0, 0, crew.shift.from, gap_rule ? crew.shift.from : crew.shift.to},
                    .returning = {0, 0, 0, crew.shift.to}};
    for (int i = 0; i < count_of(dimension_scales_); ++i) {
        const auto [dimension, scale] = dimension_scales_[i];
        (i == 0 ? vehicle.capacity : vehicle.other_capacity[i - 1]) =
            (crew.capacity[dimension] + method_tolerance) * scale;
    }
    return vehicle;
}

void Instance::set_fleet(std::vector<Crew> fleet, const Plan* initial, double charge) {
    crews = std::move(fleet);
    change_cost = initial != nullptr ? charge : 0;
    vehicles.clear();
    for (const Crew& crew : crews) vehicles.push_back(vehicle_for(crew));
    has_max_day = std::ranges::any_of(crews, limited, &Crew::max_day);
    plain = planar && !timed && !restricted && other_dimensions == 0 && !tied_to_drivers();
    permitted_.clear();
    for (const Access& access : model.accesses) {
        for (const Crew& crew : crews)
            permitted_.push_back(static_cast<char>(access.skilled(crew) && access.admits(crew)));
    }
    classify_vehicles();
    recall(initial);
}

void Instance::classify_vehicles() {
    std::map<std::vector<double>, int> schedules;
    std::map<std::vector<double>, int> kinds;
    for (int driver = 0; driver < drivers(); ++driver) {
        const Crew& crew = crews[driver];
        std::vector<double> traits{static_cast<double>(crew.start), static_cast<double>(crew.end)};
        if (timed) traits.insert(traits.end(), {crew.shift.from, crew.shift.to});
        vehicles[driver].schedule = schedules.try_emplace(traits, count_of(schedules)).first->second;
        traits.push_back(crew.max_day);
        traits.insert(traits.end(), crew.capacity.begin(), crew.capacity.end());
        for (std::size_t access = 0; access < model.accesses.size(); ++access) {
            traits.push_back(permitted_[access * crews.size() + driver]);
        }
        vehicles[driver].kind = kinds.try_emplace(traits, count_of(kinds)).first->second;
    }
    alike = kinds.size() == 1;
}

/// Takes in the frozen days and the usual drivers, both of which are known by the drivers' names.
void Instance::recall(const Plan* initial) {
    std::map<std::string, int> driver_named;
    for (int driver = 0; driver < drivers(); ++driver) driver_named[crews[driver].id] = driver;
    past.assign(visits_of_customer.size(), {});
    for (const evenroute::Route& route : frozen_plan.routes) {
        const int driver = driver_named.at(route.driver);
        vehicles[driver].base_load += route.workload * vehicles[driver].load_per_hour;
        vehicles[driver].optional = false;
        if (past.empty()) continue;
        for (const Stop& stop : route.stops) {
            Past& seen = past[model.jobs[model.job_of(stop.customer, model.day_named(route.day))].customer];
            if (!contains(seen.drivers, driver)) seen.drivers.push_back(driver);
            seen.earliest = std::min(seen.earliest, stop.start);
            seen.latest = std::max(seen.latest, stop.start);
        }
    }
    if (change_cost == 0 || initial == nullptr) return;
    for (const evenroute::Route& route : initial->routes) {
        const auto driver = driver_named.find(route.driver);
        for (const Stop& stop : route.stops) {
            const int day = model.day_named(route.day);
            const int job = model.job_of(stop.customer, day);
            if (job == none || driver == driver_named.end()) continue;
            // To move to another day is a change too, whoever drives.
            for (const int visit : visits_of_job[job]) {
                if (visits[visit].usual_driver == none) visits[visit].usual_driver = drivers();
                if (visits[visit].day == day) visits[visit].usual_driver = driver->second;
            }
        }
    }
}

}  // namespace evenroute::search
