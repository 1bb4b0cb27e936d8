#include <array>
#include <set>

#include "read/source.hpp"
#include "read/table/tables.hpp"
#include "read/text.hpp"
#include "read/values.hpp"

namespace evenroute::read {
namespace {

constexpr std::array order_roles{
    Role{"day", "deliverydate deliveryday visitdate servicedate routedate routeday date weekday datum tag jour fecha"},
    Role{"customer",
         "customerid customerno customernumber customercode client clientid customername clientname kunde cliente shop "
         "store name stop id"},
    Role{"location", "locationid locationkey site place"},
    latitude_role,
    longitude_role,
    coordinates_role,
    x_role,
    y_role,
    Role{"demand", "quantity qty load units menge"},
    Role{"service", "servicetime serviceduration duration stoptime unloadtime unloadingtime dwelltime dwell"},
    Role{"from",
         "windowstart windowopen timewindowstart twstart timefrom windowfrom earliest earliesttime open opens opening "
         "readytime ready start starttime von"},
    Role{"to",
         "windowend windowclose timewindowend twend timeto windowto latest latesttime close closes closing duetime due "
         "until end endtime bis"},
    Role{"from2", "windowstart2 open2 opens2"},
    Role{"to2", "windowend2 close2 closes2"},
    Role{"window", "windows timewindow timewindows deliverywindow opening openinghours"},
    Role{"skills", "skill requiredskills requires needs"},
    Role{"drivers", "alloweddrivers onlydrivers allowed"},
    Role{"not_drivers", "notdriver banneddrivers excludeddrivers banned excluded"},
    Role{"priority", "prio"},
    Role{"visits", "frequency visitsperweek visitsperperiod"},
    Role{"patterns", "pattern daypatterns alloweddays"},
};

/// Titles that name a load, and so can stand in for "demand" where there is just one of them.
constexpr std::array<std::string_view, 12> load_titles{"weight", "kg",    "lbs",    "volume",  "m3",       "pallets",
                                                       "boxes",  "cases", "crates", "parcels", "packages", "litres"};

const Sheet& orders_sheet(const Book& book, const ReadOptions& options) {
    if (options.sheet.empty()) return choose_sheet(book, {"orders", "order", "deliveries"}, order_roles);
    const Sheet* sheet = sheet_named(book, {squeeze(options.sheet)});
    if (sheet == nullptr) refuse("--sheet: there is no sheet {} with anything in it", quote(options.sheet));
    return *sheet;
}

class OrdersReader {
public:
    OrdersReader(const Sheet& sheet, Reading& reading)
        : sheet_(sheet),
          reading_(reading),
          problem_(reading.problem),
          options_(reading.options),
          header_(sheet, order_roles, options_),
          fields_(sheet, header_.row, reading.faults, options_),
          rows_(fields_.rows()),
          calendar_({}, options_) {}

