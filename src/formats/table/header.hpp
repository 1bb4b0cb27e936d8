#pragma once

#include "base/basics.hpp"
#include "base/diagnostics.hpp"
#include "formats/table/findings.hpp"
#include "formats/table/roles.hpp"

namespace evenroute::read {

/// Those further right take a role only by their whole title.
inline constexpr int columns_searched = 500;

/// The header of a sheet, and which column takes which role.
class Header {
public:
    /// Titles above the header are skipped. Where there is no header, the columns' letters serve as titles.
    /// `key_column` is the `location`, where that is known from another table.
    Header(const Sheet& source, std::string_view table, const ReadOptions& options, int key_column = none);

    /// The role's column, or `none`.
    [[nodiscard]] int operator[](std::string_view role) const { return index_of(role_of_, role); }
    [[nodiscard]] bool has(std::string_view role) const { return contains(role_of_, role); }
    [[nodiscard]] int columns() const { return count_of(titles); }
    [[nodiscard]] bool is_free(int column) const {
        return !titles[column].text.empty() && role_of_[column].empty() && !contains(sheet.unused_columns, column);
    }
    [[nodiscard]] bool is_switched_off(std::string_view role) const;
    void assign(int column, std::string role) { role_of_[column] = std::move(role); }
    /// Leaves a column unused after all. The reason is told in place of any hint.
    void withdraw(int column, Severity severity, const std::string& reason);
    [[nodiscard]] const std::string& role_of(int column) const { return role_of_[column]; }
    [[nodiscard]] std::string_view table() const { return table_; }
    /// What --column says of a role in this table, or nothing.
    [[nodiscard]] std::string option_for(std::string_view role) const;
    /// The column that --column names for a role, or `none`.
    [[nodiscard]] int column_named_for(std::string_view role) const;
    /// The --column that would give the column that role, as it can be typed.
    [[nodiscard]] std::string option_to_name(std::string_view role, int column) const;
    /// The first with that header, or else with those letters. Else `none`.
    [[nodiscard]] int column_titled(std::string_view text, bool or_letters) const;
    /// Whether the column's values leave it possible that it has the role.
    [[nodiscard]] bool values_allow(const Role& role, int column) const;
    /// How many roles are taken.
    [[nodiscard]] int fit() const { return columns() - static_cast<int>(std::ranges::count(role_of_, "")); }

    /// Some different values, from the top of the column.
    [[nodiscard]] std::vector<Cell> samples(int column) const;
    /// Whether most of them are of the kind; see `is_among`.
    [[nodiscard]] bool holds(int column, std::string_view kind) const;
    /// The free columns that suit a role of another table, by title if any do, else by their words.
    [[nodiscard]] std::vector<int> columns_like(const Role& role, bool by_title) const;

    void require(std::string_view role) const;
    /// Says how the columns were understood, and warns of each that looks like a rule but is not used.
    void report(Findings& findings) const;

    const Sheet& sheet;
    int row = none;
    int first_row = 0;  ///< of the data
    std::vector<Title> titles;

private:
    void read_titles();
    void unwrap_titles();
    void drop_details();
    void assign_named();
    void assign_by_title(const Role& role);
    void assign_by_words();
    bool assign_as_repeat(int column, std::string_view role);
    // header_report.cpp
    void warn_if_like_a_rule(int column) const;
    [[nodiscard]] std::string second_place_doubt(int column) const;
    [[nodiscard]] bool holds_times_of_day(int column) const;
    [[nodiscard]] const Role* likely_role(int column) const;

    std::string_view table_;
    std::span<const Role> roles_;
    const ReadOptions& options_;
    std::vector<std::string> role_of_;
    std::vector<int> unsure_;
    std::map<int, std::pair<Severity, std::string>> withdrawn_;
};

}  // namespace evenroute::read
