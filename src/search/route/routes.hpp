#pragma once

#include <span>

#include "search/instance/solution.hpp"
#include "search/route/evaluator.hpp"
#include "search/route/scan.hpp"

namespace evenroute::search {

/// A visit, or one end of a route, in a doubly linked list.
struct alignas(64) Node {
    Site site;
    double leg = 0;  ///< to the next node
    int next = none;
    int previous = none;
    int route = none;
    int arc = 0;  ///< where its outgoing arc is in the route's blocks
};

/// The timing from the head to a node and from it to the tail, each with the node.
struct alignas(64) Timings {
    Timing up_to;
    Timing on_from;
};

/// Where legs change with the hour: a node's times if its route leaves when it was last found best to.
struct Expected {
    double leaves = 0;
    double delay = 0;  ///< on the leg to the next node
};

/// What a route's figures hold for the starts of its linked visits, beyond what it comes to alone.
struct Pins {
    std::uint64_t hash = 0;  ///< of those starts; 0 if it was judged alone
    double workload = 0;
    double cost = 0;  ///< lateness apart
    double excess_time = 0;
};

/// One driver's day in the route store: its figures, its price, and its arcs as the scan reads them.
struct Route : Figures {
    double price = 0;               ///< the cost with penalties
    double overload_factor = 1;     ///< its own factor on the weight of overload
    double excess_time_factor = 1;  ///< and on that of excess time
    const Limits* limits = nullptr;
    int day = 0;
    int driver = 0;
    int head = 0;  ///< the tail is the next node
    bool touched = false;
    bool stale = false;  ///< its nodes' timings are out of date
    std::vector<ArcBlock> arcs;
    std::vector<LoadBlock> loads;  ///< beside the arcs, where loads are ordered
    /// Beside the arcs, where lateness is simple: the latest start after each that makes no stop later than it is.
    std::vector<DueBlock> dues;
    std::vector<int> order;     ///< its visits, where loads are ordered
    bool has_dues = false;      ///< else they are out of date
    double expected_delay = 0;  ///< summed over its nodes
    double out_of_order = 0;    ///< the part of its excess load that is for shipments
    Pins pins{};

    [[nodiscard]] int tail() const { return head + 1; }
};

/// The routes under search. Every change goes into a log, and is then committed or rolled back as a whole.
/// Buffers only grow, so a warm search allocates nothing.
class Routes {
public:
    struct Touched {
        Touched(int index, const Route& now) : route(index), price(now.price), before(now) {}

        int route;
        double price;
        Figures before;
    };

    explicit Routes(const Instance& source) : instance(source), evaluator(source) {}

    void reset(const std::vector<Tour>& tours, const Penalties& prices);
    void copy_visits(int route, std::vector<int>& visits) const;
    void set_penalties(const Penalties& prices);

    /// Call `settle` on the route after a run of removals, links or appends.
    void remove(int visit);
    void link_after(int visit, int after);
    /// The same, but a reload stands for any of its kind that is free. Returns the last node that is now linked.
    int link_any(int visit, int after);
    void append(int visit, int route) { link_any(visit, nodes[routes[route].tail()].previous); }
    /// It also takes out the reloads that begin no trip and end none.
    void settle(int route);
    /// Leaves the route settled.
    void insert(int visit, int after);
    /// Judges every route afresh, and commits.
    void settle_all();
    void rewrite(int route, std::span<const int> visits);
    /// Only for routes that `can_exchange`.
    void exchange_drivers(int first, int second);
    /// Lets each changed route bear on others. It may hold back its driver's, or take them over a limit on days, and
    /// it may make those wait that it has links with. Call it before the change is judged.
    void link_days() {
        for (std::size_t i = 0; days_matter() && i < touched.size(); ++i) link_days_of(routes[touched[i].route].driver);
        if (instance.has_links) pin_linked_visits();
    }
    /// The day with all its changes so far. That also brings `earliest_starts` up to date.
    const LinkedDay& linked_day(int day, bool exactly = false);
    [[nodiscard]] WorkDay work_day(int day, const Figures& route) const {
        return WorkDay::on(instance.model.date_of(day), route.timing.departure(), route.timing.finish, route.workload);
    }

    /// Those of the route's driver that can bear on it, with another in its place. Returns that one's position.
    int list_days_at_work(const Route& route, const WorkDay& instead, std::vector<WorkDay>& days) const;

