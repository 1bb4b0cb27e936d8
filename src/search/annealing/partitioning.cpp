#include "search/annealing/partitioning.hpp"

#include <map>
#include <numeric>

#include "milp/simplex.hpp"
#include "search/annealing/exact_cover.hpp"
#include "search/annealing/thinning.hpp"

namespace evenroute::search {
namespace {

// A change to any of these needs a benchmark.
constexpr int fewest_routes = 25;
constexpr int most_stops_a_route = 8;
constexpr int fewest_routes_of_shipments = 4;
constexpr int most_ends_a_route = 20;
constexpr int stops_left_to_anneal = 120;
constexpr double iterations_for_each_left = 500;
/// Rounds of new columns, at the top of a dive and after each step down. In the last few, routes are varied too.
constexpr int first_rounds = 14;
constexpr int later_rounds = 2;
constexpr int varying_rounds = 8;
constexpr double fractional_share_fixed = 0.02;
constexpr int rounds_for_a_cover = 30;
constexpr double widest_cover_gap = 100;  ///< in typical legs
constexpr double cover_steps_a_stop = 30'000;

/// Fixes the routes that the linear programme uses most, and solves it again for the stops that are left.
class Dive {
public:
    /// With `one_fewer`, the vehicles must be alike, and one of those in use has to go.
    Dive(const Instance& instance, RoutePool& pool, const Solution& day, const Deadline& deadline,
         bool one_fewer = false)
        : instance_(instance), evaluator_(instance), pool_(pool), programme_(deadline), row_of_(instance.stops, none) {
        std::vector<milp::Simplex::Variable> alone;
        for (const Tour& tour : day.tours) {
            Kind& kind = kinds_[instance.vehicles[tour.driver].kind];
            kind = {tour.driver, kind.count + 1, kind.used + static_cast<int>(!tour.visits.empty())};
            const double cost = evaluator_.whole(tour.driver, tour.visits).cost;
            for (const int visit : tour.visits) {
                row_of_[uncovered_.emplace_back(visit)] = count_of(alone);
                programme_.add_row(1, unlimited);
                alone.push_back({2 * (cost + instance.visits[visit].round_trip), {{row_of_[visit]}}});
            }
        }
        stops_ = count_of(alone);
        // A fraction of a dear vehicle saves more than any routing, and can't be had.
        const bool fleet_is_settled = kinds_.size() == 1 && weight_of_fixed_costs(instance, day) > overriding_weight;
        for (int row = stops_; auto& [number, kind] : kinds_) {
            if (one_fewer) kind.count = --kind.used;
            programme_.add_row(fleet_is_settled ? kind.used : -unlimited, kind.count);
            kind.row = row++;
        }
        // Until there are routes, nothing else makes up the fleet.
        if (fleet_is_settled) alone.push_back({2 * day.score.cost, {{stops_}}});
        first_route_ = count_of(alone);
        programme_.add_columns(alone);
        std::ranges::stable_sort(uncovered_, {}, [&](int visit) { return instance.visits[visit].demand; });
        for (int entry = 0; entry < count_of(pool.entries); ++entry) open_.push_back(entry);
    }

    /// Entries that serve each stop once, for less than `cost`; or none. Reduced costs rule out most of the pool.
    std::vector<int> cover_for_less(double cost) {
        if (!optimise(rounds_for_a_cover)) return {};
        Cover cover{.rows = stops_, .steps = std::llround(cover_steps_a_stop * stops_)};
        double bound = std::reduce(programme_.duals.begin(), programme_.duals.begin() + stops_);
        for (const auto& [number, kind] : kinds_) {
            const double dual = programme_.duals[kind.row];
            bound += dual * cover.vehicles.emplace_back(dual > 0 ? kind.used : kind.count);
        }
        cover.gap = std::min(cost - tolerance - bound, widest_cover_gap * instance_.spacing);
        std::vector<int> entries;
        for (const int number : open_) {
            const RoutePool::Entry& entry = pool_.entries[number];
            const double reduced = reduced_cost(entry.kind, entry.cost, pool_.visits_of(entry));
            if (reduced >= cover.gap) continue;
            entries.push_back(number);
            Cover::Column column{std::max(0.0, reduced), kinds_.at(entry.kind).row - stops_};
            for (const int visit : pool_.visits_of(entry)) column.rows.push_back(row_of_[visit]);
            cover.columns.push_back(std::move(column));
        }
        const std::int64_t steps = cover.steps;
        std::vector<int> chosen = cheapest_cover(cover);
        cover_steps_ += steps - cover.steps;
        for (int& column : chosen) column = entries[column];
        return chosen;
    }

