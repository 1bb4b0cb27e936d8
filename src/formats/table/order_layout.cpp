#include "formats/table/order_layout.hpp"

#include <array>
#include <set>

#include "base/basics.hpp"
#include "formats/table/load_units.hpp"
#include "text/calendar.hpp"
#include "text/text.hpp"
#include "text/values.hpp"

namespace evenroute::read {
namespace {

/// Such as "kg" for "Weight (kg)", or nothing.
std::string_view unit_of_load(const std::string& title) {
    constexpr std::array<std::string_view, 9> units{"kg", "lb", "ton", "m3", "cbm", "cuft", "ft3", "litre", "liter"};
    const auto found = std::ranges::find_if(
        units, [&](std::string_view unit) { return squeeze(title).find(unit) != std::string::npos; });
    return found == units.end() ? ""
           : *found == "cbm"    ? "m3"
           : *found == "cuft"   ? "ft3"
           : *found == "liter"  ? "litre"
                                : *found;
}

class LayoutFinder {
public:
    LayoutFinder(Header& header, Findings& findings)
        : sheet_(header.sheet), header_(header), findings_(findings), options_(findings.options) {}

    OrderLayout find(std::vector<std::string>& dimensions) {
        day_column_ = header_["day"];
        if (!header_.has("day") && !header_.has("visits") && !header_.has("patterns") &&
            !header_.is_switched_off("day"))
            find_day_columns();
        find_pickup_columns(dimensions);
        find_load_columns(dimensions);
        return {day_columns_, load_columns_,           pickup_columns_,
                day_column_,  load_scales(dimensions), load_units(dimensions)};
    }

private:
    [[nodiscard]] std::optional<LoadUnit> unit_of(int column) const {
        const Title& title = header_.titles[column];
        return load_unit_in(title.unit.empty() ? title.text : title.unit);
    }

    [[nodiscard]] std::vector<double> load_scales(const std::vector<std::string>& dimensions) const {
        std::vector<double> scales(load_columns_.size(), 1);
        for (std::size_t i = 0; i < scales.size(); ++i) {
            const std::optional<LoadUnit> given = load_columns_[i] == none ? std::nullopt : unit_of(load_columns_[i]);
            const std::optional<LoadUnit> wanted = load_unit_in(dimensions[i]);
            if (!given || !wanted || given->kind != wanted->kind || given->name == wanted->name) continue;
            scales[i] = given->size / wanted->size;
            note(options_, "{}: column {} is converted from {} to {}", sheet_.source,
                 quote(header_.titles[load_columns_[i]].text), given->name, wanted->name);
        }
        return scales;
    }

    /// By the dimension's name, else by its column's title, else by the first cell that names one.
    [[nodiscard]] std::vector<std::optional<LoadUnit>> load_units(const std::vector<std::string>& dimensions) const {
        std::vector<std::optional<LoadUnit>> units(load_columns_.size());
        for (std::size_t i = 0; i < units.size(); ++i) {
            if (load_columns_[i] == none) continue;
            units[i] = load_unit_in(dimensions[i]) ? load_unit_in(dimensions[i]) : unit_of(load_columns_[i]);
            for (const Cell cell : header_.samples(load_columns_[i])) {
                const auto load = units[i] ? std::nullopt : load_with_unit(cell.text);
                if (!load) continue;
                units[i] = load->second;
                note(options_, "{}: loads and capacities are in {}, like {}", sheet_.source, load->second.name,
                     quote(cell.text));
            }
        }
        return units;
    }

    void find_day_columns() {
        const Calendar stated = Calendar::from_texts({}, "--days", options_);
        for (int column = 0; column < header_.columns() && header_.row != none; ++column) {
            const Title& title = header_.titles[column];
            // As in "Mon qty".
            const std::string first_word(split(title.text, " ").front());
            const bool has_suffix =
                read_day(first_word).weekday && std::ranges::none_of(title.text, is_digit) && first_word.size() > 2;
            const std::string text = has_suffix ? first_word : title.text;
            const DayText day = read_day(text);
            const bool numbered = plain_number(title.key.starts_with("day") ? title.key.substr(3) : text).has_value();
            if (header_.is_free(column) &&
                (day.weekday || day.is_date() || day.bad_date || numbered || stated.find(text) != none))
                day_columns_.emplace_back(column, text);
        }
        // Beside a demand, one column such as "SO" or "2026" is something else.
        if (day_columns_.size() == 1 && header_.has("demand")) day_columns_.clear();
        for (const auto& [column, text] : day_columns_) header_.assign(column, "a day");
        if (day_columns_.empty()) {
            find_hidden_days();
        } else {
            refuse_unknown_day_columns();
        }
    }

