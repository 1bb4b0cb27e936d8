// What the user is told of a header: the role of each column, and why one that looks like a rule has none.
#include <tuple>
#include "formats/input/source.hpp"
#include "formats/table/header.hpp"
#include "text/calendar.hpp"
#include "text/text.hpp"
#include "text/values.hpp"

namespace evenroute::read {

/// Such as 12:47, or 690 for its minutes: too long for a stop.
bool Header::holds_times_of_day(int column) const {
    constexpr double six_hours = 360;
    const bool is_in_seconds = titles[column].phrase.has("seconds");
    return std::ranges::all_of(samples(column), [&](Cell cell) {
        const std::optional<double> number = plain_number(cell.text);
        return number ? !is_in_seconds && *number >= six_hours : read_clock(cell.text) >= six_hours;
    });
}

/// For an unused column: a role that is still free, and that its title suggests and its values allow.
const Role* Header::likely_role(int column) const {
    const Title& title = titles[column];
    const auto is_open = [&](const Role& role) {
        return !role.is_missing && !has(role.name) && !is_switched_off(role.name) && holds(column, role.holds) &&
               values_allow(role, column);
    };
    const auto first = [&](const auto& suits) {
        const auto found = std::ranges::find_if(roles_, [&](const Role& role) { return suits(role) && is_open(role); });
        return found == roles_.end() ? nullptr : &*found;
    };
    const auto is_misspelt = [&](const Role& role) {
        std::vector<std::string_view> spellings{role.name};
        std::ranges::copy_if(role.titles, std::back_inserter(spellings),
                             [](std::string_view other) { return other.size() >= 7; });
        // A known word is no slip for another, and any two short ones are alike.
        const bool may_be_a_slip = title.key.size() > 2 && !title.phrase.has("record id");
        return may_be_a_slip && role.rank_of(title) == none && !near_match(title.key, spellings).empty();
    };
    const bool is_another_title =
        std::ranges::any_of(roles_, [&](const Role& role) { return role.rank_of(title) != none; });
    if (const Role* role = is_another_title ? nullptr : first(is_misspelt)) return role;
    if (std::ranges::all_of(samples(column), [](Cell cell) { return plain_number(cell.text) == 0; })) return nullptr;
    if (title.phrase.has("record break") && table_ != "roster") return nullptr;
    const auto is_hinted = [&](const Role& role) {
        return (role.hints & title.phrase.ideas).any() && (role.name != "service" || !holds_times_of_day(column));
    };
    if (const Role* role = first(is_hinted)) return role;
    if (table_ == "plan" || title.phrase.has("record break")) return nullptr;

    std::string_view name;
    if (holds(column, "clocks")) {
        name = title.phrase.has("end most") || (has("from") && !title.phrase.has("start least")) ? "to" : "from";
    } else if (holds(column, "ranges") && contains(samples(column).front().text, ':')) {
        name = table_ == "roster" ? "shift" : "window";
    } else if (title.phrase.ideas.none() && fit() <= 3) {
        name = "demand";
    }
    return first([&](const Role& role) { return role.name == name; });
}

/// For an unused latitude beside the one that is used, both things that it could be. Else nothing.
std::string Header::second_place_doubt(int column) const {
    const auto is_unused = [&](int other, const char* axis) {
        return other >= 0 && other < columns() && is_free(other) && titles[other].phrase.has(axis) &&
               holds(other, "degrees");
    };
    const int longitude = is_unused(column + 1, "longitude") ? column + 1 : column - 1;
    if (table_ != "orders" || !has("lat") || !has("lon") || has("pickup_lat") || !is_unused(column, "latitude") ||
        !is_unused(longitude, "longitude") || column_named_for("lat") != none)
        return "";
    const auto pair = [&](const std::string& prefix, int north, int east) {
        return option_to_name(prefix + "lat", north) + " " + option_to_name(prefix + "lon", east);
    };
    const std::string there = pair("", column, longitude);
    return fmt::format(
        "it is a second place. If orders are carried from the first to it, add {} {}; if they only go there, add {}",
        pair("pickup_", (*this)["lat"], (*this)["lon"]), there, there);
}

void Header::warn_if_like_a_rule(int column) const {
    const Title& title = titles[column];
    const auto say = [&](Severity severity, const std::string& rest, const std::string& option = "") {
        tell(options_, {.severity = severity,
                        .code = codes::unused_column,
                        .message = fmt::format("{}: column {} is ignored; {}", sheet.source, quote(title.text), rest),
                        .table = sheet.source,
                        .column = column_letters(column),
                        .option = option});
    };
    const auto suggest = [&](std::string_view role) {
        const std::string option = option_to_name(role, column);
        say(Severity::warning, fmt::format("did you mean '{}'? Rename it, or add {}", role, option), option);
    };
    if (const auto found = withdrawn_.find(column); found != withdrawn_.end())
        return say(found->second.first, found->second.second);
    if (const std::string doubt = second_place_doubt(column); !doubt.empty()) return say(Severity::warning, doubt);
    const auto is_titled_for = [&](const Role& role) { return role.rank_of(title) != none || role.fit_of(title); };
    if (std::ranges::any_of(roles_,
                            [&](const Role& role) { return is_switched_off(role.name) && is_titled_for(role); }))
        return;

    const bool has_values =
        !std::ranges::all_of(samples(column), [](Cell cell) { return plain_number(cell.text) == 0; });
    const bool is_load = title.phrase.has("weight volume demand")
                             ? holds(column, "numbers")
                             : contains(columns_like(roles_of("loads").front(), false), column);
    if (table_ == "orders" && is_load && has_values) {
        const std::string own = has("demand") ? squeeze(titles[(*this)["demand"]].text) + "=N," : "";
        return say(Severity::warning,
                   fmt::format("it looks like a load that nothing limits. To limit it, write --capacity {}{}=N", own,
                               squeeze(title.text)));
    }
    const Role* misfit = nullptr;
    for (const Role& role : roles_) {
        if (!has_values || !is_titled_for(role) || (!role.is_rule && role.rank_of(title) != 0)) continue;
        if (!holds(column, role.holds) || !values_allow(role, column)) {
            if (misfit == nullptr && !has(role.name)) misfit = &role;
        } else if (role.is_rule && has(role.name)) {
            return say(
                Severity::warning,
                fmt::format("{} is read as '{}'. To use this one, add {}", quote(titles[(*this)[role.name]].text),
                            role.name, option_to_name(role.name, column)),
                option_to_name(role.name, column));
        } else if (role.is_rule) {
            return suggest(role.name);
        }
    }
    if (const Role* role = likely_role(column)) return suggest(role->name);
    if (misfit != nullptr)
        return say(misfit->is_believed ? Severity::warning : Severity::note,
                   fmt::format("its values don't fit the role '{}'", misfit->name));
    for (const Role& role : roles_) {
        if (role.is_missing && has_values && (role.hints & title.phrase.ideas).any() && !title.phrase.has("record"))
            return say(Severity::warning, fmt::format("evenroute doesn't read {} from this table", role.name));
    }
}

void Header::report(Findings& findings) const {
    Inspection::Table& table = findings.table_of(sheet);
    table.kind = table_;
    table.header_row = row == none ? 0 : sheet.number(row);
    table.rows = sheet.rows() - first_row;
    for (const Role& role : roles_) {
        if (!role.is_missing) table.roles.emplace_back(role.name);
    }
    std::vector<std::string> used;
    std::vector<std::string> ignored;
    for (int column = 0; column < std::min(columns(), columns_searched); ++column) {
        const std::string& role = role_of_[column];
        const std::string& title = titles[column].text;
        if (title.empty()) continue;
        table.columns.push_back({column_letters(column), title, role});
        for (const Cell cell : samples(column)) {
            if (table.columns.back().samples.size() < 3) table.columns.back().samples.push_back(shown_text(cell));
        }
        (role.empty() ? ignored : used)
            .push_back(role.empty()                      ? quote(title)
                       : squeeze(role) == squeeze(title) ? role
                                                         : quote(title) + " as " + role);
        if (is_free(column)) warn_if_like_a_rule(column);
        if (contains(unsure_, column))
            findings.doubt(fmt::format("{}: column {} is read as '{}'", sheet.source, quote(title), role),
                           "--column " + role + "=none");
        const auto known = std::ranges::find(roles_, role, &Role::name);
        if (known != roles_.end() && known->is_rule && known->holds != "days" && holds(column, "") &&
            !holds(column, known->holds) && !holds(column, "numbers"))
            note(options_, "{}: to plan without column {}, add --column {}=none", sheet.source, quote(title), role);
    }
    const bool are_passed_on = table_ == "orders" && !ignored.empty() && options_.details.empty();
    const std::string listing =
        fmt::format("{}: {}columns {}{}{}{}", sheet.source, row == none ? "no header; " : "", fmt::join(used, ", "),
                    ignored.empty() ? "" : "; ignored ", fmt::join(ignored, ", "),
                    are_passed_on ? " in planning, and passed on to drivers" : "");
    tell(options_, {Severity::note, codes::columns, listing, sheet.source});
    if (first_row > row + 1) findings.leave_out(sheet, row + 1, "it belongs to the header");
    for (const std::string& doubt : sheet.doubts) warn(options_, "{}", doubt);
    if (sheet.hidden) warn(options_, "{} is hidden, and is read all the same", sheet.source);
    if (sheet.hidden_rows.empty()) return;
    warn(options_, "{}: {} hidden or filtered, from row {} on, and read all the same; delete what is not meant",
         sheet.source, counted(count_of(sheet.hidden_rows), "row") + (sheet.hidden_rows.size() == 1 ? " is" : " are"),
         sheet.hidden_rows.front());
}

}  // namespace evenroute::read
