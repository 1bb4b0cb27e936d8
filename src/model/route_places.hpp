#pragma once

#include "evenroute/plan.hpp"
#include "model/model.hpp"

namespace evenroute {

/// The locations along a checked route: its start, its stops, and its end if the driver returns.
inline std::vector<int> places_along(const Model& model, const Route& route) {
    const std::vector<Driver>& roster = model.problem.roster;
    const auto listed = std::ranges::find(roster, route.driver, &Driver::id);
    const Driver driver = listed == roster.end() ? Driver{} : *listed;
    std::vector<int> places{driver.start.value_or(model.problem.depot)};
    const int day = model.day_named(route.day);
    for (const Stop& stop : route.stops) {
        const int job = model.job_of(stop.customer, day);
        if (job == none)
            refuse("the plan doesn't belong to this problem: {} has no order on day {}", stop.customer, route.day);
        places.push_back(model.jobs[job].location);
    }
    if (driver.returns) places.push_back(driver.end.value_or(places.front()));
    return places;
}

}  // namespace evenroute