    Calendar read() {
        if (!header_.has("customer") && header_.has("location")) header_.assign(header_["location"], "customer");
        header_.require("customer");
        if (!header_.has("day") && !header_.has("visits") && !header_.has("patterns")) find_day_columns();
        find_load_columns();
        header_.report();
        reading_.places.expect_points_from(header_, sheet_.source);
        calendar_ = Calendar::from_texts(day_texts(), sheet_.source, options_);
        problem_.days = calendar_.labels;
        std::set<int> seen;
        for (const auto& [column, text] : day_columns_) {
            const int day = day_named(text, header_.row, column);
            if (!seen.insert(day).second && days_.at(text) != none)
                fields_.fault(header_.row, column, "this day has two columns; for several weeks, use dates");
        }
        for (const int row : rows_) read_row(row);
        if (rows_.empty()) reading_.faults.add(sheet_.source + ": there are no orders below the header");
        return calendar_;
    }

private:
    void find_day_columns() {
        const Calendar stated = Calendar::from_texts({}, "--days", options_);
        for (int column = 0; column < count_of(header_.titles); ++column) {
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
        day_columns_.empty() ? refuse_hidden_days() : refuse_unknown_day_columns();
    }

    [[nodiscard]] std::vector<Cell> first_values(int column) const {
        std::vector<Cell> cells;
        for (auto row = rows_.begin(); row != rows_.end() && cells.size() < 200; ++row) {
            const Cell cell = sheet_.cell(*row, column);
            if (!cell.blank() && std::ranges::find(cells, cell.text, &Cell::text) == cells.end()) cells.push_back(cell);
        }
        return cells;
    }

    /// Otherwise a week whose day column has an unknown title would be planned as one day.
    void refuse_hidden_days() const {
        for (int column = 0; column < std::min(count_of(header_.titles), 200); ++column) {
            if (!header_.is_free(column) && column != header_["from"]) continue;
            const Title& title = header_.titles[column];
            const std::vector<Cell> cells = first_values(column);
            std::set<std::optional<int>> days;
            for (const Cell& cell : cells) {
                const DayText day =
                    cell.kind == Cell::Kind::serial || !plain_number(cell.text) ? read_day(cell.text) : DayText{};
                days.insert(day.is_date() ? std::max(day.day_first, day.month_first) : day.weekday);
            }
            const bool holds_days = days.size() > 1 && !days.contains(std::nullopt);
            const bool titled_so =
                !near_match(title.key, std::array<std::string_view, 4>{"day", "date", "visits", "patterns"}).empty() ||
                title.key.ends_with("day");
            if (!holds_days && !(titled_so && cells.size() > 1)) continue;
            refuse("{}: there is no 'day' column, but {} seems to hold days; add a 'day' column, or --column day={}",
                   sheet_.source, quote(title.text), quote(title.text));
        }
    }

    /// Otherwise a day whose title is misspelt would be dropped with all its orders.
    void refuse_unknown_day_columns() const {
        const int first = day_columns_.front().first;
        const int last = day_columns_.back().first;
        constexpr std::array<std::string_view, 7> weekdays{"monday", "tuesday",  "wednesday", "thursday",
                                                           "friday", "saturday", "sunday"};
        for (int column = std::max(0, first - 1); column <= std::min(last + 1, count_of(header_.titles) - 1);
             ++column) {
            const Title& title = header_.titles[column];
            const bool like_a_day =
                (column > first && column < last) || title.key.size() <= 2 || !near_match(title.key, weekdays).empty();
            if (!header_.is_free(column) || !like_a_day) continue;
            if (std::ranges::none_of(first_values(column),
                                     [](const Cell& cell) { return read_number(cell.text).any().has_value(); }))
                continue;
            refuse(
                "{}: column {} stands among the days, but is not a day that evenroute knows; rename it, or list the "
                "days with --days",
                sheet_.source, quote(title.text));
        }
    }

    /// A day's cell holds the demand, or beside a demand column a mark such as x.
    double demand_on(int row, int column) {
        if (sheet_.cell(row, column).text == "-") return 0;
        if (!header_.has("demand")) return fields_.amount(row, column).value_or(0);
        return fields_.yes_no(row, column).value_or(false) ? fields_.amount(row, header_["demand"]).value_or(0) : 0;
    }

    [[nodiscard]] int column_for_load(const std::string& dimension) const {
        const auto named = options_.columns.find(dimension);
        const std::string wanted = squeeze(named == options_.columns.end() ? dimension : named->second);
        for (int column = 0; column < count_of(header_.titles); ++column) {
            const Title& title = header_.titles[column];
            const bool matches =
                title.key == wanted || title.unit == wanted || squeeze(title.text) == wanted ||
                contains(std::array{"demand" + wanted, "weight" + wanted, "volume" + wanted}, title.key);
            if (matches && (header_.is_free(column) || column == header_["demand"])) return column;
        }
        return none;
    }

    void find_load_columns() {
        std::vector<std::string>& dimensions = problem_.dimensions;
        if (!day_columns_.empty()) {
            if (dimensions.size() > 1)
                refuse("{}: with a column a day there is one demand, but the capacity has {} dimensions", sheet_.source,
                       dimensions.size());
            if (dimensions.empty()) dimensions = {"demand"};
            return;
        }
        if (dimensions.empty() || dimensions == std::vector<std::string>{"demand"}) {
            std::vector<int> candidates;
            for (int column = 0; column < count_of(header_.titles) && !header_.has("demand"); ++column) {
                const Title& title = header_.titles[column];
                if (header_.is_free(column) && (contains(load_titles, title.key) || title.key == "weightkg"))
                    candidates.push_back(column);
            }
            if (candidates.size() == 1) header_.assign(candidates.front(), "demand");
            if (!dimensions.empty()) header_.require("demand");
            if (header_.has("demand")) dimensions = {"demand"};
            load_columns_.assign(dimensions.size(), header_["demand"]);
            return;
        }
        for (const std::string& dimension : dimensions) {
            load_columns_.push_back(column_for_load(dimension));
            if (load_columns_.back() == none) header_.require(dimension);
            if (load_columns_.back() != none) header_.assign(load_columns_.back(), dimension);
        }
    }

    [[nodiscard]] std::vector<std::string> day_texts() const {
        std::vector<std::string> texts;
        std::set<std::string, std::less<>> seen;
        const auto add = [&](std::string_view text) {
            if (!text.empty() && !seen.contains(text)) texts.push_back(*seen.emplace(text).first);
        };
        for (const auto& [column, text] : day_columns_) add(text);
        for (const int row : rows_) {
            const std::string_view day = sheet_.cell(row, header_["day"]).text;
            for (const std::string_view choice : split(day, "|")) add(choice);
            for (const std::string& pattern : split_list(sheet_.cell(row, header_["patterns"]).text)) {
                for (const std::string_view text : split(pattern, "+")) add(text);
            }
        }
        if (texts.empty() && options_.days.empty()) {
            if (header_.has("visits"))
                refuse("{}: orders with 'visits' don't say which days there are; add --days, such as --days Mon-Fri",
                       sheet_.source);
            add("1");
        }
        return texts;
    }

    int day_named(std::string_view text, int row, int column) {
        auto known = days_.find(text);
        if (known == days_.end()) known = days_.emplace(text, calendar_.find(text)).first;
        if (known->second == none) {
            const bool has_period = !options_.days.empty() && !read_day(text).bad_date;
            fields_.fault(row, column,
                          quote(text) + (has_period ? " is not one of --days"
                                                    : " is not one day like the others; a date needs its year, and "
                                                      "several days go in 'patterns'"));
        }
        return std::max(0, known->second);
    }

    void read_days(Order& order, int row) {
        const int visits = fields_.whole(row, header_["visits"]).value_or(0);
        const int days = count_of(problem_.days);
        const std::string day = fields_.text(row, header_["day"]);
        const int column = header_[day.empty() ? "patterns" : "day"];
        if (!day.empty() && (visits > 1 || !fields_.blank(row, header_["patterns"])))
            fields_.fault(row, column, "give a day, or else visits or patterns");
        if (!day.empty() && day.find('|') == std::string::npos) {
            order.day = day_named(day, row, column);
        } else if (!fields_.blank(row, column)) {
            for (const std::string& pattern : fields_.list(row, column)) {
                std::vector<int>& chosen = order.patterns.emplace_back();
                for (const std::string_view text : split(pattern, "+")) chosen.push_back(day_named(text, row, column));
                if (visits > 0 && count_of(chosen) != visits)
                    fields_.fault(row, column,
                                  fmt::format("{} doesn't have {}", quote(pattern), counted(visits, "visit")));
            }
        } else if (visits >= 1 && visits <= days) {
            order.patterns = even_patterns(visits, days);
        } else if (!fields_.blank(row, header_["visits"])) {
            fields_.fault(row, header_["visits"], fmt::format("expected from 1 to {} visits", days));
        } else if (header_.has("day") || header_.has("visits") || header_.has("patterns") || days > 1) {
            fields_.fault(row, header_["day"], "the order has no day");
        }
    }

    [[nodiscard]] bool is_just_the_depot(const std::string& key, int row) const {
        const auto nothing = [&](int column) {
            return fields_.blank(row, column) || sheet_.cell(row, column).text == "0";
        };
        const bool is_depot = options_.depot.empty() ? lower(key) == "depot" : lower(key) == lower(options_.depot);
        return is_depot && std::ranges::all_of(load_columns_, nothing) &&
               (!load_columns_.empty() || fields_.blank(row, header_["day"])) &&
               std::ranges::all_of(day_columns_, [&](const auto& day) { return nothing(day.first); });
    }

    void read_row(int row) {
        Order order{.customer = fields_.text(row, header_["customer"])};
        if (order.customer.empty()) return fields_.fault(row, header_["customer"], "the order has no customer");
        const std::string key =
            fields_.blank(row, header_["location"]) ? order.customer : fields_.text(row, header_["location"]);
        const std::optional<Point> point = reading_.places.point_in(fields_, row);
        if (is_just_the_depot(order.customer, row)) return reading_.places.list(key, point, fields_.place(row));
        order.location = reading_.places.use(key, point, fields_.place(row));
        const auto [first_row, first_location] =
            first_seen_.try_emplace(order.customer, row, order.location).first->second;
        if (first_location != order.location) {
            fields_.fault(
                row, header_["location"],
                fmt::format("{} is at a different place than in {}", quote(order.customer), fields_.place(first_row)));
        }
        order.service = fields_.duration(row, header_["service"]);
        if (const double service = order.service.value_or(0); service > 0 && (service < 0.05 || service > 600)) {
            fields_.doubt(row, header_["service"],
                          fmt::format("it is read as {} minutes; write it like 15m", figure(service, 4)));
        }
        order.windows = fields_.windows(row, header_["from"], header_["to"], header_["window"]);
        std::ranges::copy(fields_.windows(row, header_["from2"], header_["to2"]), std::back_inserter(order.windows));
        for (const std::string& skill : fields_.list(row, header_["skills"])) order.skills.push_back(lower(skill));
        order.drivers = fields_.list(row, header_["drivers"]);
        order.not_drivers = fields_.list(row, header_["not_drivers"]);
        order.priority = fields_.whole(row, header_["priority"]).value_or(0);
        for (const auto& [column, text] : day_columns_) {
            const double demand = demand_on(row, column);
            order.demand = {demand};
            order.day = std::max(0, days_.at(text));
            if (demand > 0) problem_.orders.push_back(order);
            if (count_of(problem_.orders) > limits::rows)
                refuse("{}: there are more orders than the limit of {}", sheet_.source, limits::rows);
        }
        if (!day_columns_.empty()) return;
        for (const int column : load_columns_) order.demand.push_back(fields_.amount(row, column).value_or(0));
        read_days(order, row);
        for (const std::vector<int>& pattern : order.patterns) pattern_days_ += pattern.size();
        if (pattern_days_ > limits::cells)
            refuse("{}: the orders have more choices of days than the limit", sheet_.source);
        problem_.orders.push_back(std::move(order));
    }

    const Sheet& sheet_;
    Reading& reading_;
    Problem& problem_;
    const ReadOptions& options_;
    Header header_;
    Fields fields_;
    std::vector<int> rows_;
    Calendar calendar_;
    std::vector<std::pair<int, std::string>> day_columns_;
    std::vector<int> load_columns_;
    std::map<std::string, int, std::less<>> days_;
    std::unordered_map<std::string, std::pair<int, int>> first_seen_;
    std::size_t pattern_days_ = 0;
};

}  // namespace

Calendar read_orders(const Book& book, Reading& reading) {
    const Sheet& sheet = orders_sheet(book, reading.options);
    for (const Sheet& other : book) {
        const bool has_use =
            contains(std::array<std::string_view, 5>{"roster", "drivers", "locations", "customers", "places"},
                     squeeze(other.name));
        if (&other != &sheet && !has_use && !other.hidden && reading.options.sheet.empty())
            warn(reading.options, "{} is not read; the orders are those of sheet {}", other.source, quote(sheet.name));
    }
    return OrdersReader(sheet, reading).read();
}

}  // namespace evenroute::read
