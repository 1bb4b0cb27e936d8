#include "formats/sheet/corrections.hpp"

#include "formats/input/json_node.hpp"
#include "formats/input/source.hpp"

namespace evenroute::read {
namespace {

int column_in(const JsonNode& node) {
    const int column = column_of_letters(node.text());
    if (column == none) node.fail("expected the letters of a column");
    return column;
}

}  // namespace

std::shared_ptr<const Corrections> read_corrections(const std::filesystem::path& file) {
    const std::string name = file.string();
    const nlohmann::json document = parse_json(load_bytes(file), name);
    const JsonNode root(document, name);
    root.allow_keys({"cells", "rows", "columns", "pins"});
    const JsonNode cells = root["cells"];
    const JsonNode rows = root["rows"];
    const JsonNode columns = root["columns"];
    const JsonNode pins = root["pins"];
    auto corrections = std::make_shared<Corrections>();
    const auto table_of = [&](const JsonNode& node) -> auto& { return corrections->tables[node["table"].text()]; };
    for (const JsonNode& cell : cells.items())
        table_of(cell).cells.push_back({cell["row"].whole(), column_in(cell["column"]), cell["text"].text()});
    for (const JsonNode& row : rows.items()) table_of(row).rows_left_out.push_back(row["row"].whole());
    for (const JsonNode& column : columns.items())
        table_of(column).unused_columns.push_back(column_in(column["column"]));
    for (const JsonNode& pin : pins.items())
        corrections->pins[pin["place"].text()] = {pin["x"].number(), pin["y"].number()};
    return corrections;
}

Book corrected(Book book, const ReadOptions& options) {
    if (!options.corrections) return book;
    for (Sheet& sheet : book) {
        const auto found = options.corrections->tables.find(sheet.source);
        if (found == options.corrections->tables.end()) continue;
        const Corrections::Table& table = found->second;
        for (const Corrections::Cell& cell : table.cells) sheet.retype(cell.row, cell.column, cell.text);
        for (const int number : table.rows_left_out) sheet.remove_row(number);
        sheet.unused_columns = table.unused_columns;
        if (sheet.rows() == 0) refuse("{}: every row is left out", sheet.source);
    }
    return book;
}

}  // namespace evenroute::read
