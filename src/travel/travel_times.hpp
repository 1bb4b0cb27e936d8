#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "travel/road_legs.hpp"
#include "travel/roads_by_day.hpp"

namespace evenroute {

inline constexpr double earth_radius_km = 6371.0088;

/// A point on the plane (z is 0), or on the unit sphere.
struct Position {
    double x = 0;
    double y = 0;
    double z = 0;
};

Position on_unit_sphere(Point point);
double kilometres_between(Point a, Point b);

/// The time from one location to another, at its least over the day. Coordinates are never expanded into a matrix.
class TravelTimes {
public:
    explicit TravelTimes(const Problem& problem, const Profile* profile = nullptr);

    /// `unlimited` where there is no road. `none`, the open end of a route, is no way from anywhere.
    [[gnu::always_inline]] double operator()(int from, int to) const {
        if ((from | to) < 0 || from == to) return 0;
        if (matrix_ != nullptr) return rounded(matrix_[from * positions_.size() + to] * matrix_unit_);
        return time_with_no_matrix(from, to);
    }

    /// Before that many legs from one place are read in no order, which would wait on memory for each.
    void expect_legs(int from, int count) const;

    /// In km. It is 0 where it is unknown, or there is no road.
    [[nodiscard]] double distance(int from, int to) const {
        if ((from | to) < 0 || from == to) return 0;
        const double kilometres =
            distances_ != nullptr ? distances_[from * positions_.size() + to] : distance_with_no_matrix(from, to);
        return limited(kilometres) ? kilometres : 0;
    }
    [[nodiscard]] bool knows_distance() const {
        return by_day_ != nullptr ? by_day_->has_metres : distances_ != nullptr || matrix_ == nullptr;
    }
    /// Where distance and time are in proportion on every leg.
    [[nodiscard]] std::optional<double> km_a_minute() const;

    [[nodiscard]] double between(const Position& a, const Position& b) const {
        const double dx = a.x - b.x;
        const double dy = a.y - b.y;
        if (!on_globe_) return rounded(std::sqrt(dx * dx + dy * dy) * minutes_a_unit_);
        const double dz = a.z - b.z;
        return rounded(arc_of_chord(std::sqrt(dx * dx + dy * dy + dz * dz)) * minutes_a_unit_);
    }

    [[nodiscard]] bool from_matrix() const { return matrix_ != nullptr || by_day_ != nullptr || legs_ != nullptr; }
    [[nodiscard]] const RoadLegs* legs() const { return legs_; }
    [[nodiscard]] const RoadsByDay* by_day() const { return by_day_; }
    [[nodiscard]] bool on_globe() const { return on_globe_; }
    /// Whether no way round can beat a direct leg.
    [[nodiscard]] bool direct_is_shortest() const { return !from_matrix() && steps_a_unit_ == 0; }
    [[nodiscard]] const Position& position(int location) const { return positions_[location]; }
    [[nodiscard]] double minutes_a_unit() const { return minutes_a_unit_; }
    /// Legs are cut to whole steps after the bias is added. No steps means no rounding.
    [[nodiscard]] double steps_a_unit() const { return steps_a_unit_; }
    [[nodiscard]] double rounding_bias() const { return rounding_bias_; }

    static double arc_of_chord(double chord) {
        if (chord > 0.05) return 2 * std::asin(std::min(1.0, chord / 2));
        // Under 300 km this series is exact to the last digits, and several times faster.
        const double square = chord * chord;
        return chord * (1 + square * (1.0 / 24 + square * (3.0 / 640 + square * (5.0 / 7168))));
    }

private:
    [[nodiscard]] double time_with_no_matrix(int from, int to) const {
        if (by_day_ != nullptr) return rounded(by_day_->figure(&RoadsByDay::Group::seconds, from, to) / 60);
        if (legs_ != nullptr) return rounded(legs_->minutes(from, to));
        return between(positions_[from], positions_[to]);
    }
    [[nodiscard]] double distance_with_no_matrix(int from, int to) const;
    [[nodiscard]] double rounded(double time) const {
        if (steps_a_unit_ == 0 || !limited(time)) return time;
        return static_cast<double>(static_cast<std::int64_t>(time * steps_a_unit_ + rounding_bias_)) * step_;
    }

    std::vector<Position> positions_;
    std::shared_ptr<const std::vector<double>> least_by_departure_;
    const double* matrix_ = nullptr;
    double matrix_unit_ = 1;
    const double* distances_ = nullptr;
    const RoadsByDay* by_day_ = nullptr;
    const RoadLegs* legs_ = nullptr;
    bool on_globe_;
    double minutes_a_unit_ = 1;
    double steps_a_unit_ = 0;
    double step_ = 0;
    double rounding_bias_ = 0;
};

}  // namespace evenroute
