#include "search/instance/geography.hpp"

#include <map>
#include <numeric>

#include "base/curve.hpp"

namespace evenroute::search {
namespace {

/// For a table that reaches that far. It is a power of two, so that whole figures stay exact.
double unit_for(double range) { return std::exp2(std::ceil(std::log2(range / Geography::low_half))); }

}  // namespace

Geography::Geography(const Model& model)
    : from_matrix(model.travel.from_matrix() && model.travel.legs() == nullptr),
      scan_only_guesses(model.travel.legs() != nullptr),
      times_(model.travel),
      in_straight_lines_(!model.travel.from_matrix()),
      map_(model.problem.locations.size()) {
    find_closed_roads(model);
    if (!from_matrix || times_.by_day() != nullptr) project_points();
    if (from_matrix) choose_unit(model);
    if (from_matrix && times_.by_day() == nullptr) draw_map_from_times();
    rank_along_curve();
    if (from_matrix) fill_table();
    if (scan_only_guesses) fit_lines_to_roads();
    prepare_profiles(model);
}

Site Geography::site_of(int location, int day) const {
    if (from_matrix) {
        if (location == none) return {.x = static_cast<float>(columns_ - 1), .row = rows_};
        const Block& block = blocks_[times_.by_day() != nullptr ? times_.by_day()->group_of_day[day] : 0];
        const int column = block.column_of[location];
        if (column == none) refuse("the roads were fetched for other orders; read the problem again");
        return {.x = static_cast<float>(column), .location = location, .row = block.first_row + column};
    }
    if (location == none) return {.x = std::numeric_limits<float>::quiet_NaN()};
    return {times_.position(location), map_[location].x, map_[location].y, location};
}

/// The globe is seen from far above, which never lengthens a leg.
void Geography::project_points() {
    const int count = count_of(map_);
    Position centre;
    for (int location = 0; location < count; ++location) {
        const Position& at = times_.position(location);
        centre = {centre.x + at.x / count, centre.y + at.y / count, centre.z + at.z / count};
    }
    const double longitude = std::atan2(centre.y, centre.x);
    const double latitude = std::atan2(centre.z, std::hypot(centre.x, centre.y));
    if (times_.steps_a_unit() > 0) scan_error = scan_unit = 1 / times_.steps_a_unit();
    const double scale = times_.minutes_a_unit() / scan_unit;
    double reach = 0;
    for (int location = 0; location < count; ++location) {
        const Position& at = times_.position(location);
        double x = at.x - centre.x;
        double y = at.y - centre.y;
        reach = std::max(reach, std::hypot(x, y, at.z - centre.z));
        if (times_.on_globe()) {
            x = at.y * std::cos(longitude) - at.x * std::sin(longitude);
            y = at.z * std::cos(latitude) -
                (at.x * std::cos(longitude) + at.y * std::sin(longitude)) * std::sin(latitude);
        }
        map_[location] = {static_cast<float>(x * scale), static_cast<float>(y * scale)};
    }
    scan_error += 1e-6 * reach * times_.minutes_a_unit();
    // Within about 900 km of its centre, a flat map ranks insertions as the globe does.
    scan_is_close = !times_.on_globe() || reach < 0.14;
}

/// By the legs between places that are near each other along the curve.
void Geography::fit_lines_to_roads() {
    std::vector<int> places(map_.size());
    std::iota(places.begin(), places.end(), 0);
    std::ranges::stable_sort(places, {}, [&](int location) { return ranks_[location]; });
    constexpr std::size_t apart = 4;
    std::vector<std::pair<double, double>> legs;
    for (std::size_t at = apart; at < places.size(); at += 1 + places.size() / 2000) {
        const int from = places[at - apart];
        const int to = places[at];
        const double line = scan_unit * std::hypot(map_[from].x - map_[to].x, map_[from].y - map_[to].y);
        if (line > 0 && limited(times_(from, to))) legs.emplace_back(times_(from, to), line);
    }
    symmetric = scan_is_close = false;
    if (legs.empty()) return;
    const auto middle = legs.begin() + std::ssize(legs) / 2;
    std::ranges::nth_element(legs, middle, {}, [](const auto& leg) { return leg.first / leg.second; });
    const double ratio = middle->first / middle->second;
    for (MapPoint& point : map_) point = {static_cast<float>(point.x * ratio), static_cast<float>(point.y * ratio)};
    const auto error_of = [&](const auto& leg) { return std::abs(leg.first - ratio * leg.second); };
    std::ranges::nth_element(legs, middle, {}, error_of);
    guess_error = error_of(*middle);
}

void Geography::find_closed_roads(const Model& model) {
    bool gaps = false;
    double longest = 0;
    for (int profile = none; profile < count_of(model.profiles); ++profile) {
        const TravelTimes& times = profile == none ? times_ : model.profiles[profile];
        const bool is_tabled = times.from_matrix();
        const auto look_at = [&](double leg) {
            longest = std::max(longest, limited(leg) ? leg : 0);
            gaps = gaps || !limited(leg);
        };
        if (times.by_day() != nullptr) {
            for (const RoadsByDay::Group& group : times.by_day()->groups) {
                for (const float seconds : group.seconds) look_at(seconds / 60.0);
            }
        } else if (times.legs() != nullptr) {
            look_at(times.legs()->most_minutes());
            gaps = gaps || times.legs()->has_gaps();
        } else {
            for (int from = 0; from < (is_tabled ? count_of(map_) : 1); ++from) {
                for (int to = 0; to < count_of(map_); ++to) look_at(times(from, to) * (is_tabled ? 1 : 2));
            }
        }
        (profile == none ? longest_ : longest_of_profile_.emplace_back()) = longest;
    }
    double slowest = 1;
    for (const ResolvedDriver& driver : model.fleet({}, 1)) slowest = std::max(slowest, driver.pace);
    if (gaps) no_road = 4 * longest * slowest + 5;
    symmetric = model.profiles.empty();
}

/// Far outliers are cut short, and don't blur the rest.
double Geography::range_of_table(const TravelTimes& times, int depot, double longest) const {
    std::vector<double> from_depot{0};
    for (int location = 0; location < count_of(map_); ++location) {
        const double leg = times(depot, location);
        if (leg > 0 && limited(leg)) from_depot.push_back(leg);
    }
    std::ranges::sort(from_depot);
    const double typical = from_depot.size() > 1 ? from_depot[from_depot.size() / 2] : longest;
    return std::min(limited(no_road) ? no_road : longest + 1, 50 * typical + 1);
}

void Geography::choose_unit(const Model& model) {
    const double covered = range_of_table(times_, model.problem.depot, longest_);
    scan_error = scan_unit = unit_for(covered);
    scan_is_close = covered >= longest_;
}

/// FastMap (Faloutsos and Lin, 1995): each axis runs between two places far apart.
void Geography::draw_map_from_times() {
    std::vector<int> places(map_.size());
    std::iota(places.begin(), places.end(), 0);
    const auto square = [&](int a, int b) {
        const double leg = std::min({times_(a, b), times_(b, a), scan_unit * low_half});
        return std::max(0.0, leg * leg - std::pow(map_[a].x - map_[b].x, 2));
    };
    const auto furthest_from = [&](int pole) {
        return std::ranges::max(places, {}, [&](int place) { return square(pole, place); });
    };
    for (const auto axis : {&MapPoint::x, &MapPoint::y}) {
        const int one = furthest_from(0);
        const int other = furthest_from(one);
        const double length = std::sqrt(square(one, other));
        std::vector<double> along;
        for (const int place : places)
            along.push_back(length > 0 ? (square(one, place) - square(other, place)) / (2 * length) : 0);
        for (const int place : places) map_[place].*axis = static_cast<float>(along[place]);
    }
}

void Geography::rank_along_curve() {
    float reach = 1e-6F;
    for (const MapPoint& point : map_) reach = std::max({reach, std::abs(point.x), std::abs(point.y)});
    for (const MapPoint& point : map_) ranks_.push_back(rank_on_curve(point.x / reach, point.y / reach));
}

/// Returns whether every figure was whole.
template <class Units>
bool Geography::pack(std::vector<std::uint32_t>& table, const Units& units_between) const {
    table.resize((rows_ + 1) * columns_);
    bool exact = true;
    for (const Block& block : blocks_) {
        std::uint32_t* const square = &table[block.first_row * columns_];
        const std::size_t size = block.locations.size();
        for (const int from : block.locations) {
            std::uint32_t* word = square + block.column_of[from] * columns_;
            for (const int to : block.locations) {
                const double units = units_between(from, to);
                const auto whole =
                    static_cast<std::uint32_t>(std::min<double>(units + 0.5, low_half));  // NOLINT(*-roundings)
                exact &= whole == units;
                *word++ = whole << 16U;
            }
        }
        // In tiles, since a whole column would not stay in cache.
        constexpr std::size_t tile = 32;
        for (std::size_t first = 0; first < size; first += tile) {
            for (std::size_t a = 0; a < size; ++a) {
                for (std::size_t b = first; b < std::min(first + tile, size); ++b)
                    square[b * columns_ + a] |= square[a * columns_ + b] >> 16U;
            }
        }
    }
    return exact && blocks_.size() == 1;
}

/// Columns follow the curve, so that the stops of nearby routes share cache lines. The last is for `none`.
void Geography::form_blocks() {
    if (times_.by_day() != nullptr) {
        for (const RoadsByDay::Group& group : times_.by_day()->groups)
            blocks_.push_back({group.locations, group.position});
    } else {
        Block& all = blocks_.emplace_back(Block{std::vector<int>(map_.size()), std::vector<int>(map_.size())});
        std::iota(all.locations.begin(), all.locations.end(), 0);
        std::ranges::stable_sort(all.locations, {}, [&](int location) { return ranks_[location]; });
        for (int column = 0; column < count_of(map_); ++column) all.column_of[all.locations[column]] = column;
    }
    for (Block& block : blocks_) {
        block.first_row = std::exchange(rows_, rows_ + count_of(block.locations));
        columns_ = std::max(columns_, block.locations.size() + 1);
    }
}

void Geography::fill_table() {
    form_blocks();
    const double units_a_minute = 1 / scan_unit;
    table_is_exact_ = pack(table_, [&](int from, int to) {
        symmetric = symmetric && times_(from, to) == times_(to, from);
        return std::min(times_(from, to), no_road) * units_a_minute;
    });
}

void Geography::prepare_profiles(const Model& model) {
    profiles.resize(model.profiles.size());
    for (const ResolvedDriver& driver : model.fleet({}, 1)) {
        if (driver.profile_index == none || profiles[driver.profile_index].is_possible) continue;
        ProfileScan& profile = profiles[driver.profile_index];
        const TravelTimes& times = model.roads_of(driver);
        if (from_matrix && times.legs() == nullptr) {
            profile.is_possible = true;
            profile.unit =
                unit_for(range_of_table(times, model.problem.depot, longest_of_profile_[driver.profile_index]));
            pack(profile.table, [&](int from, int to) { return std::min(times(from, to), no_road) / profile.unit; });
        } else if (in_straight_lines_ && !times.from_matrix()) {
            profile.is_possible = true;
            profile.unit = scan_unit;
            profile.stretch = times.minutes_a_unit() / times_.minutes_a_unit();
        }
    }
}

void Geography::tabulate_distances(const Model& model, double money_unit) {
    std::map<int, ResolvedDriver> payers;  // by profile
    for (const ResolvedDriver& driver : model.fleet({}, 1)) {
        if (driver.toll_table != none) payers.emplace(driver.profile_index, driver);
    }
    const auto figure = [&](int profile, int from, int to) {
        if (const auto payer = payers.find(profile); payer != payers.end())
            return model.toll(payer->second, from, to) / money_unit;
        return (profile == none ? times_ : model.profiles[profile]).distance(from, to);
    };
    double longest = tolerance;
    for (const Block& block : blocks_) {
        for (const int from : block.locations) {
            for (const int to : block.locations) {
                if (times_(from, to) >= scan_unit * low_half) continue;
                longest = std::max(longest, figure(none, from, to));
                for (const auto& payer : payers) longest = std::max(longest, figure(payer.first, from, to));
            }
        }
    }
    distance_unit = unit_for(longest);
    pack(distance_table_, [&](int from, int to) { return figure(none, from, to) / distance_unit; });
    for (int index = 0; index < count_of(profiles); ++index) {
        const bool has_own =
            !model.problem.travel.profiles[index].distances.empty() || times_.by_day() != nullptr || !payers.empty();
        if (!profiles[index].is_possible || !has_own) continue;
        pack(profiles[index].distance_table, [&](int from, int to) { return figure(index, from, to) / distance_unit; });
    }
}

}  // namespace evenroute::search
