#include "search/strategy/handover.hpp"

#include <numeric>

#include "search/instance/editing.hpp"
#include "search/route/evaluator.hpp"

namespace evenroute::search {
namespace {

// A change to any of these needs a benchmark.
/// Of a minute between a driver's load and the mean: about what it costs to even it out stop by stop.
constexpr double imbalance_price = 0.4;
/// Of a job that must find another route, in typical legs.
constexpr double uprooting_price = 8;
constexpr int most_rounds = 6;

class Handover {
public:
    Handover(const Instance& instance, std::vector<Tour>& tours)
        : instance_(instance),
          evaluator_(instance),
          tours_(tours),
          team_(team_of({tours})),
          loads_(instance.drivers()),
          driver_of_(instance.visits.size(), none),
          tours_of_day_(instance.model.days()) {
        for (const int driver : team_) loads_[driver] = instance.vehicles[driver].base_load;
        for (int index = 0; index < count_of(tours); ++index) {
            tours_of_day_[tours[index].day].push_back(index);
            figures_.push_back(figures_of(tours[index], tours[index].driver));
            count_in(index, 1);
        }
    }

    void run() {
        for (int round = 0; round < most_rounds; ++round) {
            double sum = 0;
            for (const int driver : team_) sum += loads_[driver];
            mean_ = sum / count_of(team_);
            bool changed = false;
            std::ranges::stable_sort(team_, {}, [&](int driver) { return loads_[driver]; });
            for (const int driver : team_) changed = take_best_route(driver) || changed;
            if (!changed) return;
        }
    }

private:
    struct Exchange {
        double gain = 0;
        int mine = none;
        int theirs = none;
    };

    [[nodiscard]] Evaluation figures_of(const Tour& tour, int driver) const {
        return tour.visits.empty() ? Evaluation{} : evaluator_.whole(driver, tour.visits);
    }

    void count_in(int index, double sign) {
        const Tour& tour = tours_[index];
        loads_[tour.driver] += sign * figures_[index].workload * instance_.vehicles[tour.driver].load_per_hour;
        for (const int visit : tour.visits) driver_of_[visit] = tour.driver;
    }

    /// If the tour's driver had that much work on its day instead.
    [[nodiscard]] double evening(int index, double workload) const {
        const int driver = tours_[index].driver;
        const double off = loads_[driver] - mean_;
        const double more = (workload - figures_[index].workload) * instance_.vehicles[driver].load_per_hour;
        return imbalance_price * (std::abs(off) - std::abs(off + more));
    }

    [[nodiscard]] bool would_see_too_many(int visit, int driver) const {
        if (instance_.driver_limit == 0) return false;
        const int customer = instance_.visits[visit].customer;
        std::vector<int> seen = instance_.past[customer].drivers;
        for (const int other : instance_.visits_of_customer[customer])
            seen.push_back(other == visit || driver_of_[other] == none ? driver : driver_of_[other]);
        sort_unique(seen);
        return count_of(seen) > instance_.driver_limit;
    }

    [[nodiscard]] double uprooting(const Tour& tour, int driver) const {
        double price = 0;
        for (const int visit : tour.visits) {
            const bool may_serve = instance_.may_serve(visit, driver);
            if (instance_.is_reload(visit)) {
                if (!may_serve) return unlimited;
            } else if (!may_serve || would_see_too_many(visit, driver)) {
                price += uprooting_price * instance_.spacing;
            }
        }
        return price;
    }

    /// The cheap parts of the gain come first, as most exchanges fall short by those.
    void offer(int mine, int theirs, Exchange& best) const {
        const Tour& given = tours_[mine];
        const Tour& taken = tours_[theirs];
        const double hoped = evening(mine, figures_[theirs].workload) + evening(theirs, figures_[mine].workload);
        if (hoped <= best.gain) return;
        const double uprooted = uprooting(taken, given.driver) + uprooting(given, taken.driver);
        if (hoped - uprooted <= best.gain) return;
        const Evaluation new_mine = figures_of(taken, given.driver);
        const Evaluation new_theirs = figures_of(given, taken.driver);
        if (!new_mine.feasible() || !new_theirs.feasible()) return;
        const double dearer = new_mine.cost + new_theirs.cost - figures_[mine].cost - figures_[theirs].cost;
        const double gain = evening(mine, new_mine.workload) + evening(theirs, new_theirs.workload) - uprooted - dearer;
        if (gain > best.gain) best = {gain, mine, theirs};
    }

    bool take_best_route(int driver) {
        Exchange best{.gain = instance_.spacing};
        for (const std::vector<int>& day : tours_of_day_) {
            const auto mine = std::ranges::find(day, driver, [&](int index) { return tours_[index].driver; });
            if (mine == day.end()) continue;
            for (const int theirs : day) offer(*mine, theirs, best);
        }
        if (best.mine == none) return false;
        for (const int index : {best.mine, best.theirs}) count_in(index, -1);
        std::swap(tours_[best.mine].visits, tours_[best.theirs].visits);
        for (const int index : {best.mine, best.theirs}) {
            figures_[index] = figures_of(tours_[index], tours_[index].driver);
            count_in(index, 1);
        }
        return true;
    }

    const Instance& instance_;
    Evaluator evaluator_;
    std::vector<Tour>& tours_;
    std::vector<int> team_;
    std::vector<double> loads_;
    std::vector<int> driver_of_;
    std::vector<std::vector<int>> tours_of_day_;
    std::vector<Evaluation> figures_;  ///< of each tour
    double mean_ = 0;
};

}  // namespace

bool needs_handover(const Instance& instance, const Solution& shared) {
    // Annealing finds its own way among few stops.
    constexpr int few_stops = 100;
    if (instance.stops <= few_stops || instance.routes_keep_their_drivers() || instance.has_links || instance.has_vans)
        return false;
    if (instance.alike && !instance.keeps_drivers()) return false;
    const auto routes = std::ranges::count_if(shared.tours, [](const Tour& tour) { return !tour.visits.empty(); });
    return routes > 0 && shared.score.spread_excess > shared.score.workload / static_cast<double>(routes);
}

Solution handed_over(const Instance& instance, Solution solution) {
    Handover(instance, solution.tours).run();
    return without_misplaced_jobs(instance, std::move(solution));
}

}  // namespace evenroute::search