    /// None, one, or several. It looks all through the column, since a table may be sorted by it.
    [[nodiscard]] int count_days(int column) const {
        std::set<int> days;
        std::string_view last;
        for (int row = header_.first_row, misfits = 0;
             row < sheet_.rows() && (days.size() < 2 || row < header_.first_row + 200); ++row) {
            const Cell cell = sheet_.cell(row, column);
            if (cell.blank() || std::exchange(last, cell.text) == cell.text) continue;
            const std::optional<double> number = plain_number(cell.text);
            const DayText day =
                cell.kind == Cell::Kind::serial || !number || (is_unix_time(*number) && !header_.is_free(column))
                    ? read_day(cell.text)
                    : DayText{};
            if (day.is_date() || day.weekday) {
                days.insert(day.day_first.value_or(day.month_first.value_or(day.weekday.value_or(0))));
            } else if (++misfits > 2 * count_of(days) || misfits > 2) {
                return 0;
            }
        }
        return count_of(days);
    }

    /// Otherwise a week whose day column has an unknown title would be planned as one day.
    void find_hidden_days() {
        const int stamps = header_[header_.has("from") ? "from" : "to"];
        const int stamped_days = stamps == none ? 0 : count_days(stamps);
        if (stamped_days > 1) {
            day_column_ = stamps;
            return findings_.guess(fmt::format("{}: the dates in {} are the orders' days", sheet_.source,
                                               quote(header_.titles[stamps].text)),
                                   "--column day=none");
        }
        for (int column = 0; column < std::min(header_.columns(), 200); ++column) {
            if (!header_.is_free(column)) continue;
            const Title& title = header_.titles[column];
            const bool titled_so =
                !near_match(title.key, std::array<std::string_view, 4>{"day", "date", "visits", "patterns"}).empty() ||
                title.key.ends_with("day");
            if (count_days(column) < 2 && !(titled_so && header_.samples(column).size() > 1)) continue;
            refuse(
                "{}: there is no 'day' column, but {} seems to hold days; add {}, or --column day=none to plan all on "
                "one day",
                sheet_.source, quote(title.text), header_.option_to_name("day", column));
        }
        if (stamped_days == 1 && options_.days.empty())
            findings_.doubt(fmt::format("{}: the one date in {} is not taken as the name of the day", sheet_.source,
                                        quote(header_.titles[stamps].text)),
                            "--days DATE");
    }

    /// Otherwise a day whose title is misspelt would be dropped with all its orders.
    void refuse_unknown_day_columns() const {
        const int first = day_columns_.front().first;
        const int last = day_columns_.back().first;
        for (int column = std::max(0, first - 1); column <= std::min(last + 1, count_of(header_.titles) - 1);
             ++column) {
            const Title& title = header_.titles[column];
            if (!header_.is_free(column)) continue;
            const bool could_be_a_day = (column > first && column < last) || title.key.size() <= 2;
            const auto is_number = [](const Cell& cell) { return read_number(cell.text).any().has_value(); };
            if (misspelt_weekday(title.key).empty() &&
                !(could_be_a_day && std::ranges::any_of(header_.samples(column), is_number)))
                continue;
            refuse(
                "{}: column {} stands among the days, but is not a day that evenroute knows; rename it, or list the "
                "days with --days",
                sheet_.source, quote(title.text));
        }
    }

    /// By its name, or else as the only column for that kind of load.
    [[nodiscard]] int column_for_load(const std::string& dimension, bool is_only_one) const {
        if (const int named = header_.column_named_for(dimension); named != none) return named;
        if (is_only_one && header_.column_named_for("demand") != none) return header_.column_named_for("demand");
        const std::string wanted =
            squeeze(header_.option_for(dimension).empty() ? dimension : header_.option_for(dimension));
        for (int column = 0; column < header_.columns(); ++column) {
            const Title& title = header_.titles[column];
            const bool matches =
                title.key == wanted || title.unit == wanted || squeeze(title.text) == wanted ||
                contains(std::array{"demand" + wanted, "weight" + wanted, "volume" + wanted}, title.key);
            if (matches && (header_.is_free(column) || column == header_["demand"])) return column;
        }
        std::vector<int> loads = header_.columns_like(roles_of("loads").front(), false);
        if (header_.has("demand")) loads.push_back(header_["demand"]);
        const Ideas kinds = ideas_named("weight volume pieces");
        const std::optional<LoadUnit> unit = load_unit_in(dimension);
        const Ideas kind = unit ? ideas_named(unit->kind) : Phrase(dimension).ideas & kinds;
        const bool has_choice = !is_only_one || loads.size() > 1;
        std::erase_if(loads, [&](int column) {
            const std::optional<LoadUnit> own_unit = unit_of(column);
            const Ideas own = own_unit ? ideas_named(own_unit->kind) : header_.titles[column].phrase.ideas & kinds;
            // A unit in the midst of a title is not converted.
            const std::string_view inner = unit_of_load(header_.titles[column].text);
            if (!(unit && own_unit) && !inner.empty() && !unit_of_load(dimension).empty() &&
                inner != unit_of_load(dimension))
                return true;
            return (own & kind).none() && (has_choice || own.any()) && (own.any() || kind != ideas_named("pieces"));
        });
        if (loads.size() > 1 && unit)
            std::erase_if(loads, [&](int column) { return unit_of(column).value_or(*unit).name != unit->name; });
        return loads.size() == 1 ? loads.front() : none;
    }

