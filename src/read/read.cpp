#include "evenroute/read.hpp"

#include "model/model.hpp"
#include "read/benchmark.hpp"
#include "read/json.hpp"
#include "read/overrides.hpp"
#include "read/review.hpp"
#include "read/source.hpp"
#include "read/table/tables.hpp"
#include "read/text.hpp"
#include "travel/osrm.hpp"

namespace evenroute {
namespace {

using namespace read;

constexpr double default_speed = 40;

Book load_book(const std::filesystem::path& file, const ReadOptions& options) {
    return file.empty() ? Book{} : read_book(load_bytes(file), file.string(), options);
}

void set_depot(Reading& reading, const std::string& name) {
    const std::string& given = reading.options.depot;
    Problem& problem = reading.problem;
    if (!given.empty()) {
        problem.depot = reading.places.find(given, "depot", "--depot");
        if (problem.depot == none)
            refuse("--depot: {} is neither a location in {} nor a pair of coordinates, LAT,LON", quote(given), name);
        return;
    }
    for (const char* key : {"depot", "Depot", "DEPOT"}) {
        if (!reading.places.knows(key)) continue;
        problem.depot = reading.places.use(key, std::nullopt, name);
        note(reading.options, "the depot is the location {}", quote(key));
        return;
    }
    problem.depot = none;
}

/// A --column that names no header in any table would leave its rule silently off.
void check_named_columns(std::initializer_list<const Book*> books, const ReadOptions& options) {
    for (const auto& [role, header] : options.columns) {
        bool found = false;
        for (const Book* book : books) {
            for (const Sheet& sheet : *book) {
                for (int row = 0; row < std::min(sheet.rows(), 30); ++row) {
                    for (int column = 0; column < sheet.width(row) && !found; ++column)
                        found = squeeze(sheet.cell(row, column).text) == squeeze(header);
                }
            }
        }
        if (!found) refuse("--column {}: no table has a column {}", role, quote(header));
    }
}

Problem read_tables(const Book& book, const std::string& name, const ReadOptions& options) {
    Problem problem{.name = std::filesystem::path(name).stem().string()};
    Reading reading(problem, options);
    const Book given_locations = load_book(options.locations, options);
    const Book given_roster = load_book(options.roster, options);
    check_named_columns({&book, &given_locations, &given_roster}, options);
    const bool more_sheets = book.size() > 1;
    const bool own_roster = more_sheets && !options.drivers && sheet_named(book, {"roster", "drivers"}) != nullptr;
    const Book* roster = !given_roster.empty() ? &given_roster : own_roster ? &book : nullptr;

    if (!given_locations.empty() ||
        (more_sheets && sheet_named(book, {"locations", "customers", "places"}) != nullptr)) {
        read_locations(given_locations.empty() ? book : given_locations, reading.places, reading.faults, options);
    }
    if (roster != nullptr) problem.dimensions = roster_dimensions(*roster, options);
    for (const std::string& dimension : capacity_dimensions(options)) {
        const auto same = [&](const std::string& known) { return squeeze(known) == squeeze(dimension); };
        const bool stands_for_the_only_one = dimension == "demand" && problem.dimensions.size() == 1;
        if (!stands_for_the_only_one && std::ranges::none_of(problem.dimensions, same))
            problem.dimensions.push_back(dimension);
    }
    const Calendar calendar = read_orders(book, reading);
    set_depot(reading, name);
    if (roster != nullptr) read_roster(*roster, calendar, reading);
    if (problem.depot == none) {
        const bool all_start_elsewhere =
            !problem.roster.empty() &&
            std::ranges::all_of(problem.roster, [](const Driver& d) { return d.start.has_value(); });
        if (!all_start_elsewhere)
            reading.faults.add(name + ": where do routes start? Add --depot LAT,LON or --depot with a location's name");
        problem.depot = all_start_elsewhere ? problem.roster.front().start.value_or(0) : 0;
    }
    reading.places.inspect();
    reading.faults.raise();
    if (problem.travel.geographic) problem.travel.speed = default_speed;
    return problem;
}

/// For a file that is a whole problem by itself.
void add_tables(Problem& problem, const std::string& name, const ReadOptions& options) {
    if (!options.days.empty() || !options.locations.empty() || !options.sheet.empty()) {
        refuse("{} states its own days and locations; --days, --locations and --sheet are for tables of orders", name);
    }
    Reading reading(problem, options);
    if (!options.depot.empty()) set_depot(reading, name);
    if (!options.roster.empty())
        read_roster(load_book(options.roster, options), Calendar(problem.days, options), reading);
    reading.faults.raise();
}

void set_travel(Problem& problem, const ReadOptions& options, bool from_table) {
    if (!options.matrix.empty()) {
        Reading reading(problem, options);
        read_matrix(load_book(options.matrix, options), reading);
        reading.faults.raise();
    } else if (!options.osrm.empty()) {
        problem.travel.matrix = travel::fetch_matrix(problem, options);
    } else if (problem.travel.geographic && problem.travel.matrix.empty()) {
        note(options, "travel times: great circles at {} km/h{}", problem.travel.speed,
             from_table && !options.speed ? ", the default speed; set it with --speed, or use --osrm or --matrix" : "");
    } else if (from_table) {
        note(options, "travel times: straight lines at {} units of x and y an hour{}", problem.travel.speed,
             options.speed ? "" : ", the default speed");
    }
}

std::optional<Problem> read_whole_problem(std::string_view text, const std::string& name, const ReadOptions& options) {
    if (is_json(text)) return read_problem_json(text, name);
    if (is_vrplib(text)) return read_vrplib(text, name, options);
    if (is_solomon(text)) return read_solomon(text, name);
    if (is_cordeau(text)) return read_cordeau(text, name);
    if (is_sol(text)) refuse("{}: this is a plan, not a problem; give it with --plan or --initial", name);
    return std::nullopt;
}

}  // namespace

Problem parse_problem(std::string_view bytes, const std::string& name, const ReadOptions& options) {
    if (options.drivers && !options.roster.empty()) refuse("give --drivers or --roster, not both");
    if ((options.speed ? 1 : 0) + (options.matrix.empty() ? 0 : 1) + (options.osrm.empty() ? 0 : 1) > 1) {
        refuse("travel times come from one of --matrix, --osrm and --speed");
    }
    std::optional<Problem> whole;
    Book book;
    if (is_zip(bytes)) {
        book = read_xlsx(bytes, name);
    } else {
        const std::string text = decode_text(bytes, name, options);
        whole = read_whole_problem(text, name, options);
        if (!whole) book.push_back(read_csv(text, name));
    }
    Problem problem = whole ? std::move(*whole) : read_tables(book, name, options);
    if (book.empty()) add_tables(problem, name, options);
    if (problem.name.empty()) problem.name = std::filesystem::path(name).stem().string();
    apply_rules(problem, options);
    if (!options.carry_from.empty()) carry_forward(problem, read_plan(options.carry_from, problem, options), options);
    set_travel(problem, options, !book.empty());
    try {
        review(problem, options);
    } catch (const InputError& error) {
        refuse("{}: {}", name, error.what());
    }
    return problem;
}

Problem read_problem(const std::filesystem::path& file, const ReadOptions& options) {
    return parse_problem(load_bytes(file), file.string(), options);
}

Plan read_plan(const std::filesystem::path& file, const Problem& problem, const ReadOptions& options) {
    const std::string name = file.string();
    const std::string bytes = load_bytes(file);
    if (is_zip(bytes)) return read_plan_table(read_xlsx(bytes, name), problem, options);
    const std::string text = decode_text(bytes, name, options);
    if (is_json(text)) return parse_plan(text, name);
    if (is_sol(text)) return read_sol(text, name, problem);
    Book book;
    book.push_back(read_csv(text, name));
    return read_plan_table(book, problem, options);
}

}  // namespace evenroute
