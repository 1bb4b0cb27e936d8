#include "arguments.hpp"

#include <CLI/CLI.hpp>

#include "base/basics.hpp"
#include "base/wording.hpp"
#include "model/options.hpp"
#include "text/text.hpp"

namespace evenroute::cli {
namespace {

constexpr const char* examples = R"(Examples:
  evenroute serve
  evenroute inspect orders.xlsx
  evenroute map get 52.09,5.12 -o region.osm.pbf
  evenroute solve orders.xlsx --map region.osm.pbf --depot 52.09,5.12 --drivers 6 --max-day 8h --max-spread 1h -o plan.html
  evenroute solve orders.csv --roster roster.csv --depot DEPOT --osrm http://localhost:5000 -o plan.xlsx
  evenroute check orders.csv --roster roster.csv --depot DEPOT --plan todays_routes.csv
  evenroute solve orders.csv --roster roster.csv --depot DEPOT --initial plan.json --now 'Tue 11:00' --actuals log.csv
  evenroute sweep week.vrp --drivers 5 --spreads 20,10,3
  evenroute generate --customers 12 --days 3 -o small.json
  evenroute solve small.json --drivers 3 --max-spread 3 --method exact

A duration is 90m, 1.5h, 45s or 1:30; a bare number is minutes, or a benchmark file's own unit.
Exit codes: 0 a valid plan, 1 a fault in evenroute, 2 bad input, 3 an order unserved or a rule broken,
4 the routing server, the geocoder or the map server failed.)";

/// Options under one heading of the help.
struct Group {
    CLI::App* app;
    std::string title;

    template <class Value>
    CLI::Option* add(const std::string& name, Value& value, const std::string& type, const std::string& help) const {
        return app->add_option(name, value, help)->option_text(type)->group(title);
    }

    CLI::Option* call(const std::string& name, const std::string& type, const std::string& help,
                      const std::function<void(const std::string&)>& take) const {
        const auto named_take = [name, take](const std::string& text) {
            try {
                take(text);
            } catch (const InputError& error) {
                throw CLI::ValidationError(name, error.what());
            }
        };
        return app->add_option(name)->description(help)->each(named_take)->option_text(type)->group(title);
    }

    /// The names are in the order of the enumeration.
    template <class Enum>
    void choice(const std::string& name, Enum& value, const std::vector<std::string>& names,
                const std::string& help) const {
        call(name, "NAME", help, [&value, names](const std::string& text) {
            const auto found = std::ranges::find(names, text);
            if (found == names.end()) throw InputError("expected one of " + CLI::detail::join(names, ", "));
            value = static_cast<Enum>(found - names.begin());
        });
    }

    void flag(const std::string& name, bool& value, const std::string& help) const {
        app->add_flag(name, value, help)->group(title);
    }

