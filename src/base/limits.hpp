#pragma once

#include <cstddef>

/// What the product accepts. docs/formats.md states the same figures.
namespace evenroute::limits {

inline constexpr std::size_t megabyte = 1U << 20U;
inline constexpr std::size_t file_bytes = 200 * megabyte;
inline constexpr std::size_t unpacked_bytes = 400 * megabyte;
inline constexpr int rows = 1'000'000;
inline constexpr int sheets = 20'000;
inline constexpr int columns = 16'384;
inline constexpr std::size_t cells = 30'000'000;
inline constexpr int visits = 2'000'000;
inline constexpr int days = 366;
inline constexpr int drivers = 10'000;
inline constexpr int dimensions = 8;
inline constexpr int windows = 16;
inline constexpr int breaks = 6;
inline constexpr int fixed_breaks = 64;
inline constexpr int profiles = 16;
inline constexpr int reload_places = 64;
inline constexpr int parts = 1000;  ///< of a split order
inline constexpr int matrix_locations = 5'000;
inline constexpr int locations_a_day = 8'000;  ///< from OSRM, where there are too many for one matrix
inline constexpr std::size_t road_pairs = 200'000'000;
inline constexpr int traffic_periods = 200;
inline constexpr std::size_t timed_legs = 30'000'000;  ///< in all the matrices by departure
inline constexpr int json_depth = 32;
/// More than a table has cells, since a plan lists each stop's orders beside its times.
inline constexpr std::size_t json_values = 45'000'000;
inline constexpr int threads = 256;
/// Beyond this a double no longer resolves the tolerance on limits.
inline constexpr double magnitude = 1e9;
inline constexpr int faults_shown = 20;
inline constexpr int rows_listed = 1000;

}  // namespace evenroute::limits
