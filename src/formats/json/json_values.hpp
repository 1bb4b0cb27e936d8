#pragma once

#include <cmath>
#include <optional>

#include <nlohmann/json.hpp>

#include "evenroute/plan.hpp"

namespace evenroute::write {

using Json = nlohmann::ordered_json;

/// Without the noise in a sum's last digits: 138.0, not 137.99999999999997.
inline Json tidy(double value) { return std::abs(value) < 1e9 ? std::round(value * 1e8) / 1e8 + 0.0 : value; }
inline Json tidy(const std::optional<double>& value) { return value ? tidy(*value) : Json(); }

template <class Range, class Convert>
Json list_of(const Range& items, const Convert& convert) {
    Json list = Json::array();
    for (const auto& item : items) list.push_back(convert(item));
    return list;
}

Json details_json(const Details& details);
/// Each with its id and details.
Json orders_json(const std::vector<StopOrder>& orders);

/// For each day, how many days of the calendar it lies after the first, and its weekday from 0 for Monday, or null.
Json calendar_json(const std::vector<std::string>& days);

std::string compact(const Json& value);
/// A line for each key, and for each item of a list of objects or lists: readable, and good to diff.
std::string laid_out(const Json& document);

Json plan_json(const Plan& plan);
std::string sweep_json(const Sweep& sweep);

}  // namespace evenroute::write