    /// The entries that it chose.
    std::vector<int> run(Random& random) {
        std::vector<int> chosen;
        const int left = std::min(stops_left_to_anneal, stops_ / 3);
        while (count_of(uncovered_) > left && optimise(chosen.empty() ? first_rounds : later_rounds)) {
            std::vector<std::pair<double, int>> ranked;
            for (int column = 0; column < count_of(columns_); ++column) {
                const double value = programme_.values[first_route_ + column];
                if (value > 0.05 && is_open(columns_[column]))
                    ranked.emplace_back(value + 0.05 * random.unit(), column);
            }
            if (ranked.empty()) break;
            std::ranges::sort(ranked, std::greater{});
            int fractional = 1 + static_cast<int>(fractional_share_fixed * count_of(ranked));
            for (const auto& [rank, column] : ranked) {
                if (!is_open(columns_[column])) continue;
                if (programme_.values[first_route_ + column] < 0.99 && fractional-- == 0) break;
                programme_.set_bounds(first_route_ + column, 1, 1);
                for (const int visit : pool_.visits_of(pool_.entries[chosen.emplace_back(columns_[column])]))
                    row_of_[visit] = none;
            }
            std::erase_if(open_, [&](int entry) { return !is_open(entry); });
            std::erase_if(uncovered_, [&](int visit) { return row_of_[visit] == none; });
        }
        return chosen;
    }

    /// As many as would have taken as long.
    [[nodiscard]] std::int64_t iterations() const { return programme_.pivots * stops_ / 20 + cover_steps_ / 500; }

private:
    struct Kind {
        int driver = 0;  ///< any of that kind
        int count = 0;
        int used = 0;
        int row = 0;
    };

    [[nodiscard]] bool is_open(int entry) const {
        return std::ranges::none_of(pool_.visits_of(pool_.entries[entry]),
                                    [&](int visit) { return row_of_[visit] == none; });
    }

    [[nodiscard]] double reduced_cost(int kind, double cost, std::span<const int> visits) const {
        for (const int visit : visits) cost -= programme_.duals[row_of_[visit]];
        return cost - programme_.duals[kinds_.at(kind).row];
    }

    /// The programme holds few of the routes. Each round adds the most promising one for each stop.
    bool optimise(int rounds) {
        for (; programme_.solve(); --rounds) {
            if (rounds == 0) return true;
            for (int column = 0; column < count_of(columns_) && rounds <= varying_rounds && !instance_.has_shipments;
                 ++column) {
                if (programme_.reduced_costs[first_route_ + column] < 0.01 * instance_.spacing)
                    vary(pool_.entries[columns_[column]]);
            }
            is_column_.resize(pool_.entries.size());
            std::vector<std::pair<double, int>> best(stops_, {-1e-3 * instance_.spacing, none});
            for (const int number : open_) {
                const RoutePool::Entry& entry = pool_.entries[number];
                const double reduced = reduced_cost(entry.kind, entry.cost, pool_.visits_of(entry));
                if (reduced >= 0 || is_column_[number] != 0) continue;
                for (const int visit : pool_.visits_of(entry))
                    best[row_of_[visit]] = std::min(best[row_of_[visit]], {reduced, number});
            }
            std::vector<milp::Simplex::Variable> fresh;
            for (const auto& [reduced, number] : best) {
                if (number == none || std::exchange(is_column_[number], 1) != 0) continue;
                const RoutePool::Entry& entry = pool_.entries[columns_.emplace_back(number)];
                milp::Terms& terms =
                    fresh.emplace_back(milp::Simplex::Variable{entry.cost, {{kinds_.at(entry.kind).row}}}).terms;
                for (const int visit : pool_.visits_of(entry)) terms.push_back({row_of_[visit]});
            }
            if (fresh.empty()) return true;
            programme_.add_columns(fresh);
        }
        return false;
    }

