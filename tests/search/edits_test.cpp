#include <hwy/targets.h>

#include "check/judge.hpp"
#include "check/schedule.hpp"
#include "search/instance/editing.hpp"
#include "search/operators/detours.hpp"
#include "search/operators/insertion.hpp"
#include "search/operators/moves.hpp"
#include "support/mixed_problems.hpp"
#include "support/problems.hpp"

// The search never recomputes a route from scratch, so each prediction and each undo must be exact.
namespace evenroute::testing {
namespace {

using search::Figures;
using search::Path;

/// Routes of 50 to 100 stops under some mix of rules, most of them on time, and the operators that edit them.
class Bench {
public:
    explicit Bench(int seed) : Bench(seed, problem_for(seed)) {}

    Bench(int seed, Problem given, const std::vector<double>& tolls = {})
        : random(seed),
          problem(std::move(given)),
          model(problem),
          instance(with_tolls(model, tolls), nothing_frozen, 0, 1) {
        instance.set_fleet(model.fleet());
        // The checker sees each route alone here.
        instance.count_waiting();
        instance.safe_until = unlimited;
        instance.driver_totals = false;
        routes.reset(search::blank_solution(instance).tours,
                     {.overload = search::hard_weight, .excess_time = search::hard_weight});
        insertion.reset();
        for (const int job : instance.jobs) {
            const int visit = instance.visits_of_job[job].front();
            const search::InsertionPoint place = insertion.best(visit, search::ceiling, 0.1);
            if (place.found()) insertion.apply(visit, place);
            insertion.commit();
        }
        routes.set_penalties({.overload = 3, .excess_time = 2});
    }

    /// Every other driver pays them, on the second profile.
    static Model& with_tolls(Model& model, const std::vector<double>& tolls) {
        if (tolls.empty()) return model;
        model.tolls = {tolls};
        for (ResolvedDriver& driver : model.roster) driver.toll_table = driver.profile_index == none ? none : 0;
        return model;
    }

    static Problem problem_for(int seed) {
        Problem problem = seed % 3 == 2 ? mixed_problem(50 + seed % 51, seed) : rich_problem(50 + seed % 51, seed);
        problem.rules.max_drivers_per_customer.reset();
        // Every kind of leg that the scan knows.
        if (seed % 4 == 1) problem.travel.rounding = Rounding::none;
        if (seed % 4 == 1) std::ranges::for_each(problem.travel.matrix, [](double& time) { time *= 1.013; });
        if (seed % 8 == 5 && problem.travel.profiles.empty()) problem.travel = {.geographic = true, .speed = 6000};
        return problem;
    }

    int any_stop() {
        for (;;) {
            const int visit = random.below(instance.stops);
            if (routes.nodes[visit].route != none && instance.visit_extras[visit].kind != StopKind::delivery)
                return visit;
        }
    }

    void take_out(int visit) {
        const int route = routes.nodes[visit].route;
        routes.remove(visit);
        if (const int partner = instance.visit_extras[visit].partner;
            partner != none && routes.nodes[partner].route == route)
            routes.remove(partner);
        routes.settle(route);
    }

    [[nodiscard]] std::vector<int> visits_of(int route) const {
        std::vector<int> visits;
        routes.copy_visits(route, visits);
        return visits;
    }

    /// The checker's opinion of one route, as if it were the whole plan.
    [[nodiscard]] Plan checked(int index) const {
        const search::Route& route = routes.routes[index];
        const Plan plan =
            judge(model, search::to_plan(instance, {.tours = {{route.day, route.driver, visits_of(index)}}}));
        Plan own{.total_workload = plan.total_workload, .routes = plan.routes, .costs = plan.costs};
        std::ranges::copy_if(plan.violations, std::back_inserter(own.violations), [](const Violation& broken) {
            return broken.rule != "max_spread" && broken.rule != "pattern" && broken.rule != "detour";
        });
        return own;
    }

    void expect_checker_agrees(int index) {
        const search::Route& route = routes.routes[index];
        const Plan plan = checked(index);
        ASSERT_EQ(route.feasible(), plan.violations.empty()) << to_json(plan);
        ++(route.feasible() ? feasible : infeasible);
        if (route.feasible()) {
            ASSERT_NEAR(route.workload, plan.total_workload, 1e-6) << to_json(plan);
            const double cost =
                plan.routes.empty() ? 0 : plan.routes.front().cost + (model.days() == 1 ? plan.costs.drivers : 0);
            ASSERT_NEAR((route.cost - route.charge) * instance.money_unit, cost, 1e-6) << to_json(plan);
        }
    }

