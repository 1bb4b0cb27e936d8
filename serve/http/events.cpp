#include "serve/http/events.hpp"

#include "base/limits.hpp"
#include "formats/input/events.hpp"

namespace evenroute::serve {
namespace {

/// One with hours alone is `worked`.
Event kind_of(const Json& event) { return read::read_event(text_in(event, "event")).value_or(Event::worked); }

}  // namespace

std::vector<StoredEvent> events_in(const std::string& body) {
    const auto is_shallow = [](int depth, Json::parse_event_t /*event*/, const Json& /*parsed*/) {
        if (depth > 2) throw Refusal(400, "an event holds only text and numbers");
        return true;
    };
    Json list = Json::parse(body, is_shallow, false);
    if (list.is_object()) list = Json::array({list});
    if (!list.is_array() || count_of(list) > limits::rows ||
        !std::all_of(list.begin(), list.end(), [](const Json& item) { return item.is_object(); }))
        throw Refusal(
            400,
            R"(send a JSON list of events, such as [{"day": "Mon", "driver": "Ash", "event": "left", "time": "8:00"}])");
    std::vector<StoredEvent> events;
    for (const Json& event : list) {
        const Json key = event.value("key", Json());
        // With no key, an event is known by what it says.
        events.push_back({0,
                          key.is_null()     ? text_of(nlohmann::json(event))
                          : key.is_string() ? key.get<std::string>()
                                            : text_of(key),
                          event});
    }
    return events;
}

Json list_of(const std::vector<StoredEvent>& events) {
    Json list = Json::array();
    for (const StoredEvent& event : events) list.push_back(event.content);
    return list;
}

std::string text_in(const Json& event, const char* key) {
    const Json value = event.value(key, Json());
    if (value.is_string()) return value;
    return value.is_number() ? text_of(value) : "";
}

std::set<DriverDay> closed_days(const Json& events) {
    std::set<DriverDay> days;
    for (const Json& event : events) {
        const Event kind = kind_of(event);
        if (kind == Event::back || kind == Event::worked || (kind == Event::away && text_in(event, "until").empty()))
            days.emplace(text_in(event, "driver"), text_in(event, "day"));
    }
    return days;
}

std::vector<StoredEvent> of_closed_days(std::vector<StoredEvent> events) {
    const std::set<DriverDay> closed = closed_days(list_of(events));
    std::erase_if(events, [&](const StoredEvent& event) {
        const Event kind = kind_of(event.content);
        const bool is_progress =
            kind == Event::left || kind == Event::done || kind == Event::failed || kind == Event::pause;
        return is_progress && !closed.contains({text_in(event.content, "driver"), text_in(event.content, "day")});
    });
    return events;
}

}  // namespace evenroute::serve
