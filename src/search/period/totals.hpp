#pragma once

#include "search/route/routes.hpp"

namespace evenroute::search {

/// The rules over a driver's days, and the cost of having the driver at all. The route store finds their true price
/// once a change is whole. This looks ahead, for the insertions and exchanges on the way.
class Totals {
public:
    explicit Totals(const Routes& routes) : routes_(routes), instance_(routes.instance) {}

    /// The most workload that the route could have, at the times of `figures`. It is negative on a day that is barred.
    /// Where it is more than a day may take, it may be put too low.
    [[nodiscard]] double room(const Route& route, const Figures& figures) const {
        const Vehicle& vehicle = instance_.vehicles[route.driver];
        if (!vehicle.day_rules.bind()) return unlimited;
        if (const double least = least_room(route); least >= std::max(figures.workload, route.limits->max_day))
            return least;
        const Window shift = vehicle.driver->shift;
        // A route with no stops has no times yet, so it gets the kindest on both sides.
        const WorkDay today = figures.size > 0 ? routes_.work_day(route.day, figures)
                                               : WorkDay::on(instance_.model.date_of(route.day),
                                                             std::min(shift.to, minutes_a_day), shift.from, 0);
        const int position = routes_.list_days_at_work(route, today, days_);
        return vehicle.day_rules.room({instance_.model, *vehicle.driver, days_, position});
    }

    /// It is negative once a limit is passed.
    [[nodiscard]] double hours_left(const Route& route) const { return room(route, route) - route.workload; }

    /// Whether the route's driver may work at all at the times of `instead`.
    [[nodiscard]] bool is_free_for(const Route& route, const Figures& instead) const {
        return instead.size == 0 || instance_.vehicles[route.driver].day_rules.only_caps() || room(route, instead) >= 0;
    }

    /// Whether it matters in which week the driver's hours lie.
    [[nodiscard]] bool bind(int driver) const { return instance_.vehicles[driver].day_rules.bind(); }

    [[nodiscard]] double opening(const Route& route) const {
        return routes_.stops[route.driver] == 0 ? instance_.vehicles[route.driver].hiring_cost : 0;
    }

    /// If the route came to `figures`.
    [[nodiscard]] double price(const Route& route, const Figures& figures) const {
        const double room_after = room(route, figures);
        const double room_before =
            instance_.vehicles[route.driver].day_rules.read_times() ? room(route, route) : room_after;
        const double excess_before = route.size > 0 ? over(route.workload, room_before) : 0;
        return opening(route) + routes_.penalties.excess_time * (over(figures.workload, room_after) - excess_before);
    }

private:
    /// As if all of the driver's hours lay in one week, which is far quicker to find.
    [[nodiscard]] double least_room(const Route& route) const {
        const Vehicle& vehicle = instance_.vehicles[route.driver];
        if (!vehicle.day_rules.only_caps()) return -unlimited;
        double room = vehicle.day_rules.cap() - routes_.hours[route.driver] + route.workload;
        for (const WorkDay& day : vehicle.past) room -= day.workload;
        return room;
    }

    const Routes& routes_;
    const Instance& instance_;
    mutable std::vector<WorkDay> days_;
};

}  // namespace evenroute::search
