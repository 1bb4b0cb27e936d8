#include "search/route/scan.hpp"

#include <span>

// Highway compiles this file once for each instruction set. A block is 256 bits wide, so wider sets add nothing.
#define HWY_DISABLED_TARGETS (HWY_AVX3 | HWY_AVX3_DL | HWY_SSSE3)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/route/scan.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace evenroute::search::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, ArcBlock::width>;
using Words = hn::RebindToSigned<Floats>;
using Vector = hn::Vec<Floats>;

HWY_INLINE Vector all(float value) { return hn::Set(Floats(), value); }
HWY_INLINE Vector load(const ArcBlock::Floats& values, std::size_t lane) { return hn::Load(Floats(), &values[lane]); }
HWY_INLINE Vector excess(Vector amount, Vector limit) { return hn::Max(hn::Zero(Floats()), hn::Sub(amount, limit)); }

template <bool inward>
HWY_INLINE Vector look_up(const std::uint32_t* row, Vector columns) {
    const hn::RebindToUnsigned<Floats> bits;
    const auto pair = hn::GatherIndex(bits, row, hn::ConvertTo(Words(), columns));
    const auto half = inward ? hn::And(pair, hn::Set(bits, 0xffffU)) : hn::ShiftRight<16>(pair);
    return hn::ConvertTo(Floats(), hn::BitCast(Words(), half));
}

/// In the query's units: from the arcs' starts to the visit, or else from the visit to their ends.
template <Legs legs, bool inward>
HWY_INLINE Vector leg(const ArcBlock& block, std::size_t lane, const Query& query) {
    const Vector x = load(inward ? block.from_x : block.to_x, lane);
    if constexpr (legs >= Legs::table) return look_up<inward>(query.row, x);
    const Vector dx = hn::Sub(x, all(query.x));
    const Vector dy = hn::Sub(load(inward ? block.from_y : block.to_y, lane), all(query.y));
    const Vector line = hn::Sqrt(hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy)));
    const Vector exact = legs == Legs::general ? hn::Mul(line, all(query.stretch)) : line;
    if constexpr (legs == Legs::straight) return exact;
    const Vector rounded = hn::Floor(hn::Add(exact, all(query.rounding_bias)));
    if constexpr (legs == Legs::rounded) return rounded;
    // An open end has no number for its x.
    return hn::IfThenElseZero(hn::Eq(x, x), query.rounding_bias < 0 ? exact : rounded);
}

template <Legs legs>
HWY_INLINE Vector by_tariff(const Candidate& route, const ArcBlock& block, std::size_t lane, const Query& query,
                            Vector detour, Vector work) {
    const Tariff& tariff = *route.tariff;
    Vector price = hn::Add(hn::Mul(all(tariff.per_work), hn::Max(work, all(tariff.paid_from))),
                           hn::Mul(all(tariff.premium), excess(work, all(tariff.premium_from))));
    price = hn::Add(price, hn::Mul(all(tariff.per_travel), detour));
    Vector beyond = excess(detour, all(tariff.spare_travel));
    if constexpr (legs == Legs::two_tables) {
        const Vector units = hn::Add(look_up<true>(query.distance_row, load(block.from_x, lane)),
                                     look_up<false>(query.distance_row, load(block.to_x, lane)));
        const Vector further = hn::Sub(hn::Mul(units, all(query.distance_unit)), load(block.from_y, lane));
        price = hn::Add(price, hn::Mul(all(tariff.per_distance), further));
        beyond = hn::Add(beyond, hn::Mul(all(query.minutes_a_km), excess(further, all(tariff.spare_distance))));
    }
    // An unusable arc must look endless even where travel is free.
    return hn::Add(hn::Add(price, excess(detour, all(1e20F))), hn::Mul(all(route.late_rate), beyond));
}

