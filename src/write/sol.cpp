#include <map>

#include "model/sol_numbers.hpp"
#include "model/wording.hpp"
#include "write/formats.hpp"

namespace evenroute::write {

std::string plan_sol(const Problem& problem, const Plan& plan) {
    const std::vector<std::string> customers = customers_by_sol_number(problem);
    std::map<std::string_view, int> number_of;
    for (int number = 0; number < count_of(customers); ++number) number_of[customers[number]] = number;
    // A route's number is its driver's place: in the roster, or else among those at work.
    std::vector<std::string_view> drivers;
    for (const DriverTotal& driver : plan.drivers) {
        if (!problem.roster.empty() || driver.counted) drivers.push_back(driver.id);
    }
    // Drivers who are known by number keep it.
    const bool numbered = problem.roster.empty() && std::ranges::all_of(drivers, [](std::string_view id) {
                              return id.size() <= 6 && !id.starts_with('0') &&
                                     id.find_first_not_of("0123456789") == std::string_view::npos;
                          });
    std::string text;
    std::string_view day;
    for (const Route& route : plan.routes) {
        if (problem.days.size() > 1 && std::exchange(day, route.day) != route.day)
            text += fmt::format("Day {}\n", index_of(problem.days, route.day) + 1);
        text +=
            fmt::format("Route #{}:", numbered ? route.driver : std::to_string(index_of(drivers, route.driver) + 1));
        for (const Stop& stop : route.stops) text += fmt::format(" {}", number_of[stop.customer]);
        text += '\n';
    }
    return text + fmt::format("Cost {}\n", figure(plan.total_travel, 4));
}

}  // namespace evenroute::write
