#include "travel/travel_times.hpp"

#include <numbers>

#include "base/basics.hpp"

namespace evenroute {
namespace {

std::shared_ptr<const std::vector<double>> least_of(const std::vector<TimedMatrix>& matrices) {
    std::vector<double> least = matrices.front().matrix;
    for (const TimedMatrix& timed : matrices) {
        for (std::size_t leg = 0; leg < least.size(); ++leg) least[leg] = std::min(least[leg], timed.matrix[leg]);
    }
    return std::make_shared<const std::vector<double>>(std::move(least));
}

}  // namespace

Position on_unit_sphere(Point point) {
    const double longitude = point.x * std::numbers::pi / 180;
    const double latitude = point.y * std::numbers::pi / 180;
    return {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude), std::sin(latitude)};
}

double kilometres_between(Point a, Point b) {
    const Position p = on_unit_sphere(a);
    const Position q = on_unit_sphere(b);
    return earth_radius_km * TravelTimes::arc_of_chord(std::hypot(p.x - q.x, p.y - q.y, p.z - q.z));
}

TravelTimes::TravelTimes(const Problem& problem, const Profile* profile) : on_globe_(problem.travel.geographic) {
    const Travel& travel = problem.travel;
    const double speed = (profile != nullptr ? profile->speed : std::nullopt).value_or(speed_of(travel));
    minutes_a_unit_ = (on_globe_ ? earth_radius_km : 1) * 60 / speed;
    for (const Location& location : problem.locations) {
        const Point point = location.point.value_or(Point{});
        positions_.push_back(on_globe_ ? on_unit_sphere(point) : Position{point.x, point.y, 0});
    }
    if (profile == nullptr && !travel.by_departure.empty()) least_by_departure_ = least_of(travel.by_departure);
    const std::vector<double>& own = least_by_departure_ ? *least_by_departure_ : travel.matrix;
    const std::vector<double>& times = profile != nullptr ? profile->matrix : own;
    const std::vector<double>& distances =
        profile != nullptr && !profile->distances.empty() ? profile->distances : travel.distances;
    if (!distances.empty()) distances_ = distances.data();
    matrix_ = times.empty() ? distances_ : times.data();
    if (times.empty()) matrix_unit_ = 60 / speed;
    if (matrix_ == nullptr && profile == nullptr) by_day_ = travel.by_day.get();
    if (matrix_ == nullptr) legs_ = (profile != nullptr ? profile->legs : travel.legs).get();
    if (const Rounding rounding = problem.travel.rounding; rounding != Rounding::none) {
        steps_a_unit_ = rounding == Rounding::nearest ? 1 : rounding == Rounding::thousandth ? 1000 : 10;
        step_ = 1 / steps_a_unit_;
        rounding_bias_ = rounding == Rounding::dimacs ? 0 : 0.5;
    }
}

void TravelTimes::expect_legs(int from, int count) const {
    constexpr int figures_a_cache_line = 8;
    const int places = count_of(positions_);
    if (count < 256 || matrix_ == nullptr || from < 0 || count * figures_a_cache_line < places) return;
    // GCC drops a loop that holds nothing but a prefetch.
    const volatile double* row = matrix_ + from * positions_.size();
    for (int to = 0; to < places; to += figures_a_cache_line) [[maybe_unused]] const double figure = row[to];
}

double TravelTimes::distance_with_no_matrix(int from, int to) const {
    if (!knows_distance()) return 0;
    if (legs_ != nullptr) return legs_->kilometres(from, to);
    if (by_day_ != nullptr) return by_day_->figure(&RoadsByDay::Group::metres, from, to) / 1000;
    const Position& a = positions_[from];
    const Position& b = positions_[to];
    const double line = std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z));
    return on_globe_ ? earth_radius_km * arc_of_chord(line) : rounded(line);
}

std::optional<double> TravelTimes::km_a_minute() const {
    if (!knows_distance() || by_day_ != nullptr || legs_ != nullptr) return std::nullopt;
    if (matrix_ == nullptr) {
        const bool alike = steps_a_unit_ == 0 || (!on_globe_ && minutes_a_unit_ == 1);
        return alike ? std::optional((on_globe_ ? earth_radius_km : 1) / minutes_a_unit_) : std::nullopt;
    }
    std::optional<double> ratio;
    for (int from = 0; from < count_of(positions_); ++from) {
        for (int to = 0; to < count_of(positions_); ++to) {
            const double time = (*this)(from, to);
            if (!limited(time)) continue;
            if (!ratio && time > 0) ratio = distance(from, to) / time;
            if (std::abs(distance(from, to) - ratio.value_or(0) * time) > 1e-12 * distance(from, to))
                return std::nullopt;
        }
    }
    return ratio.value_or(0);
}

}  // namespace evenroute