template <Legs legs, Clock clock, Shape shape>
HWY_INLINE Vector prices(const Candidate& route, const ArcBlock& block, std::size_t lane, const Query& query) {
    const auto minutes = [&](Vector units) HWY_ATTR {
        if constexpr (shape >= Shape::tariff) return hn::Mul(units, all(query.unit * route.tariff->pace));
        return legs == Legs::straight ? units : hn::Mul(units, all(query.unit));
    };
    const LoadBlock* loads = shape == Shape::loads ? route.tariff->loads + (&block - route.blocks) : nullptr;
    const Vector in = minutes(leg<legs, true>(block, lane, query));
    const Vector out = minutes(leg<legs, false>(block, lane, query));
    const Vector length = load(block.length, lane);
    const Vector detour = hn::Sub(hn::Add(in, out), length);
    Vector work = detour;
    Vector price = all(route.fixed);
    if constexpr (clock != Clock::ignored) {
        const Vector ready = load(block.ready, lane);
        const Vector due = load(block.due, lane);
        const Vector onward = hn::Add(out, all(query.service));
        const bool held = shape == Shape::loads && query.release > 0;
        const Vector arrival =
            hn::Add(held ? hn::Max(ready, hn::Add(all(query.release), load(loads->since, lane))) : ready, in);
        Vector begin = hn::Max(hn::Min(arrival, all(query.closes)), all(query.opens));
        if constexpr (clock == Clock::waiting) {
            const Vector reopened = hn::Max(begin, all(query.pause_to));
            begin = hn::IfThenElse(hn::Gt(begin, all(query.pause_from)), reopened, begin);
        }
        const Vector next = hn::Add(begin, onward);
        Vector late = hn::Sub(hn::Add(excess(arrival, all(query.closes)), excess(next, due)),
                              excess(hn::Add(ready, length), due));
        if (held) late = hn::Max(late, hn::Sub(all(query.release), load(loads->trip_due, lane)));
        price = hn::Add(price, hn::Mul(all(route.late_rate), excess(late, all(query.margin))));
        if constexpr (clock >= Clock::waiting) {
            Vector last_start = hn::Min(hn::Sub(due, onward), all(query.closes));
            if constexpr (clock == Clock::lateness) {
                const Vector punctual = load(route.tariff->dues[&block - route.blocks].punctual, lane);
                const Vector own = hn::Mul(all(query.soft_rate), excess(begin, all(query.soft_close)));
                const Vector passed_on = hn::Mul(all(query.least_soft_rate), excess(hn::Min(next, due), punctual));
                price = hn::Add(price, hn::Add(own, passed_on));
                if (!query.lateness_may_pay) last_start = hn::Min(hn::Sub(punctual, onward), all(query.soft_close));
            }
            const Vector latest = hn::Sub(last_start, in);
            const Vector start = hn::Min(hn::Sub(hn::Max(latest, ready), load(block.ahead, lane)), all(route.start));
            const Vector finish = hn::Max(hn::Add(hn::Min(next, due), load(block.behind, lane)), all(route.finish));
            const Vector duration = hn::Add(hn::Sub(work, late), all(route.duration + query.service));
            const Vector waiting = hn::Sub(excess(hn::Sub(finish, start), duration), all(route.waiting));
            work = hn::Add(work, hn::Mul(all(query.wait_rate), held ? all(-route.waiting) : waiting));
        }
    }
    if constexpr (shape == Shape::loads) {
        const Vector overload = hn::Max(excess(all(query.drop), load(loads->drop_room, lane)),
                                        excess(all(query.take), load(loads->take_room, lane)));
        price = hn::Add(price, hn::Mul(all(route.tariff->overload_rate), overload));
    }
    if constexpr (shape >= Shape::ramps) {
        const Vector band = hn::Add(hn::Mul(all(route.over_rate), excess(work, all(route.over_from))),
                                    hn::Mul(all(route.under_rate), excess(all(route.under_to), work)));
        price = hn::Add(price, hn::Add(band, hn::Mul(all(route.late_rate), excess(work, all(route.late_from)))));
    }
    if constexpr (shape >= Shape::tariff)
        return hn::Add(price, by_tariff<legs>(route, block, lane, query, detour, work));
    return hn::Add(price, work);
}

template <Legs legs, Clock clock, Shape shape>
CheapestArc scan(const Candidate* candidates, int count, const Query& query) {
    const Floats floats;
    // Each lane of a block keeps its own winner, so ties fall the same way on every instruction set.
    auto best = CheapestArc{-ArcBlock::unusable, -1};
    for (std::size_t lane = 0; lane < ArcBlock::width; lane += hn::Lanes(floats)) {
        Vector least = all(-ArcBlock::unusable);
        Vector winner = hn::Zero(floats);
        for (const Candidate& route : std::span(candidates, count)) {
            for (const ArcBlock& block : std::span(route.blocks, route.count)) {
                const Vector price = prices<legs, clock, shape>(route, block, lane, query);
                const Vector from = hn::BitCast(floats, hn::Load(Words(), &block.from[lane]));
                winner = hn::IfThenElse(hn::Lt(price, least), from, winner);
                least = hn::Min(price, least);
            }
        }
        const Vector overall = hn::MinOfLanes(floats, least);
        alignas(32) std::array<int, ArcBlock::width> from;  // NOLINT(*-member-init): filled on the next line
        hn::Store(hn::BitCast(Words(), winner), Words(), from.data());
        if (lane == 0 || hn::GetLane(overall) < best.price)
            best = {hn::GetLane(overall), from[hn::FindFirstTrue(floats, hn::Eq(least, overall))]};
    }
    return best;
}

template <Legs legs, Clock clock>
Scan scan_of(Shape shape) {
    switch (shape) {
        case Shape::flat: return scan<legs, clock, Shape::flat>;
        case Shape::ramps: return scan<legs, clock, Shape::ramps>;
        case Shape::tariff: return scan<legs, clock, Shape::tariff>;
        default: return scan<legs, clock, Shape::loads>;
    }
}

template <Legs legs>
Scan scan_over(Clock clock, Shape shape) {
    if (clock == Clock::ignored) return scan_of<legs, Clock::ignored>(shape);
    if (clock == Clock::windows) return scan_of<legs, Clock::windows>(shape);
    return clock == Clock::waiting ? scan_of<legs, Clock::waiting>(shape) : scan_of<legs, Clock::lateness>(shape);
}

Scan this_scan(Legs legs, Clock clock, Shape shape) {
    switch (legs) {
        case Legs::straight: return scan_over<Legs::straight>(clock, shape);
        case Legs::rounded: return scan_over<Legs::rounded>(clock, shape);
        case Legs::general: return scan_over<Legs::general>(clock, shape);
        case Legs::table: return scan_over<Legs::table>(clock, shape);
        default: return scan_over<Legs::two_tables>(clock, shape);
    }
}

}  // namespace evenroute::search::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace evenroute::search {

HWY_EXPORT(this_scan);

Scan fastest_scan(Legs legs, Clock clock, Shape shape) { return HWY_DYNAMIC_DISPATCH(this_scan)(legs, clock, shape); }

}  // namespace evenroute::search
#endif