    /// One that can also be turned off, with =false.
    void flag(const std::string& name, std::optional<bool>& value, const std::string& help) const {
        app->add_flag_function(
               name, [&value](std::int64_t count) { value = count > 0; }, help)
            ->group(title);
    }
};

/// One file, or several that each have their time.
void take_matrix(const std::string& text, ReadOptions& read) {
    std::error_code absent;
    if (contains(text, '=') && is_digit(text.front()) && !std::filesystem::exists(text, absent))
        return read.by_departure.push_back(text);
    if (!read.matrix.empty()) throw InputError("give one FILE, or else each with its time, as in 8:00=FILE");
    read.matrix = text;
}

void add_traffic(const Group& group, ReadOptions& read) {
    group
        .add("--traffic", read.traffic, "TEXT",
             "Slower hours, such as '7:00-9:30 1.5 Mon-Fri', or city; may be repeated")
        ->allow_extra_args(false);
}

void add_option(const Group& group, const Option& option, ReadOptions& read) {
    if (option.name == "matrix") {
        const auto take = [&read](const std::string& text) { take_matrix(text, read); };
        group.call(option.on_command_line(), option.placeholder, option.help, take)->take_all();
        return;
    }
    const auto add = [&]<class Value>(Value ReadOptions::*field) {
        if constexpr (std::is_same_v<Value, bool> || std::is_same_v<Value, std::optional<bool>>) {
            group.flag(option.on_command_line(), read.*field, option.help);
        } else {
            group.add(option.on_command_line(), read.*field, option.placeholder, option.help);
        }
    };
    std::visit(add, option.field);
}

void add_read_options(CLI::App* app, ReadOptions& read) {
    const Group tables{app, "Reading tables"};
    const std::array groups{Group{app, "Rules"},
                            Group{app, "Money"},
                            Group{app, "Limits and hours"},
                            Group{app, "Trips"},
                            Group{app, "Places and travel times"},
                            tables,
                            Group{app, "Re-planning"}};
    for (const Option& option : all_options) {
        add_option(groups.at(static_cast<std::size_t>(option.heading)), option, read);
    }
    add_traffic(groups.at(static_cast<std::size_t>(Heading::travel)), read);
    groups.back()
        .add("--add-orders", read.add_orders, "FILE", "A table of orders that came in later; may be repeated")
        ->allow_extra_args(false);
    groups.at(static_cast<std::size_t>(Heading::hours))
        .add("--break", read.breaks, "TEXT",
             "'30m at 11:30-14:00', '30m after 6h', '45m after 4.5h driving split 15m'; may be repeated")
        ->allow_extra_args(false);
    tables
        .call("--column", "ROLE=HEADER", "The column for a role, by header or letter, or none; may be repeated",
              [&read](const std::string& text) {
                  const std::size_t equals = text.find('=');
                  if (equals == std::string::npos) throw InputError("write it like --column customer=Shop");
                  read.columns[text.substr(0, equals)] = text.substr(equals + 1);
              })
        ->take_all();
}

void add_formulation(const Group& group, SolveOptions& solve) {
    group.choice("--formulation", solve.formulation, {"strong", "paper"}, "Of the MILP: strong (the default) or paper");
}

void add_news(CLI::App* app, Arguments& arguments) {
    const Group news{app, "Re-planning"};
    news.call("--now", "'DAY TIME'", "The plan has been driven up to then, such as 'Tue 11:00'",
              [&arguments](const std::string& text) { arguments.solve.now = text; });
    news.add("--actuals", arguments.actuals, "FILE", "What happened: a table of day, driver, event, order and time");
}

void add_run_options(CLI::App* app, Arguments& arguments) {
    SolveOptions& solve = arguments.solve;
    const Group run{app, "Run options"};
    run.choice("--method", solve.method, {method_names.begin(), method_names.end()},
               "search (the default), exact, milp or local-branching");
    run.add("--time-limit", solve.time_limit, "SECONDS", "For the whole command (default: what suits the size)");
    run.add("--iterations", solve.iterations, "N", "With the same seed and threads, gives the same plan");
    run.add("--seed", solve.seed, "S", "Default: 1");
    run.add("--threads", solve.threads, "N", "Default: all cores");
    run.add("--initial", arguments.plan, "FILE", "Start from this plan, and say what changed");
    run.call("--keep-until", "DAY", "Freeze the initial plan up to and including this day",
             [&solve](const std::string& day) { solve.keep_until = day; });
    run.call("--change-cost", "D", "Charge this for each order that changes driver (with --now: 2m, or time)",
             [&solve](const std::string& text) {
                 solve.change_cost = parse_duration(text);
                 solve.changes_are_free = solve.change_cost == 0;
             });
    run.flag("--bound", solve.bound, "Spend part of the run on a proof of how good the plan is");
    run.call("--gap", "PERCENT", "With a bound, and stop once the plan is proved this near the best",
             [&solve](const std::string& text) {
                 solve.gap_percent = plain_number(trim(text.substr(0, text.size() - (text.ends_with('%') ? 1 : 0))));
                 if (!solve.gap_percent) throw InputError("write it like 1%");
             });
    run.flag("-v,--verbose", arguments.verbose, "Print each step of the method");

    const Group paper{app, "The paper's methods"};
    LocalBranching& branching = solve.local_branching;
    const auto with_default = [](const std::string& help, int value) {
        return help + " (default: " + std::to_string(value) + ")";
    };
    add_formulation(paper, solve);
    paper.add("--lb-radius", branching.radius, "G",
              with_default("Radius of a neighbourhood; 2 moves one visit", branching.radius));
    paper.add("--lb-steps", branching.max_steps, "N", with_default("Most steps", branching.max_steps));
    paper.add("--lb-stalls", branching.max_stalls, "M",
              with_default("Most steps in a row without gain", branching.max_stalls));
    paper.add("--lb-shrink", branching.shrink, "ALPHA",
              with_default("Divides the radius after a fruitless time-out", branching.shrink));
    paper.add("--lb-step-time", branching.step_seconds, "SECONDS",
              with_default("Time limit of one step", static_cast<int>(branching.step_seconds)));
}

/// The help doesn't show these.
void add_servers_options(CLI::App* app, Arguments& arguments) {
    ForServer& server = arguments.for_server;
    const Group hidden{app, ""};
    hidden.flag("--keeps-own-travel", arguments.read.keeps_own_travel, "");
    hidden.flag("--cached-only", arguments.read.cached_only, "");
    hidden.flag("--report-figures", server.reports, "");
    hidden.flag("--as-stated", server.as_stated, "");
    hidden.flag("--for-desk", server.for_desk, "");
    hidden.flag("--grid", server.grid, "");
    hidden.flag("--converse", server.converses, "");
    hidden.add("--report-data", server.report, "", "");
    hidden.add("--prepare", server.prepare, "", "");
    hidden.add("--edit-of", server.original, "", "");
    hidden.add("--order-sheet", server.order_sheet, "", "");
    hidden.add("--frozen-until", arguments.solve.keep_until, "", "");
    hidden.add("--lines-from", server.lines_from, "", "");
    hidden.add("--corrections", server.corrections, "", "");
    hidden.add("--locks", server.locks, "", "");
    hidden.add("--setting", server.setting, "", "");
}

CLI::App* add_command(CLI::App& app, Arguments& arguments, Command command, const std::string& name,
                      const std::string& help, const std::string& formats) {
    CLI::App* sub = app.add_subcommand(name, help);
    sub->callback([&arguments, command] { arguments.command = command; });
    CLI::Option* output = Group{sub, "Options"}
                              .add("-o,--output", arguments.outputs, "FILE", formats + "; may be repeated")
                              ->allow_extra_args(false);
    output->required(command == Command::convert || command == Command::generate);
    sub->add_flag("-q,--quiet", arguments.quiet, "No notes or progress on standard error");
    if (command == Command::generate) return sub;
    sub->add_option("PROBLEM", arguments.problem,
                    "Orders as CSV, XLSX, XLS, ODS, JSON or GeoJSON; ConVRP, VRPLIB, Solomon or Cordeau")
        ->required()
        ->type_name("");
    add_read_options(sub, arguments.read);
    add_servers_options(sub, arguments);
    return sub;
}

void add_serve(CLI::App& app, Arguments& arguments) {
    CLI::App* sub = app.add_subcommand("serve", "Start the planning desk, the job API and VROOM's");
    sub->callback([&arguments] { arguments.command = Command::serve; });
    serve::Settings& settings = arguments.serve;
    const Group where{sub, "Options"};
    where.add("--host", settings.host, "ADDRESS", "Default: 127.0.0.1; any other needs --token-file");
    where.add("--port", settings.port, "N", "Default: 3000; 0 for any that is free")->check(CLI::Range(0, 65535));
    where.add("--data-dir", settings.data_dir, "DIR", "For the jobs (default: ~/.local/share/evenroute)");
    where.add("--token-file", settings.token_file, "FILE", "Holds the token that requests must send");
    where.add("--allow-host", settings.hosts, "NAME", "A further name for this server; may be repeated");
    where.add("--allow-origin", settings.origins, "URL", "A site whose pages may call it; may be repeated");
    where.add("--public-url", settings.public_url, "URL", "At which drivers' phones reach it, through a proxy");
    where.add("--map", settings.map, "FILE", "An OpenStreetMap extract, for orders with no travel times of their own");
    where.add("--map-index", settings.map_index, "URL", "From which the desk fetches a map (default: Geofabrik's)");
    where.add("--osrm", settings.osrm, "URL", "Or an OSRM server, for the same");
    where
        .call("--osrm-for", "PROFILE=URL", "For VROOM's vehicles of that profile; may be repeated",
              [&settings](const std::string& text) {
                  if (!contains(text, '=')) throw InputError("write it like bike=http://localhost:5001");
                  settings.profile_servers.push_back(text);
              })
        ->take_all();
    where
        .add("--max-snap", settings.max_snap, "METRES", "The farthest that a point may be from a road (default: 1000)")
        ->check(CLI::PositiveNumber);
    where.add("--geocoder", settings.geocoder, "URL", "A Nominatim server, to look up addresses");
    const Group limits{sub, "Limits"};
    const auto limit = [&](const std::string& name, int& value, const std::string& type, const std::string& help) {
        limits.add(name, value, type, help + (value > 0 ? " (default: " + std::to_string(value) + ")" : ""))
            ->check(CLI::Range(1, 1'000'000));
    };
    limit("--workers", settings.workers, "N", "Jobs that run at once (default: half the cores)");
    limit("--max-queue", settings.max_queue, "N", "Jobs that wait");
    limit("--max-body", settings.max_body_megabytes, "MB", "The size of a request");
    limit("--max-time", settings.max_seconds, "SECONDS", "The run time of a job");
    limit("--max-memory", settings.max_megabytes, "MB", "The memory of a job");
    limit("--keep-days", settings.keep_days, "N", "How long a finished job is kept");
}

void add_map(CLI::App& app, Arguments& arguments) {
    CLI::App* map =
        app.add_subcommand("map", "Get an OpenStreetMap extract, prepare it, or invent one")->require_subcommand(1);
    const auto add_verb = [&](Command command, const std::string& name, const std::string& help) {
        CLI::App* sub = map->add_subcommand(name, help);
        sub->callback([&arguments, command] { arguments.command = command; });
        sub->add_flag("-q,--quiet", arguments.quiet, "No notes or progress on standard error");
        return Group{sub, "Options"};
    };
    const Group get = add_verb(Command::get_map, "get", "Offer the smallest extract that covers some places");
    get.app->add_option("PLACE", arguments.map.places, "LAT,LON, or a file of orders")->type_name("");
    get.add("-o,--output", arguments.outputs, "FILE", "Default: the extract's own name")
        ->expected(1)
        ->allow_extra_args(false);
    get.add("--map-index", arguments.map.index, "URL", "In the form of Geofabrik's, which is the default");
    get.flag("-y,--yes", arguments.map.yes, "Download it without asking");

    const Group prepare =
        add_verb(Command::prepare_map, "prepare", "Fill the cache, so that no plan has to wait for it");
    prepare.app->add_option("FILE", arguments.read.map, ".osm.pbf, .osm, .osm.gz or .osm.bz2")
        ->required()
        ->type_name("");
    for (const Option& option : all_options) {
        constexpr std::array names{"profile", "height", "width", "length", "weight", "map_area", "cache_dir"};
        if (contains(names, option.name)) add_option(prepare, option, arguments.read);
    }
    add_traffic(prepare, arguments.read);

    const Group invent = add_verb(Command::invent_map, "generate", "Invent a town, with orders at its houses");
    map::TownOptions& town = arguments.map.town;
    invent
        .add("-o,--output", arguments.outputs, "FILE",
             "The map, as .osm.pbf or the like; again for the orders, as .csv")
        ->required()
        ->allow_extra_args(false);
    invent.add("--nodes", town.nodes, "N", "About how many (default: 22000, which is one town)");
    invent.add("--customers", town.customers, "N", "Default: 150");
    invent.add("--orders", town.orders, "N", "Default: 390");
    invent.add("--days", town.days, "T", "Default: 5")->check(CLI::Range(1, 366));
    invent.add("--seed", town.seed, "S", "Default: 1");
    invent.flag("--coordinates", arguments.map.with_points, "The orders have these beside their addresses");
}

/// "car:host" or, for the profile car, "host".
std::map<std::string, std::string> by_profile(const CLI::Option* option) {
    std::map<std::string, std::string> values;
    for (const std::string& text : option->results()) {
        const std::size_t colon = text.find(':');
        values[colon == std::string::npos ? "car" : text.substr(0, colon)] = text.substr(colon + 1);
    }
    return values;
}

void add_vroom(CLI::App& app, Arguments& arguments) {
    CLI::App* sub = app.add_subcommand("vroom", "Answer a request in VROOM's format, with VROOM's flags");
    sub->set_version_flag("-v,--version", std::string("evenroute ") + version());
    vroom::Settings& settings = arguments.vroom.settings;
    const Group all{sub, "Options"};
    sub->add_option("REQUEST", arguments.vroom.request, "As JSON (default: standard input)")->type_name("");
    all.add("-i,--input", arguments.vroom.input, "FILE", "The request");
    all.add("-o,--output", arguments.vroom.output, "FILE", "The answer (default: standard output)");
    all.add("-t,--threads", settings.threads, "N", "Default: 4");
    all.add("-x,--explore", settings.explore, "LEVEL", "From 0 to 5, the default; less is quicker");
    all.add("-l,--limit", settings.limit, "SECONDS", "Default: what suits the size");
    all.flag("-g,--geometry", settings.geometry, "Add each route's line and distance");
    all.flag("-c,--choose-eta", settings.plan_mode, "Keep the vehicles' steps, and list what they break");
    all.add("--map", settings.map, "FILE", "An OpenStreetMap extract, in place of a routing server");
    all.add("--cache-dir", settings.cache_dir, "DIR", "For that map, once prepared (default: ~/.cache/evenroute)");
    all.add("-r,--router", settings.router, "NAME", "Only osrm");
    const CLI::Option* hosts = all.call("-a,--host", "PROFILE:HOST", "Of OSRM (default: car:0.0.0.0); may be repeated",
                                        [](const std::string&) {})
                                   ->take_all();
    const CLI::Option* ports =
        all.call("-p,--port", "PROFILE:PORT", "Default: car:5000; may be repeated", [](const std::string&) {})
            ->take_all();
    sub->add_option("--longest-run", settings.longest_run)->group("");
    const auto add_server = [&settings](const std::string& text) {
        const std::size_t equals = text.find('=');
        settings.servers[text.substr(0, equals)] = text.substr(equals + 1);
    };
    sub->add_option("--server")->each(add_server)->take_all()->group("");
    sub->callback([&arguments, &settings, hosts, ports] {
        arguments.command = Command::vroom;

        if (settings.longest_run) return;
        std::map<std::string, std::string> host = by_profile(hosts);
        std::map<std::string, std::string> port = by_profile(ports);
        port.try_emplace("car", "5000");
        for (const auto& entry : port) host.try_emplace(entry.first, "0.0.0.0");
        for (const auto& [profile, address] : host) {
            const std::string number = port.try_emplace(profile, "5000").first->second;
            const std::size_t path = std::min(address.find('/'), address.size());
            settings.servers[profile] = (number == "443" ? "https://" : "http://") + address.substr(0, path) + ":" +
                                        number + address.substr(path);
        }
    });
}

}  // namespace

