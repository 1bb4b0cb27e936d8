#pragma once

#include "solve/edit_check.hpp"

namespace evenroute {

/// Some stops of a plan, and where a dispatcher wants them.
struct Move {
    struct Source {
        std::string day;
        std::string driver;  ///< empty for one of the unserved
        int position = 0;    ///< among its route's stops, or among the unserved
    };

    std::vector<Source> stops;
    std::string day;
    std::string driver;           ///< empty to leave them unserved
    std::optional<int> position;  ///< among the stops that stay on that route; by default, where each costs least
};

/// Changes a plan by hand. An order that is put on another day than its own takes that day, so the problem changes too.
class Editor {
public:
    Editor(Problem problem, Plan original, std::optional<std::string> keep_until);

    struct Moved {
        Plan plan;               ///< not yet checked
        int first_position = 0;  ///< of the stops that moved, on their new route
    };
    /// `plan` is a checked one.
    [[nodiscard]] Moved moved(const Plan& plan, const Move& move);
    [[nodiscard]] Plan checked(const Plan& edited);

    /// By the number of the order; the shipments are numbered after the orders.
    using OtherDays = std::map<int, int>;
    /// The orders that the plan has on another day than their own.
    [[nodiscard]] OtherDays other_days_in(const Plan& plan) const;
    /// With its orders on the days that they have in the plan. It holds until the next call of any kind.
    const Problem& problem_for(const Plan& plan);

private:
    struct Home {
        int day;
        std::string visit;
    };

    [[nodiscard]] int number_of(const StopOrder& order, const Stop& stop) const;
    void set_day(int number, int day);
    const EditCheck& check_for(const Plan& plan);

    Problem problem_;
    Plan original_;
    std::optional<std::string> keep_until_;
    std::vector<Home> homes_;
    std::unordered_map<std::string, int> order_numbers_;  ///< of those with a fixed day
    std::unordered_map<std::string, int> shipment_numbers_;
    OtherDays other_days_;
    std::unique_ptr<const EditCheck> check_;
};

}  // namespace evenroute
