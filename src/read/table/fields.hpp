#pragma once

#include <map>
#include <optional>

#include "read/table/faults.hpp"
#include "read/table/header.hpp"

namespace evenroute::read {

/// The cells below a header, as typed values. A blank gives nothing. A bad value gives nothing, and a fault.
/// A column of `none` reads as blank.
class Fields {
public:
    Fields(const Sheet& sheet, int header_row, Faults& faults, const ReadOptions& options);

    /// The rows that hold data: not the header again, as on each page of a printout, and not too wide for it.
    [[nodiscard]] std::vector<int> rows() const;
    [[nodiscard]] bool blank(int row, int column) const { return sheet_.cell(row, column).blank(); }
    [[nodiscard]] std::string place(int row) const {
        return fmt::format("{}, row {}", sheet_.source, sheet_.number(row));
    }
    void fault(int row, int column, std::string_view cause) const;
    /// A warning, given once for each column.
    void doubt(int row, int column, std::string_view cause);

    [[nodiscard]] std::string text(int row, int column) const;
    [[nodiscard]] std::vector<std::string> list(int row, int column) const;
    std::optional<double> number(int row, int column);
    std::optional<double> amount(int row, int column);
    std::optional<int> whole(int row, int column);
    /// In minutes, or in the unit that the column's title gives.
    std::optional<double> duration(int row, int column, bool may_be_negative = false);
    [[nodiscard]] std::optional<double> degrees(int row, int column, double limit) const;
    [[nodiscard]] std::optional<bool> yes_no(int row, int column) const;
    /// From a pair of columns, each of which may hold a list, and from one with ranges such as 8:00-12:00.
    std::vector<Window> windows(int row, int from_column, int to_column, int range_column = none);

private:
    enum class Mark { unknown, point, comma };

    [[nodiscard]] Cell usable(int row, int column) const;
    [[nodiscard]] const Title& title(int column) const;
    std::optional<double> number_in(std::string_view text, int row, int column);
    Mark mark_shown_in(int column);
    Mark decimal_mark(int column, std::string_view text);
    std::vector<std::optional<double>> times(int row, int column);
    [[nodiscard]] std::optional<double> time_of_day(Cell cell, int column) const;

    const Sheet& sheet_;
    int header_row_;
    Faults& faults_;
    const ReadOptions& options_;
    std::vector<int> doubted_;
    std::vector<Title> titles_;
    Mark stated_mark_ = Mark::unknown;
    std::map<int, Mark> shown_marks_;
};

}  // namespace evenroute::read