    /// "pickup" for the only load, or "pickup_kg" for one of several.
    void find_pickup_columns(std::vector<std::string>& dimensions) {
        if (dimensions.empty() && header_.has("pickup")) dimensions = {"demand"};
        for (const std::string& dimension : dimensions) {
            int found = dimensions.size() == 1 ? header_["pickup"] : none;
            for (int column = 0; column < header_.columns() && found == none; ++column) {
                const std::string title = squeeze(header_.titles[column].text);
                const bool is_open = header_.is_free(column) || column == header_["pickup"];
                if (is_open && (title == "pickup" + squeeze(dimension) || title == squeeze(dimension) + "pickup"))
                    found = column;
            }
            if (found != none && dimensions.size() > 1) header_.assign(found, "pickup_" + dimension);
            pickup_columns_.push_back(found);
        }
        if (dimensions.size() > 1 && header_.has("pickup"))
            refuse("{}: column {} doesn't say which load it is; name it like pickup_{}", sheet_.source,
                   quote(header_.titles[header_["pickup"]].text), dimensions.front());
        if (std::ranges::count(pickup_columns_, none) == count_of(pickup_columns_)) pickup_columns_.clear();
    }

    [[nodiscard]] bool may_lack(const std::string& load) const {
        return header_.is_switched_off(load) || !pickup_columns_.empty();
    }

    /// A roster's capacity may serve other weeks. Where every column has its role, none can be the load.
    bool warn_if_without_loads() {
        if (header_.has("demand") || !options_.capacity.empty()) return false;
        for (int column = 0; column < header_.columns(); ++column) {
            if (header_.is_free(column)) return false;
        }
        warn(options_, "{}: the orders have no loads, so the drivers' capacity limits nothing", sheet_.source);
        return true;
    }

    void find_only_load(bool is_limited) {
        std::vector<int> loads = header_.columns_like(roles_of("loads").front(), true);
        if (loads.size() != 1) loads = header_.columns_like(roles_of("loads").front(), false);
        const bool has_titled_load = !loads.empty();
        for (int column = 0; column < header_.columns() && is_limited && !has_titled_load; ++column) {
            if (header_.is_free(column) && header_.titles[column].phrase.has("weight volume") &&
                header_.holds(column, "loads"))
                loads.push_back(column);
        }
        if (loads.size() == 1) header_.assign(loads.front(), "demand");
        if (loads.size() == 1 && lower(header_.titles[loads.front()].text).find("amount") != std::string::npos &&
            !header_.titles[loads.front()].phrase.has("weight volume pieces demand"))
            findings_.doubt(fmt::format("{}: {} is read as a load, though it could be money", sheet_.source,
                                        quote(header_.titles[loads.front()].text)),
                            "--column demand=none");
        if (loads.size() < 2 || !is_limited) return;
        const std::string& first = header_.titles[loads[0]].text;
        const std::string& second = header_.titles[loads[1]].text;
        refuse("{}: the capacity could limit {} or {}; choose with {}, or write --capacity {}=N,{}=N", sheet_.source,
               quote(first), quote(second), header_.option_to_name("demand", loads[0]), squeeze(first),
               squeeze(second));
    }

    void find_load_columns(std::vector<std::string>& dimensions) {
        if (!day_columns_.empty()) {
            if (dimensions.size() > 1)
                refuse("{}: with a column a day there is one demand, but the capacity has {} dimensions", sheet_.source,
                       dimensions.size());
            if (dimensions.empty()) dimensions = {"demand"};
            return;
        }
        if (dimensions.empty() || dimensions == std::vector<std::string>{"demand"}) {
            if (!header_.has("demand") && !header_.is_switched_off("demand")) find_only_load(!dimensions.empty());
            if (!dimensions.empty() && !may_lack("demand") && !warn_if_without_loads()) header_.require("demand");
            if (header_.has("demand")) dimensions = {"demand"};
            load_columns_.assign(dimensions.size(), header_["demand"]);
            return;
        }
        for (const std::string& dimension : dimensions) {
            const bool is_off = header_.is_switched_off(dimension);
            load_columns_.push_back(is_off ? none : column_for_load(dimension, dimensions.size() == 1));
            if (load_columns_.back() == none && !may_lack(dimension)) header_.require(dimension);
            if (load_columns_.back() != none) header_.assign(load_columns_.back(), dimension);
        }
        // A load with no capacity gets its warning as any unused column does.
        if (header_.has("demand") && !contains(load_columns_, header_["demand"])) header_.assign(header_["demand"], "");
    }

    const Sheet& sheet_;
    Header& header_;
    Findings& findings_;
    const ReadOptions& options_;
    std::vector<std::pair<int, std::string>> day_columns_;
    std::vector<int> load_columns_;
    std::vector<int> pickup_columns_;
    int day_column_ = none;
};

}  // namespace

OrderLayout find_layout(Header& header, std::vector<std::string>& dimensions, Findings& findings) {
    return LayoutFinder(header, findings).find(dimensions);
}

}  // namespace evenroute::read
