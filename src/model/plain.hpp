#pragma once

#include <optional>

#include "evenroute/plan.hpp"
#include "model/model.hpp"

namespace evenroute {

/// One day of the paper's problem. Stop 0 is the depot.
struct PlainDay {
    std::vector<const Job*> jobs;  ///< for the stops from 1
    std::vector<int> locations;

    [[nodiscard]] int stops() const { return count_of(jobs); }
};

/// The paper's problem: one depot, alike drivers, capacity, a daily limit and a limit on the spread.
struct Plain {
    /// Refuses, by name, any rule beyond that.
    Plain(const Model& source, std::string_view method);

    [[nodiscard]] static bool covers(const Model& model);
    [[nodiscard]] double travel(int day, int from, int to) const {
        return model.travel(days[day].locations[from], days[day].locations[to]);
    }
    [[nodiscard]] double service(int day, int stop) const { return stop == 0 ? 0 : days[day].jobs[stop - 1]->service; }
    [[nodiscard]] const std::string& customer(int day, int stop) const {
        return model.customers[days[day].jobs[stop - 1]->customer];
    }
    /// `driver` counts from 0.
    [[nodiscard]] Route route(int day, int driver, const std::vector<int>& stops) const;

    const Model& model;
    const Rules& rules;
    std::vector<double> capacity;  ///< for each dimension
    std::vector<PlainDay> days;
    bool all_drivers_count;
};

/// What a method that can prove things has found.
struct Finding {
    std::optional<Plan> plan;  ///< routes only
    std::optional<double> lower_bound;
    bool complete = false;  ///< nothing better exists; with no plan at all, no plan exists
};

}  // namespace evenroute
