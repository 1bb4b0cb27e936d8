#include "base/basics.hpp"
#include "base/diagnostics.hpp"
#include "evenroute/inspect.hpp"
#include "formats/json/diagnostic_json.hpp"
#include "formats/json/json_values.hpp"
#include "formats/write/text_table.hpp"
#include "text/text.hpp"

namespace evenroute {
namespace {

using write::Json;
using write::list_of;

std::string table_text(const Inspection::Table& table) {
    write::TextTable columns{{"", "Column", "Role", "Such as"}};
    for (const Inspection::Column& column : table.columns) {
        std::vector<std::string> samples;
        std::ranges::transform(column.samples, std::back_inserter(samples), quote);
        columns.push_back({column.letter, replace_all(column.title, "\n", " "),
                           column.role.empty() ? "(not used)" : column.role,
                           fmt::format("{}", fmt::join(samples, " "))});
    }
    std::string text =
        fmt::format("{}: {}, {}\n{}", table.source, table.kind, counted(table.rows, "row"), write::aligned(columns, 4));
    for (const Inspection::Row& row : table.left_out)
        text += fmt::format("Row {} is left out: {}.\n", row.number, row.reason);
    return text + "\n";
}

std::string days_text(const Inspection& inspection) {
    write::TextTable totals{{"Day", "Orders", "Service"}};
    totals[0].insert(totals[0].end(), inspection.problem.dimensions.begin(), inspection.problem.dimensions.end());
    for (const Inspection::Day& day : inspection.days) {
        totals.push_back({day.day.empty() ? "(free)" : day.day, std::to_string(day.orders),
                          duration_text(inspection.problem, day.service)});
        for (const double demand : day.demand) totals.back().push_back(figure(demand));
    }
    return inspection.days.empty() ? "" : write::aligned(totals) + "\n";
}

Json rows_json(const std::vector<Inspection::Row>& rows) {
    return list_of(rows, [](const Inspection::Row& row) { return Json{{"row", row.number}, {"reason", row.reason}}; });
}

Json table_json(const Inspection::Table& table) {
    const auto column_json = [](const Inspection::Column& column) {
        return Json{{"letter", column.letter},
                    {"title", column.title},
                    {"role", column.role.empty() ? Json() : Json(column.role)},
                    {"samples", column.samples}};
    };
    return {{"source", table.source},
            {"kind", table.kind},
            {"header_row", table.header_row},
            {"rows", table.rows},
            {"columns", list_of(table.columns, column_json)},
            {"roles", table.roles},
            {"left_out", rows_json(table.left_out)},
            {"faults", rows_json(table.faults)}};
}

}  // namespace

std::string summary(const Inspection& inspection) {
    std::string text;
    for (const Inspection::Table& table : inspection.tables) text += table.kind.empty() ? "" : table_text(table);
    text += days_text(inspection);
    for (const Inspection::Guess& guess : inspection.guesses)
        text += fmt::format("Guess: {}. To change it: {}\n", guess.text, guess.option);
    std::string warnings;
    for (const Diagnostic& remark : inspection.diagnostics) {
        const bool is_above =
            remark.code == codes::guess || remark.code == codes::row_left_out || remark.code == codes::columns;
        if (remark.severity == Severity::note && !is_above) text += remark.message + "\n";
        if (remark.severity == Severity::warning && !is_above) warnings += "Warning: " + remark.message + "\n";
    }
    text += warnings;
    if (!inspection.tables.empty())
        text += "To give a column another role, add --column ROLE=HEADER; to switch a role off, --column ROLE=none.\n";
    return text;
}

std::string to_json(const Inspection& inspection) {
    const Problem& problem = inspection.problem;
    std::vector<std::vector<int>> rows_at(problem.locations.size());
    const auto add_row = [&](int location, int row) {
        if (row > 0 && location >= 0 && location < count_of(rows_at) &&
            (rows_at[location].empty() || rows_at[location].back() != row))
            rows_at[location].push_back(row);
    };
    for (const Order& order : problem.orders) add_row(order.location, order.row);
    for (const Shipment& shipment : problem.shipments) add_row(shipment.delivery.location, shipment.row);
    Json places = Json::array();
    Json unplaced = Json::array();
    for (int index = 0; index < count_of(problem.locations); ++index) {
        const Location& location = problem.locations[index];
        if (!location.point || std::isnan(location.point->x)) {
            unplaced.push_back({{"id", location.id}, {"rows", rows_at[index]}});
            continue;
        }
        places.push_back({{"id", location.id},
                          {problem.travel.geographic ? "lon" : "x", location.point->x},
                          {problem.travel.geographic ? "lat" : "y", location.point->y},
                          {"rows", rows_at[index]}});
    }
    const auto day_json = [](const Inspection::Day& day) {
        return Json{{"day", day.day.empty() ? Json() : Json(day.day)},
                    {"orders", day.orders},
                    {"service", write::tidy(day.service)},
                    {"demand", list_of(day.demand, [](double sum) { return write::tidy(sum); })}};
    };
    const bool has_depot = inspection.error.empty() && problem.depot < count_of(problem.locations);
    return write::laid_out({{"format", "evenroute-inspection"},
                            {"version", 1},
                            {"error", inspection.error.empty() ? Json() : Json(inspection.error)},
                            {"tables", list_of(inspection.tables, table_json)},
                            {"guesses", list_of(inspection.guesses,
                                                [](const Inspection::Guess& guess) {
                                                    return Json{{"text", guess.text}, {"option", guess.option}};
                                                })},
                            {"dimensions", problem.dimensions},
                            {"days", list_of(inspection.days, day_json)},
                            {"notes", inspection.notes},
                            {"warnings", inspection.warnings},
                            {"depot", has_depot ? Json(problem.locations[problem.depot].id) : Json()},
                            {"drivers", list_of(problem.roster, [](const Driver& driver) { return driver.id; })},
                            {"locations", places},
                            {"diagnostics", list_of(inspection.diagnostics, diagnostic_json)},
                            {"unplaced", unplaced},
                            {"calendar", write::calendar_json(problem.days)}});
}

}  // namespace evenroute