    /// The search has seen too few routes to finish a dive with. So those in use lose a stop, gain one, or both.
    void vary(RoutePool::Entry entry) {
        const int driver = kinds_.at(entry.kind).driver;
        for (int dropped = none; dropped < entry.size; ++dropped) {
            visits_.clear();
            for (int i = 0; i < entry.size; ++i) {
                const int visit = pool_.visits_of(entry)[i];
                if (i != dropped && row_of_[visit] != none) visits_.push_back(visit);
            }
            if (visits_.empty()) continue;
            const Figures base = evaluator_.whole(driver, visits_);
            const double reduced = reduced_cost(entry.kind, base.cost, visits_);
            if (reduced < -tolerance) keep(entry.kind, base);
            if (add_best_stop(driver, base, reduced)) keep(entry.kind, evaluator_.whole(driver, visits_));
        }
    }

    /// If one would pay at the present duals, judging by its detour.
    bool add_best_stop(int driver, const Figures& base, double reduced) {
        const Vehicle& vehicle = instance_.vehicles[driver];
        const auto site = [&](int at) -> const Site& {
            return at < 0 ? vehicle.start : at == count_of(visits_) ? vehicle.end : instance_.sites[visits_[at]];
        };
        legs_.clear();
        for (int at = 0; at <= count_of(visits_); ++at)
            legs_.push_back(instance_.travel(vehicle, site(at - 1), site(at)));
        const double room = evaluator_.room(vehicle.limits, base);
        std::tuple<double, int, int> best{0, none, none};
        for (const int visit : uncovered_) {
            if (instance_.visits[visit].demand > room) break;
            const double least =
                reduced + instance_.least_wage * instance_.visits[visit].service - programme_.duals[row_of_[visit]];
            if (least >= std::get<0>(best) || contains(visits_, visit) || !instance_.may_serve(visit, driver)) continue;
            for (int at = 0; at <= count_of(visits_); ++at) {
                const double way = instance_.travel(vehicle, site(at - 1), instance_.sites[visit]) +
                                   instance_.travel(vehicle, instance_.sites[visit], site(at));
                best = std::min(best, {least + way - legs_[at], visit, at});
            }
        }
        const auto [gain, visit, at] = best;
        if (visit != none) visits_.insert(visits_.begin() + at, visit);
        return visit != none;
    }

    void keep(int kind, const Figures& figures) {
        const int number = count_of(pool_.entries);
        if (figures.feasible()) pool_.add(kind, figures.cost, visits_);
        if (count_of(pool_.entries) > number) open_.push_back(number);
    }

