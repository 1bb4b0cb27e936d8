#include "search/scan.hpp"

#include <bit>

// Highway compiles this file once for each instruction set. A block is 256 bits wide, so wider sets add nothing.
#define HWY_DISABLED_TARGETS (HWY_AVX3 | HWY_AVX3_DL | HWY_SSSE3)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/scan.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace evenroute::search::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

CheapestArc cheapest_arc(const ArcBlock* blocks, int count, float x, float y, float rounding_bias) {
    const hn::CappedTag<float, ArcBlock::width> floats;
    const hn::RebindToUnsigned<decltype(floats)> words;
    const auto lanes = static_cast<unsigned>(hn::Lanes(floats));
    const auto distance = [&](const float* xs, const float* ys) HWY_ATTR {
        const auto dx = hn::Sub(hn::Load(floats, xs), hn::Set(floats, x));
        const auto dy = hn::Sub(hn::Load(floats, ys), hn::Set(floats, y));
        // No fused multiply-add: every instruction set must give the same plan.
        const auto exact = hn::Sqrt(hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy)));
        return rounding_bias < 0 ? exact : hn::Floor(hn::Add(exact, hn::Set(floats, rounding_bias)));
    };

    // Each arc's index replaces the last bits of its figure, so that one minimum yields both.
    const std::uint32_t index_mask = std::bit_ceil(static_cast<std::uint32_t>(count) * ArcBlock::width) - 1;
    auto index = hn::Iota(words, 0);
    auto least = hn::Set(floats, -2 * ArcBlock::unusable);
    for (const ArcBlock* block = blocks; block != blocks + count; ++block) {
        for (unsigned lane = 0; lane < ArcBlock::width; lane += lanes) {
            const auto through = hn::Add(distance(&block->from_x[lane], &block->from_y[lane]),
                                         distance(&block->to_x[lane], &block->to_y[lane]));
            const auto extra = hn::BitCast(words, hn::Sub(through, hn::Load(floats, &block->length[lane])));
            least = hn::Min(least, hn::BitCast(floats, hn::Or(hn::AndNot(hn::Set(words, index_mask), extra), index)));
            index = hn::Add(index, hn::Set(words, lanes));
        }
    }
    const auto winner = std::bit_cast<std::uint32_t>(hn::GetLane(hn::MinOfLanes(floats, least)));
    return {std::bit_cast<float>(winner & ~index_mask), static_cast<int>(winner & index_mask)};
}

Scan this_scan() { return cheapest_arc; }

}  // namespace evenroute::search::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace evenroute::search {

HWY_EXPORT(this_scan);

Scan fastest_scan() {
    static const Scan scan = HWY_DYNAMIC_DISPATCH(this_scan)();
    return scan;
}

}  // namespace evenroute::search
#endif
