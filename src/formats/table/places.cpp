#include "formats/table/places.hpp"

#include <cmath>

#include "formats/input/addresses.hpp"
#include "formats/input/source.hpp"
#include "formats/sheet/corrections.hpp"
#include "formats/table/detail_columns.hpp"
#include "text/text.hpp"
#include "text/values.hpp"
#include "travel/travel_times.hpp"

namespace evenroute::read {
namespace {

double quantile(std::vector<double> values, double fraction) {
    const auto at = values.begin() + static_cast<long>(fraction * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), at, values.end());
    return *at;
}

}  // namespace

void Places::adopt() {
    for (int index = 0; index < count_of(problem_.locations); ++index) {
        const Location& location = problem_.locations[index];
        known_.insert_or_assign(location.id, Known{location.point, Origin("the problem"), index, index});
    }
}

void Places::expect(const PointColumns& columns, const std::string& source) {
    if (!columns.has_points() && (!columns.has_addresses() || !looks_up_addresses(options_))) return;
    if (has_points_ && columns.geographic != problem_.travel.geographic)
        refuse("{}: one table has lat and lon and another x and y", source);
    has_points_ = true;
    titled_as_plane_ = columns.titled_as_plane;
    problem_.travel.geographic = columns.geographic;
}

void Places::close_list() {
    for (const auto& [key, known] : known_) {
        const auto [entry, is_new] = loose_.try_emplace(loose_key(key), key);
        if (!is_new && entry->second != key) entry->second.clear();
    }
}

const std::string& Places::respelt(const std::string& key) const {
    const auto found = loose_.empty() || knows(key) ? loose_.end() : loose_.find(loose_key(key));
    return found == loose_.end() || found->second.empty() ? key : found->second;
}

bool Places::knows_like(const std::string& key) const {
    return std::ranges::any_of(known_,
                               [loose = loose_key(key)](const auto& entry) { return loose_key(entry.first) == loose; });
}

void Places::set_address(const std::string& key, const travel::Address& address) {
    if (!known_.at(key).point && !address.text().empty()) addresses_.try_emplace(key, address);
}

std::vector<int> Places::in_order() const {
    std::vector<int> locations(known_.size(), none);
    for (const auto& [key, known] : known_) locations.at(known.rank) = known.location;
    return locations;
}

std::optional<Point> Places::point_from(const std::string& text) const {
    const std::optional<Point> point = read_point(text, problem_.travel.geographic);
    if (!point || !titled_as_plane_ || problem_.locations.empty()) return point;
    // Beside columns named x and y, it may be written as they are.
    const Point known = problem_.locations.front().point.value_or(*point);
    const Point turned{point->y, point->x};
    return kilometres_between(known, turned) < kilometres_between(known, *point) ? turned : point;
}

bool Places::is_at(const std::string& text, Point point) const {
    const auto near = [&](Point other) {
        return std::abs(other.x - point.x) < 1e-4 && std::abs(other.y - point.y) < 1e-4;
    };
    const std::optional<Point> given = read_point(text, problem_.travel.geographic);
    return given && (near(*given) || (titled_as_plane_ && near({given->y, given->x})));
}

void Places::list(const std::string& key, std::optional<Point> point, const Origin& where) {
    if (options_.corrections && options_.corrections->pins.contains(key)) point = options_.corrections->pins.at(key);
    Known& known = known_.try_emplace(key, Known{point, where, none, count_of(known_)}).first->second;
    if (!point) return;
    if (!known.point) {
        known.point = point;
        known.where = where;
    }
    constexpr double same_place = 2e-5;
    if (std::abs(known.point->x - point->x) > same_place || std::abs(known.point->y - point->y) > same_place) {
        findings_.fault(where, fmt::format("{} is at a different place than in {}", quote(key), known.where.text()));
    }
    if (known.location != none) problem_.locations[known.location].point = known.point;
}

int Places::use(const std::string& key, std::optional<Point> point, const Origin& where) {
    list(key, point, where);
    Known& known = known_.at(key);
    if (known.location == none) {
        known.location = count_of(problem_.locations);
        problem_.locations.push_back({key, known.point});
    }
    return known.location;
}