    [[nodiscard]] bool days_matter() const { return nights_matter() || instance.driver_totals; }
    void commit();
    void rollback();

    /// Whether each route would come to the same with the other's driver.
    [[nodiscard]] bool can_exchange(int first, int second) const {
        return instance.alike || (could_take(routes[first].driver, second) && could_take(routes[second].driver, first));
    }
    [[nodiscard]] bool may_serve_all(int driver, int route) const;

    /// Whether routes that finish no later than so far, or than `finish`, could hold back others. Mostly they can't.
    [[nodiscard]] bool nights_matter(double finish = 0) const {
        return std::max(finish, latest_finish_) > instance.safe_until;
    }

    [[nodiscard]] int in_use() const {
        return static_cast<int>(std::ranges::count_if(routes, [](const Route& route) { return route.size > 0; }));
    }

    /// The change in price since the last commit.
    [[nodiscard]] double change() const {
        double sum = new_driver_costs_change;
        for (const Touched& entry : touched) sum += routes[entry.route].price - entry.price;
        return sum;
    }

    /// The change in price if the route came to `evaluation`.
    [[nodiscard]] double rise(const Route& route, const Evaluation& evaluation) const {
        return evaluation.cost - route.cost +
               penalties.overload * route.overload_factor * (evaluation.overload - route.overload) +
               penalties.excess_time * route.excess_time_factor * (evaluation.excess_time - route.excess_time);
    }

    [[nodiscard]] int route_of(int day, int driver) const { return route_of_[day * instance.drivers() + driver]; }
    [[nodiscard, gnu::always_inline]] double travel(int from, int to) const {
        return instance.travel(nodes[from].site, nodes[to].site);
    }
    [[nodiscard, gnu::always_inline]] double travel(const Route& route, int from, int to) const {
        return instance.one_pace ? travel(from, to) : own_travel(route, from, to);
    }
    /// `least` is the leg as `travel` gives it.
    [[nodiscard]] HourlyLeg by_the_hour(const Route& route, int from, int to, double least) const {
        return instance.by_the_hour(instance.vehicles[route.driver], route.day, nodes[from].site, nodes[to].site,
                                    least);
    }
    /// Sets the timing and the delay of a fresh route with one more visit, as if its other legs stayed as they are.
    /// Only its lateness is exact.
    void time_insertion_by_the_hour(int visit, int after, double leg_in, double leg_out, Figures& figures) const;
    [[nodiscard]] double distance(const Route& route, int from, int to) const {
        // A driver with no stops stays at home.
        if (from == route.head && to == route.tail()) return 0;
        return instance.vehicles[route.driver].roads->distance(nodes[from].site.location, nodes[to].site.location);
    }
    /// Adds the distance and tolls of going by way of a visit, or with a `sign` of -1 takes them off.
    void measure_way_round(Tally& tally, const Route& route, int from, int visit, int to, double sign = 1) const {
        const Vehicle& vehicle = instance.vehicles[route.driver];
        const auto at = [&](int node) { return nodes[node].site.location; };
        evaluator.measure_leg(tally, vehicle, at(from), at(visit), sign);
        evaluator.measure_leg(tally, vehicle, at(visit), at(to), sign);
        if (from != route.head || to != route.tail()) evaluator.measure_leg(tally, vehicle, at(from), at(to), -sign);
    }
    /// What it costs that the driver makes this visit, beside those that the customer's others have.
    [[nodiscard]] double new_driver_cost_of(int visit, int driver) const;
    /// Of service, where departures are fixed.
    [[nodiscard]] double start_of(int visit) const {
        if (instance.has_links) return earliest_starts[visit];
        return instance.timetabled ? starts_[visit] : timings[visit].up_to.finish - instance.visits[visit].service;
    }
    [[nodiscard]] double load_of(int driver) const {
        return instance.vehicles[driver].base_load + hours[driver] * instance.vehicles[driver].load_per_hour;
    }

    /// Brings the timings of a route's nodes up to date.
    void freshen(int route) {
        if (routes[route].stale) refresh(routes[route]);
    }

    /// The same for a fresh route's `dues`.
    void list_dues(int index);

