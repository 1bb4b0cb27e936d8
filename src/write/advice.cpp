#include <cmath>

#include "model/basics.hpp"
#include "model/wording.hpp"
#include "write/formats.hpp"

namespace evenroute::write {

std::vector<std::string> advice(const Problem& problem, const Plan& plan) {
    const auto breaks = [&](std::string_view rule) {
        return std::ranges::find(plan.violations, rule, &Violation::rule) != plan.violations.end();
    };
    const auto rounded_up = [](double value) { return figure(std::ceil(value * 100 - 1e-6) / 100); };
    std::vector<std::string> lines;
    if (std::ranges::find(plan.unassigned, "did_not_fit", &Unassigned::reason) != plan.unassigned.end()) {
        lines.push_back(
            fmt::format("To fit every order, add drivers ({}), or allow longer days or more capacity{}.",
                        problem.roster.empty() ? "--drivers" : "in the roster",
                        problem.rules.max_drivers_per_customer ? ", or a higher --max-drivers-per-customer" : ""));
    }
    if (breaks("max_spread")) {
        const bool forced = std::ranges::any_of(
            plan.drivers, [](const DriverTotal& driver) { return driver.counted && driver.workload == 0; });
        lines.push_back(
            fmt::format("This plan would meet a wider spread, --max-spread {}. {}", rounded_up(plan.spread),
                        forced ? "A driver with no work counts in the spread unless optional."
                               : "A different number of drivers or a longer daily limit may allow a narrower one."));
    }
    if (breaks("max_arrival_gap"))
        lines.push_back(
            fmt::format("This plan would meet --max-arrival-gap {}.", rounded_up(plan.consistency.max_arrival_gap)));
    if (breaks("detour")) lines.emplace_back("To accept routes with detours, add --allow-detours.");
    return lines;
}

}  // namespace evenroute::write
