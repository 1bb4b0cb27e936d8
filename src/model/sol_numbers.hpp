#pragma once

#include <string>
#include <unordered_set>
#include <vector>

#include "model/basics.hpp"

namespace evenroute {

/// The customer that each number in a .sol file stands for. As in CVRPLIB, that is the index of the customer's
/// location. Where customers share locations, or a table has one at the depot's number 0, they are counted from 1
/// in order of appearance instead.
inline std::vector<std::string> customers_by_sol_number(const Problem& problem) {
    std::vector<std::string> by_location(problem.locations.size());
    std::vector<std::string> by_appearance(1);
    std::unordered_set<std::string_view> seen;
    bool shared = false;
    for (const Order& order : problem.orders) {
        if (!seen.insert(order.customer).second) continue;
        by_appearance.push_back(order.customer);
        shared = !std::exchange(by_location.at(order.location), order.customer).empty() || shared;
    }
    return shared || (problem.in_minutes && problem.depot != 0) ? by_appearance : by_location;
}

}  // namespace evenroute