int Places::find(const std::string& text, const std::string& name, const Origin& where) {
    if (knows(text)) return use(text, std::nullopt, where);
    for (const auto& [key, known] : known_) {
        if (loose_key(key) == loose_key(text)) return use(key, std::nullopt, where);
    }
    const std::optional<Point> point = point_from(text);
    if (!point && !looks_up_addresses(options_))
        return !names_a_matrix(options_) ? none : use(text, std::nullopt, where);
    if (point && problem_.travel.geographic && (std::abs(point->y) > 90 || std::abs(point->x) > 180)) {
        findings_.fault(where, quote(text) + " is out of range; the order is LAT,LON");
    }
    std::string key = name;
    while (knows(key)) key += "*";
    const int location = use(key, point, where);
    set_address(key, {text});
    return location;
}

std::vector<int> Places::find_all(const std::string& text, const std::string& name, const Origin& where) {
    std::vector<int> locations;
    if (text == "none" && !knows(text)) return locations;
    const bool is_one =
        knows(text) || (text.find('|') == std::string::npos && point_from(text) && !knows(split_list(text).front()));
    for (const std::string& item : is_one ? std::vector{text} : split_list(text))
        locations.push_back(lower(item) == "depot" && !knows(item) ? problem_.depot : find(item, name, where));
    return locations;
}

void Places::refuse_point(const std::string& key, const std::string& cause) {
    Known& known = known_.at(key);
    known.fault = known.where.text() + ": " + cause;
    findings_.fault(known.where, cause);
}

std::string Places::fault_of(int location) const {
    const Known& known = known_.at(problem_.locations[location].id);
    const auto in_row = findings_.faulty_rows.find({known.where.sheet, known.where.row});
    const bool is_unreadable = known.point && std::isnan(known.point->x) && in_row != findings_.faulty_rows.end();
    return is_unreadable ? in_row->second : known.fault;
}

void Places::look_up_addresses() {
    std::vector<Location*> sought;
    std::vector<travel::Address> addresses;
    for (Location& location : problem_.locations) {
        if (location.point || !addresses_.contains(location.id)) continue;
        sought.push_back(&location);
        addresses.push_back(addresses_.at(location.id));
    }
    const std::vector<travel::Match> matches = look_up(addresses, options_);
    for (std::size_t index = 0; index < sought.size(); ++index) {
        const travel::Match& match = matches[index];
        sought[index]->point = match.point.value_or(Point{NAN, NAN});
        if (match.kind == travel::Match::Kind::house) continue;
        const std::string cause = quote(addresses[index].text()) + " " + match.outcome();
        // A message shows only the first faults, and every address must be listed.
        const Origin& where = known_.at(sought[index]->id).where;
        Diagnostic doubt{Severity::warning, codes::rough_address, where.text() + ": " + cause};
        if (where.sheet != nullptr) {
            doubt.table = where.sheet->source;
            doubt.row = where.sheet->number(where.row);
        }
        tell(options_, doubt);
        if (match.is_usable() || (match.point && options_.trust_coordinates)) continue;
        refuse_point(sought[index]->id,
                     cause + "; correct it, or add its coordinates to the table that 'convert -o FILE.csv' writes" +
                         (match.point ? ", or accept it with --trust-coordinates" : ""));
    }
}

void Places::settle() {
    // Where the look-up is put off, other faults are not.
    if (options_.cached_only && !options_.skip_faulty_rows) findings_.raise();
    if (looks_up_addresses(options_)) look_up_addresses();
    for (const Location& location : problem_.locations) {
        if (location.point || names_a_matrix(options_) || has_matrix(problem_.travel) ||
            !problem_.travel.distances.empty())
            continue;

        const bool has_address = addresses_.contains(location.id);
        const char* geocode =
            "to look up addresses, give a map with --map FILE, or a Nominatim server with --geocoder URL";
        if (!has_points_)
            refuse("{}: there are no coordinates; {}", known_.at(location.id).where.text(),
                   has_address ? geocode : "add lat and lon columns, or give --locations or --matrix");
        refuse_point(location.id, fmt::format("{} has no coordinates{}{}", quote(location.id), has_address ? "; " : "",
                                              has_address ? geocode : ""));
    }
    if (problem_.travel.geographic && !options_.trust_coordinates) inspect_globe();
}

