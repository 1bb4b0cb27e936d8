#include "formats/table/tables.hpp"

#include "formats/input/overrides.hpp"
#include "formats/input/source.hpp"
#include "formats/sheet/corrections.hpp"
#include "formats/table/detail_columns.hpp"
#include "formats/table/sheet_choice.hpp"
#include "model/measures.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

namespace evenroute::read {
namespace {

void set_depot(Reading& reading, const std::string& name) {
    const std::string given = composed(reading.options.depot);
    Problem& problem = reading.problem;
    if (!given.empty()) {
        problem.depot = reading.places.find(given, "depot", Origin("--depot"));
        if (problem.depot == none)
            refuse("--depot: {} is neither a location in {} nor a pair of coordinates, LAT,LON", quote(given), name);
        return;
    }
    problem.depot = none;
    for (const std::string& key :
         {std::string("depot"), std::string("Depot"), std::string("DEPOT"), reading.places.depot}) {
        if (problem.depot != none || !reading.places.knows(key)) continue;
        problem.depot = reading.places.use(key, std::nullopt, Origin(name));
        reading.findings.guess("the depot is the location " + quote(key), "--depot");
    }
}

void set_reloads(Reading& reading) {
    const std::string& given = reading.options.reload_at;
    if (given.empty()) return;
    reading.problem.rules.reload_at = reading.places.find_all(given, "reload", Origin("--reload-at"));
    if (contains(reading.problem.rules.reload_at, none))
        refuse("--reload-at: {} is not a list of locations, or of pairs of coordinates with | between", quote(given));
    for (Driver& driver : reading.problem.roster) driver.reload_at.reset();
}

bool has_header(std::span<const Book* const> books, const std::string& header) {
    for (const Book* book : books) {
        for (const Sheet& sheet : *book) {
            for (int row = 0; row < std::min(sheet.rows(), 30); ++row) {
                if (const int column = column_of_letters(header); column != none && column < sheet.width(row))
                    return true;
                for (int column = 0; column < sheet.width(row); ++column) {
                    const std::string_view text = sheet.cell(row, column).text;
                    if (!text.empty() &&
                        (squeeze(text) == squeeze(header) || header.ends_with(fmt::format(" {}", text))))
                        return true;
                }
            }
        }
    }
    return false;
}

/// A --column that names no header in any table would leave its rule silently off.
void check_named_columns(std::span<const Book* const> books, const ReadOptions& options) {
    for (const auto& [role, header] : options.columns) {
        // A table with no header has letters for titles, in either case.
        const bool is_one_letter = header.size() == 1 && is_letter(header.front());
        if (header != "none" && !is_one_letter && !role.starts_with("actuals.") && !has_header(books, header))
            refuse("--column {}: no table has a column {}", role, quote(header));
    }
    for (const std::string& header : chosen_details(options)) {
        if (!has_header(books, header)) refuse("--details: no table has a column {}", quote(header));
    }
}

/// So would one that names no role.
void check_named_roles(const Problem& problem, const ReadOptions& options) {
    std::vector<std::string_view> known{"capacity", "sequence"};
    known.insert(known.end(), problem.dimensions.begin(), problem.dimensions.end());
    for (const std::span<const Role> roles : {roles_of("orders"), roles_of("roster"), roles_of("actuals")})
        std::ranges::transform(roles, std::back_inserter(known), &Role::name);
    for (const auto& [name, header] : options.columns) {
        const std::string table = name.substr(0, name.find('.'));
        const bool names_table =
            table != name &&
            contains(std::array<std::string_view, 5>{"orders", "roster", "locations", "plan", "actuals"}, table);
        const std::string role = names_table ? name.substr(table.size() + 1) : name;
        if (contains(known, role)) continue;
        const std::string lowered = lower(role);
        refuse("--column: {} is not a role{}", quote(role),
               contains(known, lowered) ? "; write it in lower case" : suggestion(lowered, known));
    }
}

/// The books of one problem.
struct Books {
    const Book& orders;
    const std::string& name;
    Book locations;
    Book roster;
};

/// Returns the sheets that it took for the orders and the locations. Faults are left in the findings.
std::pair<const Sheet*, const Sheet*> read_books(const Books& books, Reading& reading) {
    Problem& problem = reading.problem;
    const ReadOptions& options = reading.options;
    const std::string& name = books.name;
    const SheetChoice sheets(books.orders, reading.findings);
    const Sheet* roster = options.drivers ? nullptr : sheets.roster;
    if (!books.roster.empty()) roster = &sheet_for(books.roster, "roster", options);
    const Sheet* locations =
        books.locations.empty() ? sheets.locations : &sheet_for(books.locations, "locations", options);
    if (sheets.roster != nullptr && roster != sheets.roster)
        tell(options,
             {Severity::note, codes::roster_unused,
              sheets.roster->source + " is not read, because an option gives the drivers", sheets.roster->source});

    if (sheets.depots != nullptr) read_locations(*sheets.depots, true, reading.places, reading.findings);
    const Join join = locations == nullptr ? Join{} : join_of(*sheets.orders, *locations, reading.findings);
    if (locations != nullptr) read_locations(*locations, false, reading.places, reading.findings, join.place_column);
    if (roster != nullptr) {
        Header header(*roster, "roster", options);
        for (const auto& [column, dimension] : capacity_columns(header)) problem.dimensions.push_back(dimension);
    }
    for (const std::string& dimension : capacity_dimensions(options)) {
        if (find_dimension(problem, dimension) == none) problem.dimensions.push_back(dimension);
    }
    // A load that is to be shared evenly is read even with no capacity.
    for (const std::string_view item :
         options.fair.empty() ? std::vector<std::string_view>{} : split(options.fair, ",")) {
        const std::string name(trim(item.substr(0, item.find('='))));
        const Header header(*sheets.orders, "orders", options);
        const int column = name.empty() || contains(measure_names({}), name) ? none : header.column_titled(name, false);
        const bool may_be_added =
            problem.dimensions != std::vector<std::string>{"demand"} && find_dimension(problem, name) == none;
        if (column != none && may_be_added && header.holds(column, "loads")) problem.dimensions.push_back(name);
    }
    check_named_roles(problem, options);
    const Calendar calendar = read_orders(*sheets.orders, reading, join.order_column);
    set_depot(reading, name);
    if (roster != nullptr) read_roster(*roster, calendar, reading);
    if (problem.depot == none) {
        const bool all_start_elsewhere =
            !problem.roster.empty() && std::ranges::all_of(problem.roster, [](const Driver& d) {
                return d.start || (!d.departs && (d.end || !d.returns));
            });
        const auto starts_at = [&](const Shipment& shipment) {
            return shipment.pickup.location == problem.shipments.front().pickup.location;
        };
        if (problem.shipments.size() > 1 && std::ranges::all_of(problem.shipments, starts_at) && !all_start_elsewhere) {
            problem.depot = problem.shipments.front().pickup.location;
            reading.findings.doubt("the depot is where every shipment is picked up", "--depot");
        } else if (all_start_elsewhere) {
            problem.depot = problem.roster.front().start.value_or(0);
        } else if (names_a_matrix(options)) {
            problem.depot = reading.places.use("depot", std::nullopt, Origin(name));
            note(options, "the depot is the matrix's location 'depot'");
        } else {
            reading.findings.fault(
                name + ": where do routes start? Add --depot LAT,LON or --depot with a location's name",
                codes::no_depot);
            problem.depot = 0;
        }
    }
    set_reloads(reading);
    reading.places.settle();
    return {sheets.orders, locations};
}

/// The rows without which the rest could be planned: the faulty ones, and the orders at a faulty place. None if that
/// is not enough, or leaves no order.
FaultyRows rows_to_skip(const Reading& reading, const Sheet* orders, const Sheet* locations) {
    const Problem& problem = reading.problem;
    FaultyRows rows = reading.findings.faulty_rows;
    const auto can_be_skipped = [&](const auto& fault) {
        const auto [sheet, row] = fault.first;
        return sheet == locations ||
               (sheet == orders && row >= reading.first_order_row && !contains(reading.depot_rows, row));
    };
    if (rows.empty() || !reading.findings.all_faults_are_in_rows() || !std::ranges::all_of(rows, can_be_skipped) ||
        !reading.places.fault_of(problem.depot).empty())
        return {};
    bool some_remain = false;
    const auto judge = [&](int number, std::initializer_list<int> places) {
        const std::pair row{orders, orders->row_numbered(number)};
        for (const int place : places) {
            if (const std::string fault = reading.places.fault_of(place); !fault.empty()) rows.try_emplace(row, fault);
        }
        some_remain = some_remain || !rows.contains(row);
    };
    for (const Order& order : problem.orders) judge(order.row, {order.location});
    for (const Shipment& shipment : problem.shipments)
        judge(shipment.row, {shipment.pickup.location, shipment.delivery.location});
    return some_remain ? rows : FaultyRows{};
}

/// By trial readings, of which the user hears nothing. To leave a row out may bring another's fault to light.
FaultyRows find_rows_to_skip(const Books& books, ReadOptions options) {
    constexpr int most_trials = 5;
    options.on_note = options.on_warning = nullptr;
    options.on_diagnostic = nullptr;
    FaultyRows skipped;
    for (int trial = 0; trial < most_trials; ++trial) {
        Problem problem;
        Reading reading(problem, options);
        reading.findings.skipped_rows = skipped;
        const auto [orders, locations] = read_books(books, reading);
        FaultyRows more = rows_to_skip(reading, orders, locations);
        if (more.empty()) break;
        skipped.merge(more);
    }
    return skipped;
}

}  // namespace

Book load_book(const std::filesystem::path& file, const ReadOptions& options) {
    return file.empty() ? Book{} : corrected(read_book(load_bytes(file), file.string(), options), options);
}

void read_tables(const Book& book, const std::string& name, Reading& reading) {
    const ReadOptions& options = reading.options;
    Findings& findings = reading.findings;
    const Books books{book, name, load_book(options.locations, options), load_book(options.roster, options)};
    check_named_columns(std::array{&book, &books.locations, &books.roster}, options);
    if (options.skip_faulty_rows) findings.skipped_rows = find_rows_to_skip(books, options);
    const auto [orders, locations] = read_books(books, reading);
    const bool may_skip = !options.skip_faulty_rows && !rows_to_skip(reading, orders, locations).empty();
    findings.raise(may_skip ? "To plan the other rows, add --skip-faulty-rows." : "");
    for (const auto& [place, fault] : findings.skipped_rows) {
        std::vector<Inspection::Row>& rows = findings.table_of(*place.first).left_out;
        if (count_of(rows) < limits::rows_listed) rows.push_back({place.first->number(place.second), fault});
    }
    if (const int count = count_of(reading.problem.faulty_rows); count > 0)
        warn(options, "{}: {} left out for a fault; a plan lists each", orders->source,
             count == 1 ? "1 row is" : fmt::format("{} rows are", count));
}

void add_tables(const std::string& name, Reading& reading) {
    const ReadOptions& options = reading.options;
    if (!options.days.empty() || !options.locations.empty() || !options.sheet.empty()) {
        refuse("{} states its own days and locations; --days, --locations and --sheet are for tables of orders", name);
    }
    reading.places.adopt();
    if (!options.depot.empty()) set_depot(reading, name);
    if (const Book roster = load_book(options.roster, options); !roster.empty())
        read_roster(sheet_for(roster, "roster", options), Calendar(reading.problem.days, options), reading);
    set_reloads(reading);
    if (!reading.problem.travel.matrix.empty() &&
        reading.problem.locations.size() * reading.problem.locations.size() != reading.problem.travel.matrix.size() &&
        !names_a_matrix(options) && options.osrm.empty() && !options.speed)
        refuse("{}: a place that an option or the roster gives is not in its matrix", name);
    reading.findings.raise();
}

}  // namespace evenroute::read
