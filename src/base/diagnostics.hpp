#pragma once

#include <array>
#include <string>

#include "evenroute/error.hpp"

namespace evenroute {

using Severity = Diagnostic::Severity;
inline constexpr std::array severity_names{"note", "warning", "error"};

/// The codes of diagnostics. They are part of the interface: add to them, and never rename one.
namespace codes {
inline constexpr const char* bad_map = "bad_map";
inline constexpr const char* bad_row = "bad_row";
inline constexpr const char* columns = "columns";
inline constexpr const char* disk_full = "disk_full";
inline constexpr const char* far_from_road = "far_from_road";
inline constexpr const char* great_circles = "great_circles";
inline constexpr const char* guess = "guess";
inline constexpr const char* limit_gave_way = "limit_gave_way";
inline constexpr const char* no_bound = "no_bound";
inline constexpr const char* no_depot = "no_depot";
inline constexpr const char* off_the_map = "off_the_map";
inline constexpr const char* past_changed = "past_changed";
inline constexpr const char* roads_from_map = "roads_from_map";
inline constexpr const char* roster_unused = "roster_unused";
inline constexpr const char* rough_address = "rough_address";
inline constexpr const char* row_left_out = "row_left_out";
inline constexpr const char* unknown_addresses = "unknown_addresses";
inline constexpr const char* unprepared_map = "unprepared_map";
inline constexpr const char* unused_column = "unused_column";
}  // namespace codes

/// For a fault that programs tell apart from others.
[[noreturn]] inline void refuse_as(const char* code, const std::string& message) {
    throw InputError(message, {{Severity::error, code, message}});
}

}  // namespace evenroute
