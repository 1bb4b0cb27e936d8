#pragma once

#include <span>

#include "model/model.hpp"
#include "search/rules/tally.hpp"

/// The search's side of each driver rule. Every other file in this folder but `tally.hpp` is one, and is found by its
/// name. They are composed at compile time, in `search/instance/rule_set.hpp`.
namespace evenroute::search::rules {

/// How the instance measures routes, for a rule to state its limit in those terms.
struct Measures {
    bool distance_is_tallied = false;  ///< otherwise it is in proportion to travel
    bool span_is_workload = false;
    double km_a_minute = 1;
};

/// A route, or one that it could become.
struct RouteFigures {
    const Tally& tally;
    double span = 0;  ///< 0 where that is the workload
    double minutes_a_km = 1;
};

/// A limit on one route. Its value for a vehicle is kept in `Limits`, and so tells vehicles apart. A rule has
/// `overload` if it counts stops, which then bounds an insertion too, and otherwise `excess_time`.
template <class Rule>
concept OfRoute = requires(const ResolvedDriver& driver, const Measures& measures) {
    Rule::limit(driver, measures);
};

/// How far a driver's work can reach, from the first day of the history.
struct Reach {
    int days = 0;        ///< of the calendar
    double minutes = 0;  ///< from the first possible departure to the last possible finish; 0 if days have no distance
};

/// One of a driver's days at work, among the others that are known.
struct DayAmongOthers {
    const Model& model;
    const ResolvedDriver& driver;
    std::span<const WorkDay> days;
    int index = 0;

    [[nodiscard]] const WorkDay& today() const { return days[index]; }
};

/// The `room` on a day when the driver may not work at all.
inline constexpr double barred = -1;

/// A rule over a driver's days. `binds` tells whether it can ever be broken, and `room` is the most workload that it
/// leaves for one day. With the earlier days that judges a route, and with the later ones too it looks ahead.
/// A rule that only caps a sum of workloads has `cap`, and one that depends on times of day has `reads_times`.
template <class Rule>
concept OverDays = requires(const DayAmongOthers& day) {
    Rule::room(day);
};

}  // namespace evenroute::search::rules
