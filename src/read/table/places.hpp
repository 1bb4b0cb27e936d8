#pragma once

#include <unordered_map>

#include "read/table/fields.hpp"

namespace evenroute::read {

/// The roles of columns that give a point.
inline constexpr Role latitude_role{"lat", "latitude breite breitengrad latitud gpslat"};
inline constexpr Role longitude_role{"lon", "lng long longitude länge längengrad longitud gpslon gpslong"};
inline constexpr Role coordinates_role{"coordinates", "latlon latlng latlong coords gps"};
inline constexpr Role x_role{"x", "xcoord xcoordinate easting"};
inline constexpr Role y_role{"y", "ycoord ycoordinate northing"};

/// Builds a problem's locations from all the tables that mention them.
class Places {
public:
    Places(Problem& problem, Faults& faults, const ReadOptions& options);

    /// Notes which columns of a table give points, before its rows are read.
    void expect_points_from(const Header& header, const std::string& source);
    std::optional<Point> point_in(Fields& fields, int row) const;

    /// Makes a place known without making it a location of the problem.
    void list(const std::string& key, std::optional<Point> point, const std::string& where);
    /// The location with this key, added if new.
    int use(const std::string& key, std::optional<Point> point, const std::string& where);
    /// For a known key, a label in the matrix or a pair of coordinates, which is then named `name`. Else `none`.
    int find(const std::string& text, const std::string& name, const std::string& where);
    [[nodiscard]] bool knows(const std::string& key) const { return known_.contains(key); }

    /// Reports places with no point, and points that look wrong.
    void inspect() const;

private:
    struct Known {
        std::optional<Point> point;
        std::string where;
        int location = none;
    };

    void inspect_globe() const;

    Problem& problem_;
    Faults& faults_;
    const ReadOptions& options_;
    std::unordered_map<std::string, Known> known_;
    bool has_points_ = false;
    int x_column_ = none;
    int y_column_ = none;
    int pair_column_ = none;
};

void read_locations(const Book& book, Places& places, Faults& faults, const ReadOptions& options);

}  // namespace evenroute::read