void Places::inspect_globe() {
    std::vector<int> placed;
    std::vector<Point> points;
    std::vector<double> xs;
    std::vector<double> ys;
    for (int location = 0; location < count_of(problem_.locations); ++location) {
        const Point point = problem_.locations[location].point.value_or(Point{NAN, NAN});
        if (std::isnan(point.x)) continue;
        placed.push_back(location);
        points.push_back(point);
        if (points.back().x == 0 && points.back().y == 0) continue;
        xs.push_back(points.back().x);
        ys.push_back(points.back().y);
    }
    if (points.size() < 2) return;
    if (xs.empty()) return findings_.fault("every point is at 0,0, where a failed address look-up ends up");
    const Point middle = xs.size() == 2 ? Point{xs.front(), ys.front()} : Point{quantile(xs, 0.5), quantile(ys, 0.5)};
    std::vector<double> distances;
    distances.reserve(points.size());
    for (const Point point : points) distances.push_back(kilometres_between(middle, point));
    const double far = std::max(100.0, 10 * quantile(distances, points.size() < 8 ? 0.49 : 0.7));
    if (const double usual = quantile(distances, 0.5); usual > 1500 && points.size() > 3)
        warn(options_,
             "the places are read as degrees, and half are over {:.0f} km from the middle. If they are on a plane, "
             "give them two columns, x and y",
             usual);
    int warnings = 0;
    for (int index = 0; index < count_of(points); ++index) {
        const Point point = points[index];
        const std::string& id = problem_.locations[placed[index]].id;
        const auto subject = [&] { return fmt::format("{} at {}, {}", quote(id), point.y, point.x); };
        const char* override = "; if it is right, add --trust-coordinates";
        // One that is typed in an option came from no look-up.
        if (point.x == 0 && point.y == 0 && distances[index] > 100 && known_.at(id).where.sheet != nullptr) {
            refuse_point(id, subject() + " is where a failed address look-up ends up" + override);
        } else if (distances[index] > far &&
                   kilometres_between(middle, {point.y, point.x}) < std::min(far, distances[index] / 3)) {
            refuse_point(id, fmt::format("{} is {:.0f} km from the rest: latitude and longitude look swapped, {}{}",
                                         subject(), distances[index],
                                         placed[index] == problem_.depot ? "here or in all the orders"
                                                                         : "as it would be among them",
                                         override));
        } else if (distances[index] > far && ++warnings <= limits::faults_shown) {
            warn(options_, "{}: {} is far from the rest ({:.0f} km); check its coordinates", known_.at(id).where.text(),
                 subject(), distances[index]);
        }
    }
}

void read_locations(const Sheet& sheet, bool are_depots, Places& places, Findings& findings, int key_column) {
    Header header(sheet, "locations", findings.options, key_column);
    const PointColumns points(header, true, findings);
    if (!are_depots) header.require("location");
    header.report(findings);
    places.expect(points, sheet.source);
    Fields fields(header, findings);
    const DetailColumns details(header, findings.options);
    for (const int row : fields.records([&](int at) { return points.has_point(at); })) {
        const std::string key = header.has("location")  ? fields.text(row, header["location"])
                                : places.knows("depot") ? fmt::format("depot {}", sheet.number(row))
                                                        : "depot";
        if (key.empty()) {
            fields.fault(row, header["location"], "the location has no name");
            continue;
        }
        places.list(key, points.point(fields, row), fields.origin(row));
        places.set_details(key, details.of(row));
        if (points.has_addresses()) places.set_address(key, points.address(row));
        if (places.depot.empty() && (are_depots || Phrase(key).is("depot"))) places.depot = key;
    }
    places.close_list();
}

}  // namespace evenroute::read
