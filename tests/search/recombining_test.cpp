#include "search/annealing/exact_cover.hpp"
#include "search/annealing/partitioning.hpp"
#include "search/instance/editing.hpp"
#include "support/problems.hpp"

// Plans that are put together from routes seen before, and runs that put jobs on a shelf.
namespace evenroute::testing {
namespace {

using search::Cover;

Cover random_cover(Random& random) {
    Cover cover{.rows = 8, .vehicles = {random.between(1, 4), random.between(0, 2)}, .gap = 25, .steps = 1'000'000};
    for (int column = 0; column < 14; ++column) {
        std::vector<int> rows(random.between(1, 3));
        for (int& row : rows) row = random.below(cover.rows);
        sort_unique(rows);
        cover.columns.push_back({10 * random.unit(), random.below(2), rows});
    }
    return cover;
}

/// Endless unless the columns cover each row once, with the vehicles that there are.
double cost_of_cover(const Cover& cover, const std::vector<int>& chosen) {
    std::vector<int> times(cover.rows);
    std::vector<int> vehicles = cover.vehicles;
    double cost = 0;
    for (const int column : chosen) {
        cost += cover.columns[column].reduced_cost;
        --vehicles[cover.columns[column].kind];
        for (const int row : cover.columns[column].rows) ++times[row];
    }
    const bool is_cover = std::ranges::count(times, 1) == cover.rows && std::ranges::min(vehicles) >= 0;
    return is_cover && cost < cover.gap ? cost : unlimited;
}

TEST(ExactCover, IsTheCheapestOfAllSubsets) {
    int covered = 0;
    for (int seed = 0; seed < seeds_to_try(100); ++seed) {
        Random random(seed);
        Cover cover = random_cover(random);
        double least = unlimited;
        for (unsigned subset = 0; subset < 1U << cover.columns.size(); ++subset) {
            std::vector<int> chosen;
            for (unsigned column = 0; column < cover.columns.size(); ++column) {
                if ((subset >> column & 1U) != 0) chosen.push_back(static_cast<int>(column));
            }
            least = std::min(least, cost_of_cover(cover, chosen));
        }
        const std::vector<int> found = search::cheapest_cover(cover);
        EXPECT_EQ(found.empty(), !limited(least)) << seed;
        if (found.empty()) continue;
        EXPECT_NEAR(cost_of_cover(cover, found), least, 1e-5) << seed;
        ++covered;
    }
    EXPECT_GT(covered, 0);
}

/// Two shipments to the east and two to the west. A van costs far more than its way, and has time for two.
class FourShipments : public ::testing::Test {
protected:
    FourShipments() { instance.set_fleet(model.fleet()); }

    static Problem four_shipments() {
        Problem problem = at_points({{10, 0}, {20, 0}, {11, 0}, {21, 0}, {-10, 0}, {-20, 0}, {-11, 0}, {-21, 0}});
        for (std::size_t i = 0; i < problem.orders.size(); i += 2) {
            const auto end = [&](const Order& order) { return Shipment::End{order.customer, order.location, 100}; };
            problem.shipments.push_back({std::to_string(i), 0, {}, end(problem.orders[i]), end(problem.orders[i + 1])});
        }
        problem.orders.clear();
        problem.rules.drivers = 4;
        problem.rules.max_day = 500;
        problem.rules.cost_per_route = 10'000;
        return problem;
    }

    /// Each route serves its shipments one after the other. The annealer remembers those routes.
    search::Solution day_of(const std::vector<std::vector<int>>& routes) {
        search::Solution day = search::blank_solution(instance);
        day.missing.clear();
        for (std::size_t route = 0; route < routes.size(); ++route) {
            for (const int shipment : routes[route]) {
                const int pickup = instance.visits_of_job[instance.jobs[shipment]].front();
                day.tours[route].visits.push_back(pickup);
                day.tours[route].visits.push_back(instance.visit_extras[pickup].partner);
            }
        }
        return annealer.anneal(day, {.collect = true});
    }

    Problem problem = four_shipments();
    Model model{problem};
    Plan nothing_frozen;
    search::Instance instance{model, nothing_frozen, 0, 1};
    SolveOptions options;
    Deadline deadline{options, unlimited};
    search::Annealer annealer{instance, deadline};
};

TEST_F(FourShipments, RoutesOfTwoPlansMakeUpASmallerFleet) {
    const search::Solution three = day_of({{0, 1}, {2}, {3}});
    EXPECT_FALSE(recombined_with_one_fewer(annealer, instance, three, deadline));
    day_of({{0}, {1}, {2, 3}});
    const auto two = recombined_with_one_fewer(annealer, instance, three, deadline).value_or(three);
    EXPECT_EQ(std::ranges::count_if(two.tours, [](const search::Tour& tour) { return !tour.visits.empty(); }), 2);
    EXPECT_EQ(two.visit_count(), 8);
}

TEST_F(FourShipments, RecombineWhereTheFleetIsSettled) {
    const search::Solution crossed = day_of({{0, 2}, {1, 3}});
    const search::Solution sorted = day_of({{0, 1}, {2, 3}});
    ASSERT_LT(sorted.score.cost, crossed.score.cost);
    const search::RoutePool pool = annealer.seen;
    // No iteration is left to anneal with.
    const search::Run run{.effort = {1}, .recombine = &pool};
    EXPECT_EQ(anneal_recombined(annealer, instance, crossed, run, deadline).score.cost, sorted.score.cost);
}

TEST_F(FourShipments, AShelfIsNoWayToSaveAVan) {
    const search::Solution crossed = day_of({{0, 2}, {1, 3}});
    const search::Solution result = annealer.anneal(crossed, {.effort = {3000}, .hot = 20, .cold = 1, .shelves = true});
    EXPECT_TRUE(result.missing.empty());
    EXPECT_LT(result.score.cost, crossed.score.cost - 1);
}

}  // namespace
}  // namespace evenroute::testing
