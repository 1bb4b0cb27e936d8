#pragma once

#include <filesystem>
#include <string>
#include <variant>
#include <vector>

#include "evenroute/evenroute.hpp"
#include "formats/vroom/vroom.hpp"
#include "serve/jobs/settings.hpp"
#include "travel/map/extracts.hpp"
#include "travel/map/town.hpp"

namespace evenroute::cli {

enum ExitCode : int { success = 0, internal_fault = 1, bad_input = 2, plan_incomplete = 3, server_failed = 4 };

enum class Command {
    solve,
    check,
    fit,
    sweep,
    convert,
    generate,
    inspect,
    serve,
    vroom,
    prepare_map,
    get_map,
    invent_map
};

/// The server runs this same command for all its work, with options that the help doesn't show.
struct ForServer {
    bool is_worker = false;             ///< see `Console`
    bool reports = false;               ///< figures as lines of JSON
    std::filesystem::path prepare;      ///< a folder for the problem and initial plan as JSON, in place of solving
    std::filesystem::path report;       ///< for what the page shows, as JSON
    std::filesystem::path order_sheet;  ///< as `prepare` wrote it
    bool as_stated = false;             ///< `check` writes the plan as it is, with the figures of its run
    std::filesystem::path original;     ///< the plan that the one to check is an edit of
    std::string lines_from;             ///< an OSRM server, for maps alone
    std::filesystem::path corrections;  ///< to the tables, from the desk
    std::filesystem::path locks;        ///< a JSON list of the orders that stay as the initial plan has them
    std::string setting;                ///< NAME=VALUE, as one point of a sweep had it
    bool for_desk = false;              ///< it also writes what the desk shows, into `out`
    bool grid = false;                  ///< `inspect` writes the cells of the file, and no more
    bool converses = false;             ///< `check` answers requests until its input ends: see `converse`
};

struct VroomArguments {
    vroom::Settings settings;
    std::string request;
    std::filesystem::path input;
    std::filesystem::path output;
};

struct MapArguments {
    std::vector<std::string> places;  ///< each LAT,LON, or a file of orders
    std::string index = map::default_index;
    bool yes = false;
    map::TownOptions town;
    bool with_points = false;
};

struct Arguments {
    Command command = Command::solve;
    std::filesystem::path problem;
    std::filesystem::path plan;  ///< --plan or --initial
    std::filesystem::path actuals;
    std::vector<std::filesystem::path> outputs;
    ReadOptions read;
    SolveOptions solve;
    GenerateOptions generate;
    std::vector<double> spreads;
    std::vector<int> most_drivers;
    std::string settings;  ///< --vary
    serve::Settings serve;
    VroomArguments vroom;
    MapArguments map;
    ForServer for_server;
    bool quiet = false;
    bool verbose = false;
};

/// The server puts this word before the command.
inline bool is_worker(int count, char** words) { return count > 1 && std::string_view(words[1]) == "--worker"; }

/// An exit code if there is nothing more to do: after help, the version, or a mistake in usage.
std::variant<Arguments, ExitCode> parse_arguments(int count, char** words);

}  // namespace evenroute::cli
