#include "formats/json/json_values.hpp"

#include "model/model.hpp"
#include "text/calendar.hpp"

#include <fmt/format.h>

namespace evenroute::write {

Json details_json(const Details& details) {
    Json json = Json::object();
    for (const auto& [header, text] : details.entries()) json[std::string(header)] = text;
    return json;
}

Json orders_json(const std::vector<StopOrder>& orders) {
    return list_of(orders, [](const StopOrder& order) {
        Json json{{"id", order.id}};
        if (!order.details.empty()) json["details"] = details_json(order.details);
        return json;
    });
}

Json calendar_json(const std::vector<std::string>& days) {
    Json calendar = Json::array();
    const std::vector<int> dates = days.empty() ? std::vector<int>{} : dates_of(days);
    for (std::size_t day = 0; day < days.size(); ++day) {
        const std::optional<int> weekday = read_day(days[day]).weekday;
        calendar.push_back({{"day", days[day]}, {"after", dates[day]}, {"weekday", weekday ? Json(*weekday) : Json()}});
    }
    return calendar;
}

std::string compact(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }

std::string laid_out(const Json& document) {
    std::string text = "{";
    for (const auto& [key, value] : document.items()) {
        text += fmt::format("{}\n  \"{}\": ", text.size() > 1 ? "," : "", key);
        if (!value.is_array() || value.empty() || !value.front().is_structured()) {
            text += compact(value);
            continue;
        }
        for (const Json& item : value) text += (&item == &value.front() ? "[\n    " : ",\n    ") + compact(item);
        text += "\n  ]";
    }
    return text + "\n}\n";
}

}  // namespace evenroute::write