std::variant<Arguments, ExitCode> parse_arguments(int count, char** words) {
    Arguments arguments;
    CLI::App app("Plans drivers' daily routes for a period: least total work, evenly shared.", "evenroute");
    app.set_version_flag("--version", std::string("evenroute ") + version());
    app.add_flag("--worker", arguments.for_server.is_worker)->group("");
    app.require_subcommand(1);
    app.footer(examples);
    app.get_formatter()->column_width(34);

    const std::string plan_formats = ".html .xlsx .csv .json .geojson .gpx .ics or .sol";
    CLI::App* solve = add_command(app, arguments, Command::solve, "solve", "Make a plan", plan_formats);
    add_news(solve, arguments);
    add_run_options(solve, arguments);
    CLI::App* check = add_command(app, arguments, Command::check, "check", "Recompute any plan and list what it breaks",
                                  plan_formats);
    Group{check, "Options"}
        .add("--plan", arguments.plan, "FILE", "JSON, .sol, or a table of day, driver and customer")
        ->required();
    add_news(check, arguments);
    CLI::App* fit = add_command(app, arguments, Command::fit, "fit",
                                "Show the cheapest places in a plan for the orders that it lacks", ".json");
    Group{fit, "Options"}.add("--plan", arguments.plan, "FILE", "It is not changed")->required();
    add_news(fit, arguments);
    CLI::App* sweep = add_command(app, arguments, Command::sweep, "sweep", "Show what each step of fairness costs",
                                  ".html .csv or .json");
    Group{sweep, "Options"}
        .call("--spreads", "D,D,...", "The limits to try (default: fractions of a mean driver-day)",
              [&](const std::string& text) { arguments.spreads.push_back(parse_duration(text)); })
        ->delimiter(',')
        ->take_all();
    Group{sweep, "Options"}
        .add("--consistency", arguments.most_drivers, "N,N,...",
             "In their place: limits on the drivers that a customer sees")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->excludes("--spreads");
    Group{sweep, "Options"}
        .add("--vary", arguments.settings, "NAME=A,B,...",
             "Or drivers, volume (such as 120%), depot, or any rule with one figure")
        ->excludes("--spreads")
        ->excludes("--consistency");
    add_run_options(sweep, arguments);
    add_formulation({add_command(app, arguments, Command::convert, "convert",
                                 "Write the problem as JSON, its MILP, or its table with addresses looked up",
                                 ".json .lp .mps or .csv"),
                     "Options"},
                    arguments.solve);
    add_command(app, arguments, Command::inspect, "inspect", "Show how the files are understood, without planning",
                ".json");
    const Group generate{add_command(app, arguments, Command::generate, "generate",
                                     "Make a random problem in the paper's style", ".json .lp or .mps"),
                         "Options"};
    generate.add("--customers", arguments.generate.customers, "N", "How many customers")->required();
    generate.add("--days", arguments.generate.days, "T", "How many days")->required();
    generate.add("--probability", arguments.generate.probability, "P",
                 "That a customer orders on a day (default: 0.7)");
    generate.add("--seed", arguments.generate.seed, "S", "Default: 1");

    add_map(app, arguments);
    add_serve(app, arguments);
    add_vroom(app, arguments);

    try {
        app.parse(count, words);
    } catch (const CLI::ParseError& error) {
        if (is_worker(count, words)) throw InputError(error.what());
        if (count == 1) std::cerr << app.help();
        return app.exit(error) == 0 ? success : bad_input;
    } catch (const std::logic_error&) {
        // CLI11 lets this out for a flag's value.
        throw InputError("a flag can only be given =true or =false");
    }
    return arguments;
}

}  // namespace evenroute::cli