    const Instance& instance_;
    Evaluator evaluator_;
    RoutePool& pool_;
    milp::Simplex programme_;  ///< a dear column for each stop alone, and then some of the pool's
    std::vector<int> row_of_;  ///< each visit, until a chosen route covers it
    std::map<int, Kind> kinds_;
    int stops_ = 0;
    int first_route_ = 0;  ///< among the columns
    std::int64_t cover_steps_ = 0;
    std::vector<int> uncovered_;  ///< the lightest first
    std::vector<int> open_;       ///< the entries that no chosen one overlaps
    std::vector<int> columns_;
    std::vector<char> is_column_;
    std::vector<int> visits_;
    std::vector<double> legs_;
};

}  // namespace

bool suits_partitioning(const Instance& instance, const Solution& day, double iterations) {
    const auto routes = std::ranges::count_if(day.tours, [](const Tour& tour) { return !tour.visits.empty(); });
    const bool routes_stand_alone = !instance.days_are_linked() && !instance.has_links && !instance.tied_to_drivers() &&
                                    !instance.driver_totals && !instance.has_prizes && instance.pools.empty() &&
                                    !limited(instance.safe_until);
    // A dive takes about as long as twice the square of the stops in iterations.
    const bool has_time = iterations > 6 * std::pow(day.visit_count(), 2);
    const bool are_short = instance.has_shipments
                               ? routes >= fewest_routes_of_shipments && day.visit_count() <= most_ends_a_route * routes
                               : routes >= fewest_routes && day.visit_count() <= most_stops_a_route * routes;
    return routes_stand_alone && has_time && day.missing.empty() && are_short;
}

std::optional<Solution> recombined_with_one_fewer(Annealer& annealer, const Instance& instance, const Solution& day,
                                                  const Deadline& deadline) {
    Dive dive(instance, annealer.seen, day, deadline, true);
    const std::vector<int> chosen = dive.cover_for_less(day.score.cost);
    annealer.iterations += dive.iterations();
    if (chosen.empty()) return std::nullopt;
    Solution fewer{.penalties = day.penalties};
    for (const Tour& tour : day.tours) fewer.tours.push_back({tour.day, tour.driver});
    for (int i = 0; i < count_of(chosen); ++i) {
        const std::span<const int> visits = annealer.seen.visits_of(annealer.seen.entries[chosen[i]]);
        fewer.tours[i].visits.assign(visits.begin(), visits.end());
    }
    return fewer;
}

Solution anneal_recombined(Annealer& annealer, const Instance& instance, const Solution& day, const Run& run,
                           const Deadline& deadline) {
    Random random(run.seed);
    annealer.seen = *run.recombine;
    Dive dive(instance, annealer.seen, day, deadline);
    // Shipments fit so few routes that a dive often leaves some with none.
    std::vector<int> chosen = instance.has_shipments ? dive.cover_for_less(day.score.cost) : std::vector<int>{};
    if (chosen.empty()) chosen = dive.run(random);
    annealer.iterations +=
        std::min(dive.iterations(), static_cast<std::int64_t>(std::min(run.effort.iterations / 2, 1e15)));
    const auto at_most = [&](double iterations, double share) {
        return Effort{std::floor(std::min(iterations,
                                          share * (run.effort.iterations - static_cast<double>(annealer.iterations)))),
                      share * deadline.left()};
    };
    Solution whole;
    Solution rest{.penalties = day.penalties};
    std::vector<char> is_placed(instance.stops);
    for (const Tour& tour : day.tours) rest.tours.push_back({tour.day, tour.driver});
    for (const int number : chosen) {
        const RoutePool::Entry& entry = annealer.seen.entries[number];
        const auto idle = std::ranges::find(rest.tours, entry.kind,
                                            [&](const Tour& tour) { return instance.vehicles[tour.driver].kind; });
        if (idle == rest.tours.end()) continue;
        const std::span<const int> visits = annealer.seen.visits_of(entry);
        whole.tours.push_back({idle->day, idle->driver, {visits.begin(), visits.end()}});
        rest.tours.erase(idle);
        for (const int visit : visits) is_placed[visit] = 1;
    }
    if (chosen.empty()) return day;
    for (const Tour& tour : day.tours)
        std::ranges::copy_if(tour.visits, std::back_inserter(rest.loose),
                             [&](int visit) { return is_placed[visit] == 0; });
    if (!rest.loose.empty())
        rest = annealer.anneal(rest, {.effort = at_most(iterations_for_each_left * count_of(rest.loose), 0.5),
                                      .hot = run.hot,
                                      .cold = run.cold,
                                      .soft = instance.tuning.breaks_rules,
                                      .shelves = !instance.tuning.breaks_rules,
                                      .seed = random.bits(),
                                      .collect = true});
    if (!rest.score.found() || !rest.missing.empty()) return day;
    whole.append(rest);
    whole.penalties = day.penalties;
    return annealer.anneal(whole, {.effort = at_most(40.0 * day.visit_count(), 1),
                                   .hot = 0.05 * run.hot,
                                   .cold = run.cold,
                                   .seed = random.bits(),
                                   .collect = true});
}

}  // namespace evenroute::search
