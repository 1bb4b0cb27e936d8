#pragma once

#include <set>

#include "serve/jobs/store.hpp"

/// Events as requests bring them. Only their outline is looked at here: the command reads what they say.
namespace evenroute::serve {

std::vector<StoredEvent> events_in(const std::string& body);
Json list_of(const std::vector<StoredEvent>& events);

/// Of an event; empty if it has none, or it is neither text nor a number.
std::string text_in(const Json& event, const char* key);

using DriverDay = std::pair<std::string, std::string>;
/// The drivers and days of which these events tell the end.
std::set<DriverDay> closed_days(const Json& events);
/// Without the progress of days that are still open, which would count as all that was driven on them.
std::vector<StoredEvent> of_closed_days(std::vector<StoredEvent> events);

}  // namespace evenroute::serve
