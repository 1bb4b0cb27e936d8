#pragma once

#include <map>
#include <span>

#include "read/table/sheet.hpp"

namespace evenroute::read {

struct Role {
    std::string_view name;
    std::string_view synonyms;  ///< squeezed, with spaces between, the likeliest first
};

/// A column's title, as in "Service time (min)".
struct Title {
    std::string text;
    std::string key;   ///< squeezed, without the unit
    std::string unit;  ///< squeezed
};

Title title_of(Cell cell);

/// The header row of a sheet, and which column takes which role.
class Header {
public:
    /// Titles above the header are skipped.
    Header(const Sheet& sheet, std::span<const Role> roles, const ReadOptions& options);

    /// The role's column, or `none`.
    [[nodiscard]] int operator[](std::string_view role) const;
    [[nodiscard]] bool has(std::string_view role) const;
    [[nodiscard]] bool is_free(int column) const { return !titles[column].text.empty() && role_of_[column].empty(); }
    void assign(int column, std::string role) { role_of_[column] = std::move(role); }
    void require(std::string_view role) const;
    /// Says how the columns were understood, and warns of likely misspellings.
    void report() const;

    int row = 0;
    std::vector<Title> titles;

private:
    void assign_named();
    void assign_by_synonym(const Role& role);

    const Sheet& sheet_;
    std::span<const Role> roles_;
    const ReadOptions& options_;
    std::vector<std::string> role_of_;
};

using SheetNames = std::initializer_list<std::string_view>;
inline const SheetNames roster_sheets{"roster", "drivers"};
inline const SheetNames location_sheets{"locations", "customers", "places"};

/// The sheet with one of the names, or nothing.
const Sheet* sheet_named(const Book& book, SheetNames names);
/// That sheet, or else the one whose header fits the roles best.
const Sheet& choose_sheet(const Book& book, SheetNames names, std::span<const Role> roles);

}  // namespace evenroute::read
