#pragma once

#include <optional>

#include "search/route/routes.hpp"

namespace evenroute::search {

/// Consecutive stops of some route, driven from `first` to `last`.
struct Piece {
    int first = none;  ///< `none` for no stops
    int last = none;
    bool onwards = true;  ///< in the direction that they have now

    [[nodiscard]] Piece turned() const { return {last, first, !onwards}; }
};

/// A route as an operator would have it: the stops between two of its nodes give way to the pieces.
struct Draft {
    int after = none;
    int before = none;
    std::array<Piece, 2> pieces{};
};

/// Says what a changed route would come to, without changing it.
class Drafts {
public:
    explicit Drafts(Routes& routes) : routes_(routes), instance_(routes.instance), evaluator_(routes.evaluator) {}

    /// Nothing if its driver may not serve it, or as soon as it is plain that it is later than `most_lateness`,
    /// or adds `most_price`.
    std::optional<Figures> assess(const Draft& draft, double most_lateness = unlimited, double most_price = unlimited);
    /// Makes one draft or two real, and leaves their routes settled.
    void apply(std::span<const Draft> drafts);

    /// The route, which must be fresh, with one more visit. It takes constant time, except where it `needs_walk` and
    /// `worth_walking` accepts its lower bound.
    template <class Test>
    void assess_insertion(int visit, int after, Figures& figures, const Test& worth_walking) {
        const Node& before = routes_.nodes[after];
        const Route& route = routes_.routes[before.route];
        const double leg_in = routes_.travel(route, after, visit);
        const double leg_out = routes_.travel(route, visit, before.next);
        Tally& tally = figures = route;
        tally.travel += leg_in + leg_out - before.leg;
        evaluator_.count(tally, visit, route.driver);
        if (instance_.measures_distance) routes_.measure_way_round(tally, route, after, visit, before.next);
        if (instance_.hourly) {
            routes_.time_insertion_by_the_hour(visit, after, leg_in, leg_out, figures);
        } else if (instance_.timed) {
            const Timing so_far = evaluator_.append(routes_.timings[after].up_to, leg_in, visit);
            figures.timing = evaluator_.link(so_far, leg_out, routes_.timings[before.next].on_from);
        }
        if (instance_.ordered_loads) add_to_trip(visit, after, figures);
        judge(route, figures);
        if (evaluator_.insertion_needs_walk(tally) && worth_walking(figures))
            walk({after, before.next, {{{visit, visit}}}}, figures,
                 evaluator_.knows_load(tally) ? Known::distance_and_load : Known::distance);
    }

private:
    /// What the figures hold before a walk, beside the summaries.
    enum class Known { nothing, distance, distance_and_load };

    void judge(const Route& route, Figures& figures) const {
        static_cast<Evaluation&>(figures) = evaluator_.judge(*route.limits, figures, figures.timing);
    }
    void measure(const Draft& draft, Tally& tally) const;
    void add_to_trip(int visit, int after, Figures& figures) const;
    void walk(const Draft& draft, Figures& figures, Known known);
    void list_pieces(const Draft& draft, std::vector<int>& visits) const;
    template <class Take>
    bool follow(const Draft& draft, const Take& take) const;

    Routes& routes_;
    const Instance& instance_;
    const Evaluator& evaluator_;
    std::array<std::vector<int>, 2> visits_;
};

}  // namespace evenroute::search
