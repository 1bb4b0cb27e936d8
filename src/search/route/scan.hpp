#pragma once

#include <array>
#include <cstdint>

namespace evenroute::search {

/// Eight arcs of a route, in no particular order, laid out for vector instructions.
struct alignas(32) ArcBlock {
    static constexpr int width = 8;
    /// The length of an unused or hidden arc. It makes any detour from that arc look endless.
    static constexpr float unusable = -1e30F;
    using Floats = std::array<float, width>;

    Floats from_x{};
    Floats to_x{};
    Floats length{unusable, unusable, unusable, unusable, unusable, unusable, unusable, unusable};
    std::array<int, width> from{};
    Floats from_y{};  ///< with two tables, the arc's distance or toll
    Floats to_y{};
    Floats ready{};   ///< the earliest finish of the route up to the arc
    Floats due{};     ///< the latest start of the route after it
    Floats ahead{};   ///< the duration of the first of those parts
    Floats behind{};  ///< and of the second
};

/// Where a route's arc is among its blocks.
inline unsigned block_number(int arc) { return static_cast<unsigned>(arc) / ArcBlock::width; }
inline unsigned lane_of(int arc) { return static_cast<unsigned>(arc) % ArcBlock::width; }

/// The `ArcLoad` of a block's arcs.
struct alignas(32) LoadBlock {
    ArcBlock::Floats drop_room{};
    ArcBlock::Floats take_room{};
    ArcBlock::Floats since{};
    ArcBlock::Floats trip_due{};
};

/// For the same arcs, the latest start of the route after each that adds no cost of lateness.
struct alignas(32) DueBlock {
    ArcBlock::Floats punctual{};
};

/// Where work, travel and distance each have a price, in place of the plain price of work.
struct Tariff {
    float pace;
    float per_work;
    float paid_from;  ///< less work is paid as this much
    float premium;
    float premium_from;
    float per_travel;
    float per_distance;
    float spare_travel;  ///< more is at the late rate
    float spare_distance;
    float overload_rate;
    const LoadBlock* loads;
    const DueBlock* dues;
};

/// A route to scan. An arc's price is `fixed`, plus the added `work` other than service, plus the added lateness at
/// `late_rate`. With ramps, there is also
/// `late_rate * max(0, work - late_from) + over_rate * max(0, work - over_from) + under_rate * max(0, under_to -
/// work)`.
struct Candidate {
    const ArcBlock* blocks;
    int count;
    float fixed;
    float late_rate;
    float late_from;
    float over_from;
    float over_rate;
    float under_to;
    float under_rate;
    float start;  ///< this and the rest are the route's timing, where waiting is paid
    float finish;
    float duration;
    float waiting;
    const Tariff* tariff;
};

/// The visit to insert.
struct Query {
    const std::uint32_t* row;  ///< see `Geography`
    float x;
    float y;
    float unit;           ///< minutes for one unit of the map or the row
    float stretch;        ///< of lengths on the map, where legs are `general`
    float rounding_bias;  ///< with 0 or more, lengths on the map are cut to whole units
    float margin;         ///< lateness that is forgiven
    float service;
    float opens;
    float closes;
    float pause_from;  ///< a gap between two windows
    float pause_to;
    float wait_rate;
    float soft_close;
    float soft_rate;        ///< of its lateness after that
    float least_soft_rate;  ///< of any other stop's
    bool lateness_may_pay;  ///< by a later departure, with less waiting
    const std::uint32_t* distance_row;
    float distance_unit;
    float minutes_a_km;
    float drop;
    float take;
    float release;
};

struct CheapestArc {
    float price;  ///< near enough to rank by; exact figures are computed for the winner alone
    int from;
};

/// The cheapest arc of all the candidates. One call for many routes keeps the processor's pipeline full.
using Scan = CheapestArc (*)(const Candidate* candidates, int count, const Query& query);

/// `general` lines may be stretched, and have an open end.
enum class Legs { straight, rounded, general, table, two_tables };
/// In these two, each has all of the one before.
enum class Clock { ignored, windows, waiting, lateness };
enum class Shape { flat, ramps, tariff, loads };

/// The scan that does no more than is asked, with this processor's widest vector instructions.
Scan fastest_scan(Legs legs, Clock clock, Shape shape);

}  // namespace evenroute::search