    /// A hidden arc takes no insertion.
    void hide_arc(int node, bool hide);
    [[nodiscard]] bool is_hidden(int node) const {
        const int arc = nodes[node].arc;
        return routes[nodes[node].route].arcs[block_number(arc)].length[lane_of(arc)] < 0;
    }

    const Instance& instance;
    Evaluator evaluator;
    std::vector<Node> nodes;
    std::vector<Timings> timings;         ///< of each node, if the instance is timed
    std::vector<Expected> expected;       ///< of each node, if legs change with the hour
    std::vector<ArcLoad> arc_loads;       ///< of each node's arc, if loads are ordered
    std::vector<double> earliest_starts;  ///< of each visit and each route's tail, if there are links
    std::vector<Route> routes;
    std::vector<Touched> touched;
    std::vector<double> hours;  ///< of each driver
    std::vector<int> stops;     ///< of each driver
    Penalties penalties;
    double new_driver_costs = 0;  ///< the cost of the drivers that customers see beyond their first, at the last commit
    double new_driver_costs_change = 0;

private:
    struct Step {
        int visit;
        int after;  ///< `none` if the step put the visit in
        double leg_before;
        double leg_out;
    };

    /// A day on which routes wait for each other.
    struct Linked {
        enum class State { exact, timed, has_gained, has_lost };

        LinkedDay day;
        std::vector<int> changed;  ///< the drivers whose routes it doesn't have yet
        State state = State::has_lost;
        bool is_pinned = false;  ///< its routes' figures hold its starts
    };

    enum class Pass {
        general,
        simple,  ///< every stop has one window and every road is open
        lean,    ///< and nothing reads durations, so that a change reaches only as far as the next window that binds
    };

    [[nodiscard]] double price_of(const Route& route) const {
        return route.cost + penalties.overload * route.overload_factor * route.overload +
               penalties.excess_time * route.excess_time_factor * route.excess_time;
    }
    [[nodiscard, gnu::noinline]] double own_travel(const Route& route, int from, int to) const {
        return instance.travel(instance.vehicles[route.driver], nodes[from].site, nodes[to].site);
    }
    void log(Step step);
    void touch(int route) {
        if (routes[route].touched) return;
        routes[route].touched = true;
        touched.emplace_back(route, routes[route]);
        if (instance.has_links) [[unlikely]]
            pins_before_[route] = routes[route].pins;
    }
    template <Path path>
    void remove_as(int visit);
    template <Path path>
    void put(int visit, int after);
    template <bool plain>
    void judge(Route& route);
    void splice_in(int visit, int after, double leg_in, double leg_out);
    void splice_out(int visit, double bridge);
    [[nodiscard]] float guessed_leg(const Route& route, const Site& from, const Site& to) const;
    [[nodiscard]] float scanned_mileage(const Route& route, int from, int to) const;
    void write_arc(Route& route, int node);
    /// All of the route, or only what a visit that was just inserted changes.
    void refresh(Route& route, int inserted = none);
    void restow(Route& route, int inserted);
    void time_trips(Route& route);
    [[nodiscard]] bool is_idle(const Route& route, int reload) const;
    void drop_idle_reloads(Route& route);
    void walk(Route& route);
    void retime(Route& route, int inserted = none);
    template <Pass pass>
    void retime_as(Route& route, int inserted);
    void time_forwards_by_the_hour(Route& route, int inserted);
    void time_backwards_by_the_hour(Route& route, int inserted);
    [[nodiscard]] Timing timing_at(const Route& route, int node) const;
    // routes_links.cpp
    void reset_links();
    void note_change(const Route& route, Linked::State change);
    void pin_linked_visits();
    void pin(int index, const LinkedDay& day);

    void link_days_of(int driver);
    void hold_back(int index, double until);
    void charge(int index, double hiring_cost, double period_excess);
    void swap_labels(int first, int second);
    [[nodiscard]] bool could_take(int driver, int route) const;

    double latest_finish_ = 0;  ///< since the reset
    std::vector<int> route_of_;
    std::vector<Pins> pins_before_;  ///< of each touched route
    std::vector<Linked> linked_;     ///< for each day
    std::vector<Step> steps_;
    int step_count_ = 0;
    std::vector<std::pair<int, int>> exchanges_;
    std::vector<int> walked_;
    std::vector<WorkDay> days_at_work_;
    std::vector<double> starts_;
    std::vector<int> next_reload_;  ///< of each pool
};

}  // namespace evenroute::search
