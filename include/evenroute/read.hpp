#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "evenroute/diagnostic.hpp"
#include "evenroute/plan.hpp"
#include "evenroute/problem.hpp"

namespace evenroute {

struct Corrections;

/// The command line's rules and table options. Text fields are spelt as there, such as "90m" or "kg=1200,m3=8",
/// because their meaning depends on the file. An option overrides the file.
struct ReadOptions {
    std::optional<int> drivers;
    std::optional<int> max_drivers_per_customer;
    std::optional<double> speed;
    std::optional<bool> use_all_drivers;
    std::optional<bool> allow_detours;
    std::optional<bool> unpaid_waiting;
    std::string max_spread;
    std::string max_day;
    std::string max_arrival_gap;
    std::string capacity;
    std::string service;
    std::string shift;
    std::string round;
    std::string days;
    std::string depot;
    std::filesystem::path roster;
    std::filesystem::path locations;
    std::filesystem::path matrix;
    std::filesystem::path carry_from;  ///< the last period's plan, or a table of drivers and hours
    std::string matrix_unit;
    std::string osrm;  ///< nothing is contacted unless this is set
    std::string osrm_profile = "driving";
    double osrm_timeout = 20;                    ///< seconds for one request
    double max_snap = 1000;                      ///< metres from a point to its road
    std::filesystem::path cache_dir;             ///< default: evenroute in the user's cache folder
    std::map<std::string, std::string> columns;  ///< role to header, or to "none"
    std::string sheet;
    std::string encoding;
    std::string date_order;  ///< "dmy" or "mdy"
    std::string decimal;     ///< "point" or "comma"
    bool trust_coordinates = false;
    std::function<void(const std::string&)> on_note;  ///< how the files were understood
    std::function<void(const std::string&)> on_warning;
    std::function<void(double)> on_progress;  ///< the fraction fetched from a server, or prepared of a map
    std::string max_stops;
    std::string max_span;
    std::string clock;         ///< of bare times: "hours", "hhmm", "hh.mm", "minutes" or "seconds"
    std::string service_unit;  ///< of bare service times
    std::string geocoder;      ///< a Nominatim server; no address is sent anywhere unless this is set
    double geocoder_rate = 1;  ///< requests a second
    std::string cost_per_hour;
    std::string cost_per_km;
    std::string cost_per_route;
    std::string cost_per_driver;
    std::string min_paid_day;
    std::string overtime_after;
    std::string overtime_premium;
    std::string max_driving;
    std::string max_distance;
    std::string max_week;
    std::string min_rest;
    std::string speed_factor;
    std::string profile;
    std::string start;
    std::string hours;
    std::string max_late;
    std::string late_cost;
    std::string reload_at;
    std::string reload_time;
    std::string max_trips;
    std::string distance_unit;
    std::string profiles;
    std::vector<std::string> breaks;
    std::optional<bool> end_empty;
    std::optional<bool> deliveries_first;
    std::optional<bool> split;
    std::filesystem::path distances;
    std::string new_driver_cost;
    std::string before_route;
    std::string after_route;
    std::string max_days_in_a_row;
    std::string weekly_rest;
    std::string max_seven_days;
    std::string max_night_work;
    std::function<void(const Diagnostic&)> on_diagnostic;  ///< each note and warning, with its code and place
    std::string details;  ///< the headers of the columns that go with each order, or "none"; default: all with no role
    bool skip_faulty_rows = false;
    std::string matrix_sheet;
    std::optional<int> year;    ///< of dates that have none
    bool cached_only = false;   ///< an address that the geocoder must be asked for, or an unprepared map, is an error
    std::filesystem::path map;  ///< an OpenStreetMap extract, for travel times, addresses, lines and streets
    std::string map_area;       ///< "SOUTH,WEST,NORTH,EAST": the part of it to use
    bool keeps_own_travel = false;  ///< the map gives times only where the files and options give none
    std::string height;
    std::string width;
    std::string length;
    std::string weight;
    std::vector<std::string> traffic;       ///< each such as "7:00-9:30 1.5 Mon-Fri", or "city" or "none"
    std::vector<std::string> by_departure;  ///< each such as "8:00=FILE", in place of `matrix`
    std::string margin;
    std::string keep_times;
    std::string promised_until;
    std::string max_price;
    std::optional<bool> spare_stock;
    std::vector<std::filesystem::path> add_orders;  ///< tables of orders that came in later
    std::string fair;                               ///< such as "weekend_days=1,stops=10"
    std::string late_after;
    std::string max_week_spread;
    std::shared_ptr<const Corrections> corrections;  ///< made on the planning desk
};

/// Reads any supported format, which is recognised by content.
[[nodiscard]] Problem read_problem(const std::filesystem::path& file, const ReadOptions& options = {});

/// The same for bytes in memory. Messages call them `name`.
[[nodiscard]] Problem parse_problem(std::string_view bytes, const std::string& name, const ReadOptions& options = {});

/// Reads JSON, .sol or a table of day, driver and customer. Pass the result to `check` for its figures.
[[nodiscard]] Plan read_plan(const std::filesystem::path& file, const Problem& problem,
                             const ReadOptions& options = {});

/// Reads a table of what happened, or a list in JSON.
[[nodiscard]] std::vector<Actual> read_actuals(const std::filesystem::path& file, const Problem& problem,
                                               const ReadOptions& options = {});

/// A plan from its JSON, with the figures that it states.
[[nodiscard]] Plan parse_plan(std::string_view json, const std::string& name);

/// Minutes for "90m", "1.5h", "45s", "1:30" or a bare number.
[[nodiscard]] double parse_duration(std::string_view text);

/// Gives each route its line on the roads, from the problem's map, or from the map or routing server in `options`.
void fetch_paths(Plan& plan, const Problem& problem, const ReadOptions& options);

}  // namespace evenroute
