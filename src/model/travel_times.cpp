#include "model/travel_times.hpp"

#include <numbers>

#include "model/basics.hpp"

namespace evenroute {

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

TravelTimes::TravelTimes(const Problem& problem)
    : on_globe_(problem.travel.geographic),
      minutes_a_unit_((on_globe_ ? earth_radius_km : 1) * 60 / speed_of(problem.travel)) {
    for (const Location& location : problem.locations) {
        const Point point = location.point.value_or(Point{});
        positions_.push_back(on_globe_ ? on_unit_sphere(point) : Position{point.x, point.y, 0});
    }
    if (!problem.travel.matrix.empty()) matrix_ = problem.travel.matrix.data();
    if (const Rounding rounding = problem.travel.rounding; rounding != Rounding::none) {
        steps_a_unit_ = rounding == Rounding::nearest ? 1 : 10;
        step_ = 1 / steps_a_unit_;
        rounding_bias_ = rounding == Rounding::dimacs ? 0 : 0.5;
    }
}

}  // namespace evenroute
