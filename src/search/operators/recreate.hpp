#pragma once

#include "search/operators/insertion.hpp"
#include "search/operators/trips.hpp"

namespace evenroute::search {

/// Puts visits back, one by one, each at its cheapest place.
class Recreate {
public:
    struct Settings {
        double budget = unlimited;  ///< give up once the cost must rise by more
        double blink = 0;
        bool may_leave_out = false;
        bool exhaustive = false;
        bool reckless = false;  ///< may break a hard rule, in the hope that a later insertion mends it
        double boldness = 0;    ///< a job with a prize is placed at up to this loss, in the hope that others follow
        std::span<const double> shelf_prices;  ///< if given, a job is left out sooner than placed for more
    };

    Recreate(Routes& routes, const Balance& balance, Insertion& insertion, Random& random)
        : routes_(routes),
          instance_(routes.instance),
          balance_(balance),
          insertion_(insertion),
          random_(random),
          trips_(routes, random),
          is_out_(instance_.model.jobs.size()),
          is_listed_(instance_.groups.empty() ? 0 : is_out_.size()) {}

    void clear() {
        for (std::size_t i = 0; !is_listed_.empty() && i < items_.size(); ++i)
            is_listed_[instance_.visits[items_[i].visit].job] = 0;
        items_.clear();
        left_out.clear();
        for (const int job : jobs_out_) is_out_[job] = 0;
        jobs_out_.clear();
    }

    /// A visit goes back on its own day.
    /// A shipment's delivery goes with its pickup, and reloads come by themselves.
    void add_visit(int visit) {
        if (instance_.traits.loads_follow_order &&
            (visit >= instance_.stops || instance_.visit_extras[visit].kind == StopKind::delivery))
            return;
        if (instance_.traits.jobs_come_in_groups && std::exchange(is_listed_[instance_.visits[visit].job], 1) != 0)
            return;
        items_.push_back({0, visit, Unit::visit});
    }
    /// A job, none of whose visits is in a route, goes back on its best days.
    /// Under a limit on drivers, a customer's jobs go back together, with the best drivers for them all.
    /// A `driver` is then one of those, if the customer may see another.
    /// With a job of a group come all the others that are in no route.
    void add_job(int job, int driver = none);
    /// Takes out what is still served of these jobs' groups, and leaves only the first of each group in the list.
    void withdraw_groups(std::vector<int>& jobs);

    void sort_at_random(bool by_priority);
    /// Neighbours follow each other, so that each new route fills up in one area.
    void sort_by_place();
    /// For routes that were just ruined.
    void mend() {
        for (std::size_t i = 0; instance_.traits.has_trips && i < routes_.touched.size(); ++i)
            trips_.mend(routes_.touched[i].route);
    }
    /// For routes that were just reset, and may have lost stops or reloads.
    void mend_all() {
        if (!instance_.traits.has_trips) return;
        for (int route = 0; route < count_of(routes_.routes); ++route) {
            // A sound route may go to the farther reload for the sake of the spread.
            if (!instance_.balances() || !routes_.routes[route].feasible()) trips_.mend(route);
        }
        routes_.link_days();
        routes_.commit();
    }
    /// Fills an empty route with the seed and with other jobs near it that were left out for their prizes.
    bool open_route_for_prizes(int seed);
    /// False if it gave up, and the caller must roll back.
    bool run(const Settings& settings);
    /// Places everything for good, leaving out what has no place.
    void run_committing(double boldness, bool thorough);

    std::vector<int> left_out;  ///< jobs

private:
    enum class Unit { visit, job, customer };
    struct Item {  // NOLINT(*-member-init): sorting keeps a buffer that it fills itself
        float key;
        int visit;
        Unit unit;
        int driver = none;
    };

    struct Prize {
        double price;
        int visit;
    };

    [[nodiscard]] bool is_to_be_had(int visit) const;
    void list_prizes_near(int visit, std::size_t count);
    /// False if none pays.
    bool take_best_prizes(int route);
    bool place(const Item& item, const Settings& settings, double bound);
    bool place_on_best_days(int job, const Settings& settings);
    bool place_with_best_drivers(int imposed, const Settings& settings);
    void list_candidates(const Settings& settings);
    bool place_with_one_driver(const Settings& settings);
    void price_every_driver(const Settings& settings);
    double price_with_drivers(bool insert_them, const Settings& settings);
    [[nodiscard]] double least_cost(const Item& item) const;
    void insert(int visit, InsertionPoint place, const Settings& settings);
    void sort_by_key(bool by_priority);

    Routes& routes_;
    const Instance& instance_;
    const Balance& balance_;
    Insertion& insertion_;
    Random& random_;
    Trips trips_;
    std::vector<Item> items_;
    std::vector<Prize> prizes_;
    std::vector<char> is_out_;
    std::vector<char> is_listed_;  ///< among the items, where jobs come in groups
    std::vector<int> jobs_out_;
    std::vector<int> jobs_;
    std::vector<int> drivers_;
    std::vector<int> candidates_;
    std::vector<InsertionPoint> places_;
    std::vector<std::pair<int, InsertionPoint>> tried_;
    std::vector<std::pair<int, InsertionPoint>> chosen_;
    std::vector<double> work_;
    bool are_guesses_ = false;  ///< the places that are being taken
    int most_drivers_ = 0;      ///< for the customer that is being placed
};

}  // namespace evenroute::search
