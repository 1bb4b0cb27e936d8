#include "evenroute/read.hpp"

#include "formats/benchmark/benchmark.hpp"
#include "formats/input/json_node.hpp"
#include "formats/input/overrides.hpp"
#include "formats/input/servers.hpp"
#include "formats/input/source.hpp"
#include "formats/json/read_problem.hpp"
#include "formats/read/carry.hpp"
#include "formats/read/map_travel.hpp"
#include "formats/read/review.hpp"
#include "formats/read/travel_choice.hpp"
#include "formats/sheet/corrections.hpp"
#include "model/model.hpp"
#include "text/text.hpp"
#include "travel/map/route_lines.hpp"
#include "travel/osrm/osrm.hpp"

namespace evenroute {
namespace {

using namespace read;

std::optional<Problem> read_whole_problem(std::string_view text, const std::string& name, const ReadOptions& options) {
    if (is_json(text) && is_hourly_benchmark(text)) return read_hourly_benchmark(text, name);
    if (is_json(text)) return is_problem_json(text) ? std::optional(read_problem_json(text, name)) : std::nullopt;
    if (is_vrplib(text)) return read_vrplib(text, name, options);
    if (is_solomon(text)) return read_solomon(text, name);
    if (is_cordeau(text)) return read_cordeau(text, name);
    if (is_sol(text)) refuse("{}: this is a plan, not a problem; give it with --plan or --initial", name);
    return std::nullopt;
}

void read_into(Reading& reading, std::string bytes, const std::string& name) {
    Problem& problem = reading.problem;
    const ReadOptions& options = reading.options;
    if (options.drivers && !options.roster.empty()) refuse("give --drivers or --roster, not both");
    if (!options.osrm.empty() && (options.speed || !options.matrix.empty() || !options.by_departure.empty()))
        refuse("travel times come from one of --matrix, --osrm and --speed");
    if (!options.map.empty() && options.speed && !names_a_matrix(options) && !options.keeps_own_travel)
        refuse("--speed is for straight lines, and a map has its own speeds; --speed-factor changes those");
    Book book;
    if (is_workbook(bytes)) {
        book = read_workbook(bytes, name);
    } else {
        const std::string text = decode_text(std::move(bytes), name, options);
        std::optional<Problem> whole = read_whole_problem(text, name, options);
        if (whole) {
            problem = std::move(*whole);
        } else {
            book = read_text_book(text, name);
        }
    }
    if (problem.name.empty()) problem.name = std::filesystem::path(name).stem().string();
    if (book.empty()) {
        add_tables(name, reading);
    } else {
        book = corrected(std::move(book), options);
        read_tables(book, name, reading);
    }
    for (const std::filesystem::path& file : options.add_orders) add_orders(file, reading);
    apply_rules(problem, options);
    if (!options.carry_from.empty()) carry_forward(problem, options);
    set_travel(reading, !book.empty());
    try {
        review(problem, options);
    } catch (const InputError& error) {
        refuse("{}: {}", name, error.what());
    }
}

Problem problem_from(std::string bytes, const std::string& name, const ReadOptions& options) {
    Problem problem;
    Reading reading(problem, options);
    read_into(reading, std::move(bytes), name);
    return problem;
}

std::vector<Inspection::Day> totals_by_day(const Problem& problem) {
    std::vector<Inspection::Day> days(problem.days.size() + 1,
                                      {.demand = std::vector<double>(problem.dimensions.size())});
    for (std::size_t day = 0; day < problem.days.size(); ++day) days[day].day = problem.days[day];
    for (const Order& order : problem.orders) {
        Inspection::Day& day =
            order.patterns.empty() && order.day >= 0 && order.day < count_of(days) ? days[order.day] : days.back();
        ++day.orders;
        day.service += order.service.value_or(problem.rules.service);
        for (std::size_t i = 0; i < std::min(order.demand.size(), day.demand.size()); ++i)
            day.demand[i] += order.demand[i];
    }
    for (const Shipment& shipment : problem.shipments) {
        Inspection::Day& day = days[std::clamp(shipment.day, 0, count_of(days) - 1)];
        ++day.orders;
        day.service += shipment.pickup.service.value_or(problem.rules.service) +
                       shipment.delivery.service.value_or(problem.rules.service);
        for (std::size_t i = 0; i < std::min(shipment.demand.size(), day.demand.size()); ++i)
            day.demand[i] += shipment.demand[i];
    }
    if (days.back().orders == 0) days.pop_back();
    return days;
}

}  // namespace

Problem parse_problem(std::string_view bytes, const std::string& name, const ReadOptions& options) {
    return problem_from(std::string(bytes), name, options);
}

Problem read_problem(const std::filesystem::path& file, const ReadOptions& options) {
    return problem_from(load_bytes(file), file.string(), options);
}

void fetch_paths(Plan& plan, const Problem& problem, const ReadOptions& options) {
    if (problem.travel.map) {
        map::draw_routes(plan, problem, *problem.travel.map);
    } else if (!options.map.empty() && !options.keeps_own_travel) {
        map::draw_routes(plan, problem, *open_map(problem, options));
    }
    if (options.osrm.empty() && options.profiles.empty()) return;
    travel::fetch_lines(plan, problem, router_in(options), routers_of_profiles(problem, options));
}

Plan read_plan(const std::filesystem::path& file, const Problem& problem, const ReadOptions& options) {
    const std::string name = file.string();
    const std::string bytes = load_bytes(file);
    if (is_workbook(bytes)) return read_plan_table(read_workbook(bytes, name), problem, options);
    const std::string text = decode_text(bytes, name, options);
    if (is_json(text)) return parse_plan(text, name);
    if (is_sol(text)) return read_sol(text, name, problem);
    return read_plan_table(read_text_book(text, name), problem, options);
}

Inspection inspect(const std::filesystem::path& file, const ReadOptions& options) {
    Inspection inspection;
    ReadOptions recorded = options;
    recorded.on_note = [&](const std::string& line) { inspection.notes.push_back(line); };
    recorded.on_warning = [&](const std::string& line) { inspection.warnings.push_back(line); };
    recorded.on_diagnostic = [&](const Diagnostic& remark) { inspection.diagnostics.push_back(remark); };
    Reading reading(inspection.problem, recorded);
    try {
        read_into(reading, load_bytes(file), file.string());
    } catch (const InputError& error) {
        inspection.error = error.what();
        std::ranges::copy(error.diagnostics(), std::back_inserter(inspection.diagnostics));
    }
    inspection.tables = std::move(reading.findings.tables);
    inspection.guesses = std::move(reading.findings.guesses);
    inspection.days = totals_by_day(inspection.problem);
    return inspection;
}

}  // namespace evenroute
