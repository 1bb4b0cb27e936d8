#include "formats/sheet/sheet.hpp"

#include "base/limits.hpp"
#include "formats/input/json_node.hpp"
#include "formats/input/source.hpp"
#include "formats/sheet/package.hpp"
#include "text/calendar.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"
#include "text/values.hpp"

namespace evenroute::read {

void Sheet::count_cells(std::size_t more) {
    if ((cells_ += more) > limits::cells)
        refuse("{}: there are more cells than the limit of {}", source, limits::cells);
}

Sheet::Packed& Sheet::slot(Row& row, int column) {
    if (column >= limits::columns)
        refuse("{}, row {}: there are more columns than the limit of {}", source, row.number, limits::columns);
    if (column >= count_of(row.cells)) {
        count_cells(column + 1 - row.cells.size());
        row.cells.resize(column + 1);
    }
    return row.cells[column];
}

void Sheet::store(Row& row, int column, std::string_view text, Cell::Kind kind) {
    if (texts_.size() + text.size() > limits::unpacked_bytes || text.size() > limits::file_bytes) {
        refuse("{}: the text is larger than the limit of {} MB", source, limits::unpacked_bytes / limits::megabyte);
    }
    Packed& cell = slot(row, column);
    cell.offset = static_cast<std::uint32_t>(texts_.size());
    cell.size = text.size();
    cell.has_shown = 0;
    cell.kind = static_cast<std::uint32_t>(kind);
    texts_.append(text);
}

void Sheet::put(int number, int column, std::string_view text, Cell::Kind kind, std::string_view shown) {
    text = trim(text);
    if (text.empty()) return;
    if (rows_.empty() || rows_.back().number != number) {
        if (rows() > limits::rows) refuse("{}: there are more rows than the limit of {}", source, limits::rows);
        const std::size_t usual_width = rows_.empty() ? 0 : rows_.back().cells.size();
        rows_.push_back({number, {}});
        rows_.back().cells.reserve(std::min<std::size_t>(usual_width, 32));
    }
    if (is_ascii(text)) {
        store(rows_.back(), column, text, kind);
    } else {
        store(rows_.back(), column, composed(replace_all(text, "\u00a0", " ")), kind);
    }
    if (shown.empty() || shown == text || shown.size() > 127) return;
    rows_.back().cells[column].has_shown = 1;
    texts_.append(1, static_cast<char>(shown.size())).append(shown);
}

void Sheet::replace(int number, int column, std::string_view text, Cell::Kind kind) {
    const auto row = std::ranges::lower_bound(rows_, number, {}, &Row::number);
    if (row != rows_.end() && row->number == number) store(*row, column, text, kind);
}

void Sheet::retype(int number, int column, std::string_view text) {
    const int row = row_numbered(number);
    if (row == rows() || rows_[row].number != number) return;
    store(rows_[row], column, composed(trim(text)), Cell::Kind::text);
    rows_[row].cells[column].merged = 0;
}

void Sheet::remove_row(int number) {
    const int row = row_numbered(number);
    if (row < rows() && rows_[row].number == number) rows_.erase(rows_.begin() + row);
    std::erase(hidden_rows, number);
}

void Sheet::merge(const Range& range) {
    auto row = std::ranges::lower_bound(rows_, range.first_row, {}, &Row::number);
    if (row == rows_.end() || row->number != range.first_row || range.first_column >= count_of(row->cells)) return;
    Packed value = row->cells[range.first_column];
    for (; row != rows_.end() && row->number <= range.last_row; ++row, value.merged = 1) {
        // So that overlapping ranges can't make endless work, nor wide ones fill the memory.
        count_cells(range.last_column > range.first_column ? 8 : 1);
        slot(*row, range.first_column) = value;
        if (range.last_column > range.first_column)
            last_columns_[{row->number, range.first_column}] = range.last_column;
    }
}

void Sheet::hide_row(int number) {
    if (std::ranges::binary_search(rows_, number, {}, &Row::number) && count_of(hidden_rows) < rows())
        hidden_rows.push_back(number);
}

Cell Sheet::cell(int row, int column) const {
    if (column < 0 || column >= width(row)) return {};
    const Packed& cell = rows_[row].cells[column];
    const std::string_view rest = std::string_view(texts_).substr(cell.offset);
    return {rest.substr(0, cell.size), static_cast<Cell::Kind>(cell.kind), cell.merged != 0,
            cell.has_shown != 0 ? rest.substr(cell.size + 1, rest[cell.size]) : ""};
}

Cell Sheet::covering(int row, int column) const {
    auto before = last_columns_.upper_bound({number(row), column});
    const bool covered =
        before != last_columns_.begin() && (--before)->first.first == number(row) && before->second >= column;
    return cell(row, covered ? before->first.second : column);
}

bool is_workbook(std::string_view bytes) { return is_zip(bytes) || bytes.starts_with("\xD0\xCF\x11\xE0"); }

Book read_workbook(std::string_view bytes, const std::string& name) {
    Book book = !is_zip(bytes)                            ? read_xls(bytes, name)
                : Package(bytes, name).has("content.xml") ? read_ods(bytes, name)
                                                          : read_xlsx(bytes, name);
    std::erase_if(book, [](const Sheet& sheet) { return sheet.rows() == 0; });
    if (book.empty()) refuse("{}: the workbook is empty", name);
    return book;
}

Book read_text_book(std::string_view text, const std::string& name) {
    if (is_json(text)) return read_records(text, name);
    Book book;
    book.push_back(read_csv(text, name));
    return book;
}

Book read_book(std::string bytes, const std::string& name, const ReadOptions& options) {
    return is_workbook(bytes) ? read_workbook(bytes, name)
                              : read_text_book(decode_text(std::move(bytes), name, options), name);
}

Sheet& add_sheet(Book& book, const std::string& file, std::string_view name) {
    if (count_of(book) >= limits::sheets)
        refuse("{}: there are more sheets than the limit of {}", file, limits::sheets);
    book.emplace_back(fmt::format("{}, sheet {}", file, quote(name))).name = name;
    return book.back();
}

void put_iso(Sheet& sheet, int number, int column, std::string_view text) {
    const bool dated = text.size() >= 10 && text[4] == '-';
    const std::optional<int> date = dated ? read_day(text.substr(0, 10)).day_first : std::nullopt;
    std::string_view clock = text.substr(dated ? std::min<std::size_t>(11, text.size()) : 0);
    clock.remove_suffix(zone_of(text).size() <= clock.size() ? zone_of(text).size() : 0);
    const std::optional<double> minutes = clock.empty() ? 0 : read_duration(clock);
    // A time by itself stands on the day from which the spreadsheet counts.
    const bool day_zero =
        text.starts_with("1899-12-3") || text.starts_with("1900-01-0") || text.starts_with("1904-01-01");
    if (!minutes || (dated && !date && !day_zero)) return sheet.put(number, column, text);
    const double days = date && !day_zero ? *date + serial_of_1970 : 0;
    sheet.put(number, column, fmt::format("{}", days + *minutes / minutes_a_day), Cell::Kind::serial);
}

std::string shown_text(Cell cell) {
    if (!cell.shown.empty()) return std::string(cell.shown);
    // A spreadsheet shows 15 digits, and so hides the noise in a sum.
    if (cell.kind == Cell::Kind::number && cell.text.size() > 16 && contains(cell.text, '.'))
        return fmt::format("{:.15g}", plain_number(cell.text).value_or(0));
    const double days = cell.kind == Cell::Kind::serial ? plain_number(cell.text).value_or(-1) : -1;
    if (days < 0 || days > 100'000) return std::string(cell.text);
    const bool dated = days >= 100;
    const long seconds = std::lround((dated ? days - std::floor(days) : days) * minutes_a_day * 60);
    const std::string clock = fmt::format("{:02}:{:02}", seconds / 3600, seconds / 60 % 60) +
                              (seconds % 60 == 0 ? "" : fmt::format(":{:02}", seconds % 60));
    return !dated ? clock : iso_date(static_cast<int>(days) - serial_of_1970) + (seconds == 0 ? "" : " " + clock);
}

int column_of_letters(std::string_view letters) {
    const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
    if (letters.empty() || letters.size() > 3 || !std::ranges::all_of(letters, is_capital)) return none;
    int number = 0;
    for (const char letter : letters) number = 26 * number + (letter - 'A' + 1);
    return number - 1;
}

std::string column_letters(int column) {
    return (column >= 26 ? column_letters(column / 26 - 1) : "") + static_cast<char>('A' + column % 26);
}

}  // namespace evenroute::read
