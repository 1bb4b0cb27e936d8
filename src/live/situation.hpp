#pragma once

#include "check/judge.hpp"
#include "live/reports.hpp"
#include "model/itinerary.hpp"

/// A period that is being driven: what is settled of it, and what is still open.
namespace evenroute::live {

/// A plan, and what has happened to it by some minute.
class Situation {
public:
    /// With no `now`, that is the plan's own minute. Failing that, actuals run to the end of the period, and without
    /// any nothing is settled.
    Situation(const Problem& problem, const Plan& plan, const std::vector<Actual>& actuals,
              const std::optional<std::string>& now);

    /// What is not settled of a whole plan. It refuses one whose past differs.
    [[nodiscard]] Plan open_part_of(const Plan& plan) const;
    /// The whole plan, checked, in which the settled part goes on with these routes.
    [[nodiscard]] Plan judged(const Plan& open_part, const Standard& standard = {}) const;
    /// Whether the day has begun, or some driver has only a part of it.
    [[nodiscard]] bool is_special(int day) const;

    Plan initial;  ///< with its times, the present minute, and all the actuals
    Model model;
    Plan open;  ///< the initial plan's part that is not settled
    int promised_until = none;

private:
    void choose_drivers();
    void time_initial_plan();
    void take_in(const Moment& now);
    void take_in_absences(const Reports& reports);
    void take_in_day(int day, const Reports& reports, double now);
    void note_failures(int day, const Route& route, const Itinerary& calls);
};

}  // namespace evenroute::live
