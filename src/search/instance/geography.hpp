#pragma once

#include <cstdint>

#include "model/model.hpp"

namespace evenroute::search {

/// A place, with what the exact travel time and the vector scan each need.
struct Site {
    Position position;
    float x = 0;  ///< on the flat map; with a matrix, the column in the table
    float y = 0;
    int location = none;  ///< `none` is the end of a route with no return, which is no way from anywhere
    int row = 0;          ///< in the table. With one matrix for all days, it is the column too
};

struct MapPoint {
    float x = 0;
    float y = 0;
};

/// How the scan reads the travel times of a profile: from a table of its own, or as lines on the same map.
struct ProfileScan {
    bool is_possible = false;
    double unit = 1;     ///< minutes
    double stretch = 1;  ///< of lines, before they are rounded
    std::vector<std::uint32_t> table;
    std::vector<std::uint32_t> distance_table;  ///< only if its distances are its own
};

/// Travel as the search reads it: exact times between sites, and a compact form of them for the scan.
class Geography {
public:
    explicit Geography(const Model& model);

    /// Where routes start, end and reload, any day will do.
    [[nodiscard]] Site site_of(int location, int day = 0) const;
    /// Places near each other are near on the map. For a matrix, the map is drawn from the times.
    [[nodiscard]] MapPoint on_map(int location) const { return map_[location]; }
    /// The place along a Z-order curve over the map.
    [[nodiscard]] std::uint32_t rank(int location) const { return ranks_[location]; }

    [[nodiscard, gnu::always_inline]] double travel(const Site& from, const Site& to) const {
        if (table_is_exact_) return static_cast<double>(row(to)[from.row] & low_half) * scan_unit;
        if ((from.location | to.location) < 0) [[unlikely]]
            return 0;
        if (in_straight_lines_) return times_.between(from.position, to.position);
        return std::min(times_(from.location, to.location), no_road);
    }

    /// The same, but quick where one `from` meets many a `to`.
    [[nodiscard]] double travel_from(const Site& from, const Site& to) const {
        return table_is_exact_ ? static_cast<double>(row(from)[to.row] >> 16U) * scan_unit : travel(from, to);
    }

    /// With a matrix, a word for each column: the scan units from there to the site in its low half, and back in its
    /// high half. To insert a stop thus reads one short row.
    [[nodiscard]] const std::uint32_t* row(const Site& site) const { return table_.data() + site.row * columns_; }
    /// The same for distances, once they are tabulated; else null.
    [[nodiscard]] const std::uint32_t* distance_row(const Site& site) const {
        return distance_table_.empty() ? nullptr : distance_table_.data() + site.row * columns_;
    }
    /// Both rows, for a profile.
    [[nodiscard]] const std::uint32_t* row(const Site& site, const ProfileScan& profile) const {
        return profile.table.data() + site.row * columns_;
    }
    [[nodiscard]] const std::uint32_t* distance_row(const Site& site, const ProfileScan& profile) const {
        return profile.distance_table.empty() ? distance_row(site)
                                              : profile.distance_table.data() + site.row * columns_;
    }
    /// Where a profile's legs have tolls, those stand in for its distances, in units of `money_unit`.
    void tabulate_distances(const Model& model, double money_unit);
    [[nodiscard]] bool has_distance_table() const { return !distance_table_.empty(); }
    static constexpr std::uint32_t low_half = 0xffff;

    bool from_matrix;
    /// There are too many places for a table, so the scan takes roads for straight lines at their usual pace.
    bool scan_only_guesses;
    bool symmetric = true;
    bool scan_is_close = true;   ///< else the scan may take a leg for far shorter than it is
    double no_road = unlimited;  ///< stands for a closed road, if there is one
    double scan_unit = 1;        ///< minutes
    double distance_unit = 0;    ///< km
    double scan_error = 0;       ///< minutes by which the scan may overstate a leg
    double guess_error = 0;      ///< where it only guesses, the minutes by which it is often out on a short leg
    std::vector<ProfileScan> profiles;

private:
    void project_points();
    void fit_lines_to_roads();
    void draw_map_from_times();
    void rank_along_curve();
    [[nodiscard]] double range_of_table(const TravelTimes& times, int depot, double longest) const;
    void choose_unit(const Model& model);
    void find_closed_roads(const Model& model);
    void form_blocks();
    void fill_table();
    void prepare_profiles(const Model& model);
    template <class Units>
    bool pack(std::vector<std::uint32_t>& table, const Units& units_between) const;

    const TravelTimes& times_;
    bool in_straight_lines_;
    std::vector<MapPoint> map_;
    std::vector<std::uint32_t> ranks_;
    /// Locations that can meet, with a square of the table to themselves.
    struct Block {
        std::vector<int> locations;  ///< by column
        std::vector<int> column_of;
        int first_row = 0;
    };
    std::vector<Block> blocks_;
    int rows_ = 0;  ///< without the last, which is for `none`
    std::vector<std::uint32_t> table_;
    std::vector<std::uint32_t> distance_table_;
    double longest_ = 0;
    std::vector<double> longest_of_profile_;
    std::size_t columns_ = 0;
    bool table_is_exact_ = false;
};

}  // namespace evenroute::search
