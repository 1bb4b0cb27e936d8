#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <algorithm>
#include "evenroute/read.hpp"

namespace evenroute::read {

struct Cell {
    /// A workbook says what a cell holds. In a text file everything is text.
    enum class Kind : std::uint8_t {
        text,
        number,  ///< in the C locale
        serial,  ///< a number shown as a date or a time: days since 30 December 1899
        error,
    };

    std::string_view text;
    Kind kind = Kind::text;
    bool merged = false;     ///< it only repeats the cell above
    std::string_view shown;  ///< of a number whose format shows it otherwise, as 01067

    [[nodiscard]] bool blank() const { return text.empty(); }
};

/// Rows as the user sees them, and columns from 0.
struct Range {
    int first_row;
    int last_row;
    int first_column;
    int last_column;
};

/// The cells of one file or worksheet, trimmed and composed, with no empty rows.
class Sheet {
public:
    explicit Sheet(std::string where) : source(std::move(where)) {}

    /// `number` is the row as the user sees it. Cells come row by row.
    void put(int number, int column, std::string_view text, Cell::Kind kind = Cell::Kind::text,
             std::string_view shown = {});
    /// For a cell whose row is already there.
    void replace(int number, int column, std::string_view text, Cell::Kind kind);
    /// The same, for text as a user types it.
    void retype(int number, int column, std::string_view text);
    void remove_row(int number);
    /// Every row of the range gets the value of its first.
    void merge(const Range& range);
    /// Call it after the row's cells are put.
    void hide_row(int number);

    [[nodiscard]] int rows() const { return static_cast<int>(rows_.size()); }
    [[nodiscard]] int number(int row) const { return rows_[row].number; }
    /// The first from that number on.
    [[nodiscard]] int row_numbered(int number) const {
        return static_cast<int>(std::ranges::lower_bound(rows_, number, {}, &Row::number) - rows_.begin());
    }
    [[nodiscard]] int width(int row) const { return static_cast<int>(rows_[row].cells.size()); }
    [[nodiscard]] Cell cell(int row, int column) const;
    /// The same, or the cell to its left that is merged across it.
    [[nodiscard]] Cell covering(int row, int column) const;

    std::string source;  ///< the file, and the sheet in it
    std::string name;
    char separator = 0;  ///< 0 in a workbook
    bool hidden = false;
    std::vector<int> hidden_rows;
    std::vector<int> unused_columns;  ///< the user has said that these have no role
    std::vector<std::string> doubts;  ///< to warn of, if the sheet is used

private:
    struct Packed {
        std::uint32_t offset = 0;
        std::uint32_t size : 28 = 0;
        std::uint32_t has_shown : 1 = 0;  ///< it follows the text, after a byte for its length
        std::uint32_t merged : 1 = 0;
        std::uint32_t kind : 2 = 0;
    };
    struct Row {
        int number;
        std::vector<Packed> cells;
    };

    Packed& slot(Row& row, int column);
    void store(Row& row, int column, std::string_view text, Cell::Kind kind);
    void count_cells(std::size_t more);

    std::string texts_;
    std::vector<Row> rows_;
    std::map<std::pair<int, int>, int> last_columns_;  ///< of the cells merged across, by row and column
    std::size_t cells_ = 0;
};

using Book = std::vector<Sheet>;

/// The text of such a cell, which is an error.
inline constexpr std::string_view never_calculated = "a formula that was never calculated";

char find_separator(std::string_view text);
Sheet read_csv(std::string_view text, const std::string& name);
Book read_xlsx(std::string_view bytes, const std::string& name);
Book read_ods(std::string_view bytes, const std::string& name);
Book read_xls(std::string_view bytes, const std::string& name);
/// Lists of objects in JSON, or the points of GeoJSON.
Book read_records(std::string_view text, const std::string& name);

bool is_workbook(std::string_view bytes);
Book read_workbook(std::string_view bytes, const std::string& name);
Book read_text_book(std::string_view text, const std::string& name);
/// Any of them, by content.
Book read_book(std::string bytes, const std::string& name, const ReadOptions& options);

/// A new sheet at the end of a workbook.
Sheet& add_sheet(Book& book, const std::string& file, std::string_view name);
/// As a serial, for a date, a time of day or a duration in ISO 8601. Else as text.
void put_iso(Sheet& sheet, int number, int column, std::string_view text);

/// As the sheet shows it, but with a date or a time in ISO 8601.
std::string shown_text(Cell cell);
/// The column for letters in capitals, or `none`.
int column_of_letters(std::string_view letters);
/// "A", "B", ... "AA".
std::string column_letters(int column);

}  // namespace evenroute::read
