#pragma once

#include <iostream>

#include "arguments.hpp"
#include "base/limits.hpp"
#include "base/whole_file.hpp"
#include "cli/console.hpp"
#include "formats/input/servers.hpp"
#include "formats/read/map_travel.hpp"
#include "formats/write/formats.hpp"
#include "text/text.hpp"
#include "text/values.hpp"

/// `evenroute map` and its verbs.
namespace evenroute::cli {

inline std::vector<Point> points_named(const std::vector<std::string>& places) {
    std::vector<Point> points;
    for (const std::string& place : places) {
        std::error_code absent;
        if (std::filesystem::exists(place, absent)) {
            // Only its places matter, so a missing depot or fleet is no fault here.
            const Inspection inspection = inspect(place);
            const std::size_t before = points.size();
            for (const Location& location : inspection.problem.locations) {
                const Point point = location.point.value_or(Point{});
                if (inspection.problem.travel.geographic && std::abs(point.x) + std::abs(point.y) > 0)
                    points.push_back(point);
            }
            if (points.size() == before)
                refuse("{}: no latitudes and longitudes were found in it; give LAT,LON", place);
        } else if (const std::optional<Point> point = read_point(place, true)) {
            points.push_back(*point);
        } else {
            refuse("{} is neither LAT,LON nor a file of orders", quote(place));
        }
    }
    if (points.empty()) refuse("say where, as in: evenroute map get 52.09,5.12");
    return points;
}

inline void get_map(const Arguments& arguments, Console& console) {
    travel::Settings server = read::router_in(arguments.read);
    server.url = arguments.map.index;
    const map::Extract extract = map::smallest_extract(points_named(arguments.map.places), server);
    const std::filesystem::path file =
        arguments.outputs.empty() ? std::filesystem::path(extract.file_name) : arguments.outputs.front();
    if (contains(arguments.map.places, file.string()))
        refuse("{}: this file is also an input, and would be lost", file.string());
    const std::string size =
        extract.bytes ? fmt::format("{:.1f} MB", std::max(0.1, static_cast<double>(*extract.bytes) / limits::megabyte))
                      : "of a size that the server doesn't tell";
    if (arguments.for_server.is_worker)
        console.report({{"name", extract.name}, {"file", extract.file_name}, {"size", size}, {"url", extract.url}});
    fmt::print("The smallest map that covers it is {}, {}: {}\n", quote(extract.name), size, extract.url);
    if (!arguments.map.yes) {
        fmt::print("Download it {} {}? [y/N] ", std::filesystem::exists(file) ? "in place of" : "to", file.string());
        std::fflush(stdout);
        std::string answer;
        std::getline(std::cin, answer);
        if (!contains(std::array{"y", "yes"}, lower(trim(answer))))
            return fmt::print("\nNothing was downloaded; --yes does it without asking.\n");
    }
    map::download(extract, file, server);
    console.wrote(file);
    fmt::print("Plan on it with --map {}. Its data is © OpenStreetMap contributors, under the ODbL.\n", file.string());
}

inline void invent_map(const Arguments& arguments, Console& console) {
    const std::vector<std::filesystem::path>& files = arguments.outputs;
    if (files.size() > 2 || (files.size() == 2 && lower(files.back().extension().string()) != ".csv"))
        refuse("give -o for the map, and then -o for the orders, as .csv");
    const std::vector<map::TownHouse> houses = map::write_town(files.front(), arguments.map.town);
    if (files.size() == 2)
        write_whole(files.back(),
                    write::rows_csv(map::town_orders(houses, arguments.map.town, arguments.map.with_points)));
    for (const std::filesystem::path& file : files) console.wrote(file);
}

inline ExitCode run_map(Arguments arguments) {
    Console console(arguments.quiet, arguments.for_server.is_worker);
    arguments.read.on_diagnostic = [&](const Diagnostic& remark) { console.tell(remark); };
    arguments.read.on_progress = [&](double fraction) {
        console.show_bar(fraction, "");
        if (arguments.for_server.is_worker) console.report({{"fraction", fraction}});
    };
    if (arguments.command == Command::get_map) get_map(arguments, console);
    if (arguments.command == Command::invent_map) invent_map(arguments, console);
    if (arguments.command == Command::prepare_map)
        console.tell({.message = "the prepared map is in " + read::prepare_map(arguments.read).string()});
    return success;
}

}  // namespace evenroute::cli
