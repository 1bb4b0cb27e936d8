#pragma once

#include <array>
#include <cstdint>

namespace evenroute::search {

/// Eight arcs of a route, in no particular order, laid out for vector instructions.
struct alignas(32) ArcBlock {
    static constexpr int width = 8;
    /// The length of an unused or hidden arc. It makes any detour from that arc look endless.
    static constexpr float unusable = -1e30F;

    std::array<float, width> from_x{};
    std::array<float, width> from_y{};
    std::array<float, width> to_x{};
    std::array<float, width> to_y{};
    std::array<float, width> length{unusable, unusable, unusable, unusable, unusable, unusable, unusable, unusable};
    std::array<int, width> from{};
};

struct CheapestArc {
    float extra;  ///< near enough to rank by; the exact figure is computed for the winner alone
    int arc;
};

/// The arc that a visit to (x, y) lengthens least. With a bias of 0 or more, lengths are cut to whole units.
using Scan = CheapestArc (*)(const ArcBlock* blocks, int count, float x, float y, float rounding_bias);

/// The scan for this processor's widest vector instructions.
Scan fastest_scan();

}  // namespace evenroute::search