    /// Checks the touched routes, and then keeps the edit or undoes it.
    void finish() {
        bool all_feasible = true;
        std::vector<int> touched;
        for (const search::Routes::Touched& entry : routes.touched) {
            expect_checker_agrees(touched.emplace_back(entry.route));
            all_feasible = all_feasible && routes.routes[entry.route].feasible();
        }
        if (random.chance(all_feasible ? 0.7 : instance.has_shipments ? 0 : 0.02)) return insertion.commit();
        routes.rollback();
        for (const int route : touched) expect_checker_agrees(route);
    }

    Random random;
    Problem problem;
    Model model;
    Plan nothing_frozen;
    search::Instance instance;
    search::Routes routes{instance};
    search::Period period{routes};
    search::Insertion insertion{routes, period, random};
    search::Drafts drafts{routes};
    static inline int feasible = 0;
    static inline int infeasible = 0;
};

void for_each_bench(int edits, const std::function<void(Bench&)>& edit) {
    Bench::feasible = Bench::infeasible = 0;
    for (int seed = 0; seed < seeds_to_try(80) && !::testing::Test::HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        Bench bench(seed);
        // Some mixes of rules leave hardly any order possible.
        if (std::ranges::count(bench.routes.nodes, none, &search::Node::route) + 10 > count_of(bench.instance.visits))
            continue;
        for (int i = 0; i < edits && !::testing::Test::HasFailure(); ++i) edit(bench);
    }
}

void expect_same(const Figures& predicted, const Figures& real) {
    EXPECT_NEAR(predicted.cost, real.cost, 1e-6);
    EXPECT_NEAR(predicted.overload, real.overload, 1e-6);
    EXPECT_NEAR(predicted.excess_time, real.excess_time, 1e-6);
}

TEST(Edits, AnInsertionCostsWhatWasPredicted) {
    for_each_bench(60, [](Bench& bench) {
        const int visit = bench.any_stop();
        bench.take_out(visit);
        const double before = bench.routes.change();
        const search::InsertionPoint place = bench.insertion.best(visit, unlimited, 0.4);
        ASSERT_TRUE(place.found());
        const double of_period = bench.instance.gap_rule ? bench.period.gaps.widening(visit, place.after) : 0;
        bench.insertion.apply(visit, place);
        // Off the general path, the scan's own price is used, which is a float.
        const Path path = bench.instance.traits.path;
        const double error = path == Path::plain ? 0.05 : path == Path::windows ? 1e-4 : 1e-6;
        EXPECT_NEAR(bench.routes.change() - before + of_period, place.price, error);
        bench.finish();
    });
    EXPECT_GT(Bench::feasible, 100);
    EXPECT_GT(Bench::infeasible, 20);
}

TEST(Edits, ADraftComesToWhatWasPredicted) {
    for_each_bench(100, [](Bench& bench) {
        const auto piece_from = [&](int first) {
            int last = first;
            while (bench.routes.nodes[last].next < count_of(bench.instance.visits) && bench.random.chance(0.4))
                last = bench.routes.nodes[last].next;
            return search::Piece{first, last};
        };
        const auto in_place_of = [&](search::Piece old, search::Piece piece) {
            return search::Draft{bench.routes.nodes[old.first].previous,
                                 bench.routes.nodes[old.last].next,
                                 {bench.random.chance(0.5) ? piece : piece.turned()}};
        };
        const search::Piece one = piece_from(bench.any_stop());
        const search::Piece other = piece_from(bench.any_stop());
        const int first = bench.routes.nodes[one.first].route;
        const int second = bench.routes.nodes[other.first].route;
        if (bench.routes.routes[first].day != bench.routes.routes[second].day) return;
        const std::vector drafts = first == second ? std::vector{in_place_of(one, one)}
                                                   : std::vector{in_place_of(one, other), in_place_of(other, one)};
        const std::optional<Figures> mine = bench.drafts.assess(drafts.front());
        const std::optional<Figures> theirs = bench.drafts.assess(drafts.back());
        if (!mine || !theirs) return;
        bench.drafts.apply(drafts);
        // A reload that has lost its trip goes by itself.
        if (mine->reloads == bench.routes.routes[first].reloads) expect_same(*mine, bench.routes.routes[first]);
        if (theirs->reloads == bench.routes.routes[second].reloads) expect_same(*theirs, bench.routes.routes[second]);
        bench.finish();
    });
    EXPECT_GT(Bench::infeasible, 100);
}

TEST(Edits, AMoveKeepsEveryStopAndCostsNoMoreThanAllowed) {
    std::array<int, 3> by_routes{};
    for_each_bench(300, [&](Bench& bench) {
        const double most = 4 * bench.instance.spacing * bench.random.unit();
        const auto move = bench.random.chance(0.2) ? &search::Moves::split_or_join : &search::Moves::reconnect;
        if (!(search::Moves(bench.routes, bench.random).*move)(bench.any_stop(), most)) {
            ASSERT_TRUE(bench.routes.touched.empty());
            return;
        }
        ++by_routes.at(bench.routes.touched.size());
        double rise = 0;
        int lost = 0;
        int reloads_gone = 0;
        for (const search::Routes::Touched& entry : bench.routes.touched) {
            const search::Route& route = bench.routes.routes[entry.route];
            rise += route.cost - entry.before.cost;
            reloads_gone += entry.before.reloads - route.reloads;
            lost += entry.before.size - entry.before.reloads - count_of(bench.visits_of(entry.route)) + route.reloads;
        }
        EXPECT_TRUE(rise <= most + 1e-6 || reloads_gone > 0);
        EXPECT_EQ(lost, 0);
        bench.finish();
    });
    EXPECT_GT(by_routes[1], 50);
    EXPECT_GT(by_routes[2], 50);
}

TEST(Edits, RoutesThatMayChangeHandsComeToTheSame) {
    int exchanged = 0;
    for_each_bench(30, [&](Bench& bench) {
        const int mine = bench.routes.nodes[bench.any_stop()].route;
        const int theirs =
            bench.routes.route_of(bench.routes.routes[mine].day, bench.random.below(bench.instance.drivers()));
        if (theirs == none || theirs == mine || !bench.routes.can_exchange(mine, theirs)) return;
        bench.routes.exchange_drivers(mine, theirs);
        exchanged += static_cast<int>(!bench.instance.alike);
        bench.finish();
    });
    EXPECT_TRUE(exchanged > 0 || seeds_to_try(80) < 80);
}

TEST(Edits, StraighteningLeavesNoDetour) {
    int straightened = 0;
    for_each_bench(6, [&](Bench& bench) {
        const int route = bench.routes.nodes[bench.any_stop()].route;
        if (!bench.routes.routes[route].feasible()) return;
        straightened += static_cast<int>(search::DetourRemover(bench.routes, bench.period).remove_detours(route));
        const Plan plan = bench.checked(route);
        EXPECT_TRUE(plan.violations.empty());
        EXPECT_FALSE(plan.routes.at(0).detour);
        bench.finish();
    });
    EXPECT_GT(straightened, 5);
}

// Under hard rules the filter may lose no place that keeps them. Under soft ones it may only blur near ties,
// and the waiting on a route that would be late.
TEST(Edits, TheScanFindsWhatTryingEachPositionFinds) {
    for_each_bench(60, [](Bench& bench) {
        const bool hard = bench.random.chance(0.5);
        bench.routes.set_penalties(hard ? search::Penalties{search::hard_weight, search::hard_weight}
                                        : search::Penalties{3, 2});
        const int visit = bench.any_stop();
        if (bench.instance.visit_extras[visit].partner != none) return;
        bench.take_out(visit);
        const int index =
            bench.routes.route_of(bench.instance.visits[visit].day, bench.random.below(bench.instance.drivers()));
        if (index != none && bench.instance.may_serve(visit, bench.routes.routes[index].driver)) {
            const search::Route& route = bench.routes.routes[index];
            bench.routes.freshen(index);
            const bool guesses_late_places = !hard && (bench.instance.several_windows || bench.instance.paid_waiting);
            double least = search::ceiling;
            for (int after = route.head; after != route.tail(); after = bench.routes.nodes[after].next) {
                Figures figures;
                bench.drafts.assess_insertion(visit, after, figures, [](const Figures&) { return true; });
                // A way round can be quicker than the direct leg, and the filter doesn't count on that.
                if (figures.travel < route.travel || (guesses_late_places && figures.timing.time_warp > 0)) continue;
                least = std::min(least, bench.routes.rise(route, figures) + bench.period.price(visit, after, figures));
            }
            bench.insertion.exhaustive = bench.instance.timetabled;
            const double found =
                std::min(search::ceiling, bench.insertion.best_in(visit, index, search::ceiling, 0).price);
            // Breaks and paid lateness make even the filter's price of a feasible place a guess.
            if (route.feasible() && bench.instance.timetabled) {
                EXPECT_TRUE(!hard || found < search::ceiling || least == search::ceiling);
            } else if (route.feasible()) {
                EXPECT_LE(found, least + (bench.problem.travel.geographic ? 0.5 : 0.05));
            }
        }
        bench.routes.rollback();
    });
}

/// Stops with one window each, and six drivers, of whom every other is on a slower profile.
Problem with_windows_on_two_profiles(int seed) {
    Random random(seed);
    std::vector<Point> points(26);
    for (Point& point : points) point = {1.0 * random.below(40), 1.0 * random.below(40)};
    Problem problem = at_points(points);
    points.insert(points.begin(), Point{});
    problem.rules.capacity = {8};
    problem.rules.unpaid_waiting = true;
    for (Order& order : problem.orders) {
        const double opens = random.between(40, 300);
        order.windows = {{opens, opens + 90}};
    }
    Profile& slower = problem.travel.profiles.emplace_back(Profile{"truck"});
    for (const Point& from : points) {
        for (const Point& to : points) {
            problem.travel.matrix.push_back(std::abs(from.x - to.x) + std::abs(from.y - to.y));
            slower.matrix.push_back(1.5 * problem.travel.matrix.back());
        }
    }
    for (int driver = 0; driver < 6; ++driver)
        problem.roster.push_back({.id = std::to_string(driver), .profile = driver % 2 == 0 ? "" : "truck"});
    return problem;
}

double least_at_any_position(Bench& bench, int visit, int index) {
    const search::Route& route = bench.routes.routes[index];
    bench.routes.freshen(index);
    double least = unlimited;
    for (int after = route.head; after != route.tail(); after = bench.routes.nodes[after].next) {
        Figures figures;
        bench.drafts.assess_insertion(visit, after, figures, [](const Figures&) { return true; });
        least = std::min(least, bench.routes.rise(route, figures));
    }
    return least;
}

TEST(Edits, WithWindowsAloneTheScanFindsTheBestPlaceAndItsPrice) {
    for (int seed = 0; seed < seeds_to_try(10) && !HasFailure(); ++seed) {
        Bench bench(seed, with_windows_on_two_profiles(seed));
        ASSERT_EQ(bench.instance.traits.path, Path::windows);
        for (int edit = 0; edit < 60; ++edit) {
            const int visit = bench.any_stop();
            bench.take_out(visit);
            double least = unlimited;
            for (int route = 0; route < count_of(bench.routes.routes); ++route)
                least = std::min(least, least_at_any_position(bench, visit, route));
            const double before = bench.routes.change();
            const search::InsertionPoint place = bench.insertion.best(visit, unlimited, 0);
            bench.insertion.apply(visit, place);
            EXPECT_NEAR(place.price, least, 1e-3);
            EXPECT_NEAR(bench.routes.change() - before, least, 1e-3);
            bench.finish();
        }
    }
}

TEST(Edits, TheScanPricesTolls) {
    for (int seed = 0; seed < seeds_to_try(10) && !HasFailure(); ++seed) {
        const Problem problem = with_windows_on_two_profiles(seed);
        Random random(seed);
        std::vector<double> tolls(problem.travel.matrix.size());
        for (double& toll : tolls) toll = random.between(10, 20);
        Bench bench(seed, problem, tolls);
        search::Filter filter(bench.routes);
        filter.reset();
        const int visit = bench.any_stop();
        bench.take_out(visit);
        for (int route = 0; route < count_of(bench.routes.routes); ++route) {
            filter.clear();
            filter.begin<Path::general>(visit);
            filter.enlist<Path::general, true>(route, unlimited, {});
            EXPECT_NEAR((filter.cheapest<Path::general, true>().price), least_at_any_position(bench, visit, route),
                        0.01);
        }
    }
}

TEST(Edits, LatenessInOnePassIsWhatTheCheckerFinds) {
    int late_routes = 0;
    for (int seed = 0; seed < seeds_to_try(60) && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        Problem problem = Bench::problem_for(seed);
        problem.rules.max_late = 25;
        problem.rules.late_cost = std::array{0.0, 10.0, 30.0, 60.0, 200.0}.at(seed % 5);
        for (Order& order : problem.orders) order.windows.resize(std::min<std::size_t>(order.windows.size(), 1));
        Bench bench(seed, problem);
        for (int route = 0; bench.instance.has_simple_lateness && route < count_of(bench.routes.routes); ++route) {
            bench.expect_checker_agrees(route);
            late_routes += static_cast<int>(bench.routes.routes[route].late_cost > 0);
        }
    }
    EXPECT_GT(late_routes, 20);
}

TEST(Edits, TheScanEqualsItsScalarForm) {
    for_each_bench(20, [](Bench& bench) {
        const int visit = bench.any_stop();
        const auto cheapest = [&] {
            search::Filter filter(bench.routes);
            filter.reset();
            filter.begin<Path::general>(visit);
            for (int route = 0; route < count_of(bench.routes.routes); ++route) {
                if (route != bench.routes.nodes[visit].route)
                    filter.enlist<Path::general, true>(route, unlimited, {5, 0.5, 2, 0.3});
            }
            const search::CheapestArc arc = filter.cheapest<Path::general, true>();
            return std::pair{arc.price, arc.from};
        };
        const auto by_vectors = cheapest();
        hwy::DisableTargets(~(HWY_SCALAR | HWY_EMU128));
        EXPECT_EQ(cheapest(), by_vectors);
        hwy::DisableTargets(0);
    });
}

}  // namespace
}  // namespace evenroute::testing
