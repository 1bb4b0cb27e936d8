#pragma once

#include <span>
#include "model/itinerary.hpp"
#include "schedule/linked_day.hpp"

namespace evenroute {

/// Who drives, and when.
struct Duty {
    const Model& model;
    const ResolvedDriver& driver;
    int day = 0;
    const std::map<int, Job>* promised = nullptr;  ///< the jobs whose windows a promise narrows
    const LinkedDay* linked = nullptr;             ///< when the linked jobs start

    [[nodiscard]] bool has_fixed_departure() const { return model.fixed_departure() || driver.is_under_way; }
    [[nodiscard]] const Job& job(int number) const {
        return promised != nullptr && promised->contains(number) ? promised->at(number) : model.jobs[number];
    }
};

/// A route played through from one departure time.
struct Schedule {
    Route route;  ///< with no day, driver or names
    Costs costs;
    double lateness = 0;             ///< beyond what is allowed
    std::vector<int> late_stops;     ///< positions among the stops
    std::vector<int> no_road_to;     ///< positions in the itinerary; its size stands for the way back
    std::vector<int> missed_breaks;  ///< of those that the driver has, fixed or not
    std::vector<int> break_legs;     ///< for each fixed break, the position in the itinerary that it comes before
    bool past_shift = false;

    [[nodiscard]] bool drivable() const {
        return late_stops.empty() && no_road_to.empty() && missed_breaks.empty() && !past_shift;
    }
};

/// What the driver is paid for the route, and what its distance costs.
Costs costs_of(const ResolvedDriver& driver, const Route& route);

/// Summed over its stops.
double short_of_margin(const Route& route);

/// Travel at its quickest, and service.
double work_in(const Duty& duty, const Itinerary& itinerary);

/// With no breaks, and each stop served as soon as it can be.
Schedule schedule_from(const Duty& duty, const Itinerary& itinerary, double departure);

/// The schedule that is least late, then waits least, then leaves first. Breaks, paid lateness and times by the hour
/// are the `Scheduler`'s.
Schedule best_schedule(const Duty& duty, const Itinerary& itinerary);

/// The best that leaves no earlier than `free_from`, if one can be driven. Otherwise the best.
Schedule schedule_after(const Duty& duty, const Itinerary& itinerary, double free_from);

/// The route as a `LinkedDay` takes it. It borrows the windows of the duty's jobs.
LinkedRoute linked_route(const Duty& duty, const Itinerary& itinerary, double free_from);

/// Where a route lies among its driver's others.
struct Surroundings {
    std::span<const WorkDay> days;  ///< all of them, in order; none for a route by itself
    int index = 0;                  ///< the route's own
    double free_from = -unlimited;  ///< when the rest before it ends, on its own day's clock
};

/// Whether reversing one stretch or moving one stop gives a route that is lighter and no dearer, keeps its rules, and
/// leaves the driver's later routes as they are.
bool has_detour(const Duty& duty, const Itinerary& itinerary, const Route& timed, const Surroundings& surroundings);

/// A quick test. If it says no, no schedule that can be driven has less workload.
bool may_work_less(const Duty& duty, const Itinerary& itinerary, double workload);

}  // namespace evenroute
