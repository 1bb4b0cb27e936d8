#pragma once

#include "base/random.hpp"
#include "search/period/period.hpp"
#include "search/route/draft.hpp"

namespace evenroute::search {

/// Where to insert a visit, and what that adds to the price.
struct InsertionPoint {
    double price = unlimited;
    double work = 0;  ///< added workload; only `best_in` is sure to fill it in
    int after = none;
    int companion = none;        ///< the other end of its shipment, or a reload
    int companion_after = none;  ///< which may be the visit, or `after` to come before it
    int route = none;            ///< only `best_in` fills it in

    [[nodiscard]] bool found() const { return after != none; }
};

/// Finds the cheapest place for a visit: it chooses the routes to try, the filter proposes, and the evaluator decides.
class Insertion {
public:
    Insertion(Routes& routes, const Period& period, Random& random)
        : routes_(routes),
          instance_(routes.instance),
          period_(period),
          random_(random),
          filter_(routes),
          drafts_(routes) {}

    void reset();
    /// Commits the routes' changes, and brings the lists of routes to try up to date.
    void commit();

    /// The best place below `bound` on the visit's day. With chance `blink` it is passed over for the next best.
    InsertionPoint best(int visit, double bound, double blink);
    InsertionPoint best_in(int visit, int route, double bound, double blink);

    /// Leaves the route settled.
    void apply(int visit, const InsertionPoint& place);
    /// One of the empty routes that are worth trying, or `none`.
    int any_spare(int day) { return days_[day].spare.empty() ? none : random_.pick(days_[day].spare); }

    bool exhaustive = false;  ///< rules out no route unseen, since a stop can shorten one where roads are odd
    bool guesses = false;     ///< prices places by their summaries, with no walk

private:
    struct Opening {
        double room;
        int route;
    };
    struct Day {
        std::vector<int> routes;
        std::vector<Opening> openings;  ///< the roomiest first
        std::vector<int> spare;         ///< the empty routes worth trying
        bool crowded = false;           ///< too much to scan for every visit
        bool outdated = false;
    };

    template <class Search>
    InsertionPoint blinking(double bound, double blink, const Search& look);
    void search(int visit, InsertionPoint& best);
    template <Path path, bool ramps>
    void search_day(int visit, InsertionPoint& best);
    void search_route(int visit, int route, InsertionPoint& best);
    template <Path path, bool ramps>
    void enlist(int visit, int route, double bound, InsertionPoint& best);
    template <Path path, bool ramps>
    void take_cheapest(int visit, InsertionPoint& best);
    template <Path path, bool ramps>
    [[nodiscard]] bool scan_decides(int after) const;
    template <bool ramps>
    void take_likeliest(int visit, InsertionPoint& best);
    template <bool ramps>
    bool take_best_first(int visit, InsertionPoint& best);
    std::span<const int> routes_near(int visit);
    double offer(int visit, int after, InsertionPoint& best);
    void offer_each_position(int visit, int route, InsertionPoint& best);
    /// Hands `offer_route` those of the day's routes that are near enough to try.
    template <class Offer>
    void for_each_near(int visit, const InsertionPoint& best, const Offer& offer_route);
    [[nodiscard]] bool is_poor(int visit, const InsertionPoint& place) const;
    void search_for_shipment(int pickup, InsertionPoint& best);
    void offer_shipment(int pickup, int route, InsertionPoint& best);
    struct Floor;
    void offer_deliveries(int pickup, int from, const Floor& floor, InsertionPoint& best);
    void offer_pair(int pickup, int from, int to, InsertionPoint& best);
    void offer_new_trips(int visit, int route, InsertionPoint& best);
    bool fits_with_no_reload(int visit, int after);
    void offer_with_reload(int visit, int after, bool reload_first, InsertionPoint& best);
    void list_openings(Day& day);
    static void rerank(Day& day, Opening opening);

    Routes& routes_;
    const Instance& instance_;
    const Period& period_;
    Random& random_;
    Filter filter_;
    Drafts drafts_;
    Figures figures_;
    std::vector<Day> days_;
    /// An arc of the route that a shipment is being tried in.
    struct Way {
        int node = none;
        double to_pickup = 0;
        double from_pickup = 0;
        double pickup_price = 0;  ///< of that end alone
        double in = 0;            ///< to the delivery
        double out = 0;
        double way_round = 0;  ///< its cost
        double delivery_price = 0;
        double least_on = 0;  ///< the least that the delivery's way round costs, on this arc or a later one
        double least_price_on = 0;
    };
    std::vector<Way> ways_;
    std::vector<int> walked_;
    std::vector<int> blinked_;
    std::vector<int> drivers_;
    std::vector<int> spare_of_kind_;
    std::array<int, 16> near_{};
    std::vector<unsigned> offered_;  ///< for `none`, and then each route
    unsigned search_number_ = 0;
};

}  // namespace evenroute::search
