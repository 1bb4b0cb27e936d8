#include "base/random.hpp"
#include "support/problems.hpp"
#include "travel/travel_times.hpp"

// Small problems whose best plan lies where no greedy step leads.
namespace evenroute::testing {
namespace {

std::string order_of(const Route& route) {
    std::string customers;
    for (const Stop& stop : route.stops) customers += stop.customer;
    return customers;
}

/// The route of day 1 is back at 4:00 the next morning, and that of day 2 must leave by 2:00.
Problem late_then_early() {
    Problem problem = at_points({{60, 0}, {0, 30}}, 2);
    problem.orders = {{.customer = "a", .location = 1, .service = 240, .windows = {{1380, 1410}}},
                      {.customer = "b", .location = 2, .day = 1, .service = 20, .windows = {{120, 150}}}};
    return problem;
}

TEST(RouteLimits, StopsAndSpanSplitARouteAndAreNamed) {
    // Together, the two stops take 22 of travel and 48 of waiting.
    Problem problem = at_points({{10, 0}, {11, 0}});
    problem.orders[0].windows = {{10, 11}};
    problem.orders[1].windows = {{60, 70}};
    problem.rules.unpaid_waiting = true;
    const Plan together = solve(problem, {.iterations = 500});
    EXPECT_EQ(together.total_workload, 22);
    for (const auto& [limit, figure, name] :
         {std::tuple{&Rules::max_stops, 1, "max_stops"}, {&Rules::max_span, 69, "max_span"}}) {
        Problem limited = problem;
        limited.rules.*limit = figure;
        EXPECT_EQ(rules_broken(check(limited, together)), std::vector<std::string>{name});
        EXPECT_EQ(solve(limited, {.iterations = 500}).total_workload, 42);
        limited.rules.*limit += 1;
        EXPECT_EQ(solve(limited, {.iterations = 500}).total_workload, 22);
    }
    problem.rules.max_span = 21;
    EXPECT_EQ(solve(problem, {.iterations = 500}).unassigned.at(0).reason, "max_span");
    EXPECT_TRUE(mentions(refusal([&] { (void)solve(problem, {.method = Method::exact}); }), "max-span"));
}

TEST(Overnight, TheCheckerNamesAnOverlap) {
    Problem problem = late_then_early();
    const Plan one_driver = plan_of({{"1", "Ann", "a"}, {"2", "Ann", "b"}});
    EXPECT_EQ(rules_broken(check(problem, one_driver)), std::vector<std::string>{"overlap"});
    problem.orders[1].windows = {{120, 400}};
    const Plan later = check(problem, one_driver);
    EXPECT_TRUE(later.valid());
    EXPECT_EQ(later.routes.at(1).departure, 240);
}

TEST(Overnight, DaysThatAreApartDoNotOverlap) {
    Problem problem = late_then_early();
    for (const auto& days : {std::vector<std::string>{"Fri", "Mon"}, {"2027-03-01", "2027-03-03"}}) {
        problem.days = days;
        EXPECT_TRUE(check(problem, plan_of({{days[0], "Ann", "a"}, {days[1], "Ann", "b"}})).valid());
    }
}

TEST(Overnight, TheSearchGivesTheRoutesToDifferentDrivers) {
    Problem problem = late_then_early();
    for (const std::optional<int> drivers : {std::optional(2), std::optional<int>()}) {
        problem.rules.drivers = drivers;
        const Plan plan = solve(problem, {.iterations = 2000});
        ASSERT_TRUE(plan.valid());
        EXPECT_NE(plan.routes.at(0).driver, plan.routes.at(1).driver);
    }
    problem.rules.drivers = 1;
    const Plan alone = solve(problem, {.iterations = 2000});
    EXPECT_TRUE(alone.violations.empty());
    EXPECT_EQ(alone.unassigned.size(), 1U);
}

TEST(Overnight, AFrozenRouteKeepsItsDriverOut) {
    Problem problem = late_then_early();
    problem.roster = {{"Ann"}, {.id = "Bo", .start = 1}};
    const Plan plan = solve(problem, {.iterations = 2000, .initial = plan_of({{"1", "Ann", "a"}}), .keep_until = "1"});
    ASSERT_TRUE(plan.valid());
    EXPECT_EQ(plan.routes.at(1).driver, "Bo");
}

TEST(Overnight, AWeekOfNightsAndDawnsIsServedWhole) {
    Problem problem = generate({.customers = 60, .days = 4});
    problem.in_minutes = true;
    Random random(1);
    for (Order& order : problem.orders) {
        const double opens = random.chance(0.5) ? random.between(1380, 1500) : random.between(30, 120);
        order.windows = {{opens, opens + 60}};
    }
    for (const double spread : {unlimited, 150.0}) {
        problem.rules.max_spread = spread;
        const Plan plan = solve(problem, {.iterations = 40'000, .threads = 2});
        EXPECT_TRUE(plan.valid()) << summary(problem, plan);
    }
}

/// With these seeds, a route passes to a driver whose next morning allows it a shortcut.
TEST(Overnight, RoutesThatChangeHandsKeepNoDetour) {
    for (const std::uint64_t seed : {91, 110, 118, 138}) {
        Problem problem = generate({.customers = 120, .days = 4, .seed = seed});
        problem.in_minutes = true;
        problem.rules.max_day = 600;
        problem.rules.min_rest = 900;
        problem.rules.max_spread = 2000;
        Random random(seed);
        for (Order& order : problem.orders) {
            const double opens = random.between(420, 960);
            if (random.chance(0.7)) order.windows = {{opens, opens + 240}};
        }
        const Plan plan = solve(problem, {.iterations = 0, .threads = 1});
        EXPECT_TRUE(plan.valid()) << summary(problem, plan);
    }
}

TEST(WeeklyHours, AnOpenFleetTakesOnAsManyDriversAsTheWeekNeeds) {
    Problem problem = generate({.customers = 300, .days = 5});
    problem.in_minutes = true;
    const Plan free = solve(problem, {.iterations = 0});
    // Half of what the drivers of the busiest day would have each.
    problem.rules.max_week = free.total_workload / count_of(free.drivers) / 2;
    for (const double cost_per_driver : {0.0, 500.0}) {
        for (const double spread : {unlimited, 60.0}) {
            problem.rules.cost_per_driver = cost_per_driver;
            problem.rules.max_spread = spread;
            const Plan plan = solve(problem, {.iterations = 20'000, .threads = 2});
            EXPECT_TRUE(plan.valid()) << summary(problem, plan);
            EXPECT_LT(plan.total_workload, 1.03 * free.total_workload);
        }
    }
}

/// Between coordinates, far stretches of a long route are passed over. With the same times as a matrix, none are.
TEST(LongRoutes, HaveTheSameDetoursAsCoordinatesAndAsAMatrix) {
    Random random(1);
    Problem plane = at_points({{1, 1}});
    plane.orders.clear();
    plane.rules.drivers = 1;
    for (int stop = 0; stop < 400; ++stop) {
        plane.orders.push_back({.customer = std::to_string(stop), .location = count_of(plane.locations)});
        plane.locations.push_back({"p" + std::to_string(stop), Point{900 * random.unit(), 900 * random.unit()}});
    }
    for (const Rounding rounding : {Rounding::none, Rounding::nearest}) {
        plane.travel.rounding = rounding;
        Problem matrix = plane;
        const TravelTimes times(plane);
        for (int from = 0; from < count_of(plane.locations); ++from) {
            for (int to = 0; to < count_of(plane.locations); ++to) matrix.travel.matrix.push_back(times(from, to));
        }
        const Plan straight = solve(plane, {.iterations = 0});
        EXPECT_FALSE(check(matrix, straight).routes.at(0).detour);
        for (int trial = 0; trial < 20; ++trial) {
            Plan bent = straight;
            const auto from = bent.routes[0].stops.begin() + random.between(40, 200);
            const auto to = from + random.between(2, 150);
            if (trial % 2 == 0) {
                std::reverse(from, to);
            } else {
                std::rotate(from, from + 1, to);
            }
            EXPECT_EQ(check(plane, bent).routes.at(0).detour, check(matrix, bent).routes.at(0).detour);
        }
    }
}

// b fits only if a takes its later window, though a's first is open on arrival.
TEST(SeveralWindows, AreChosenForTheWholeRoute) {
    Problem problem = at_points({{10, 0}, {20, 0}, {20, 10}});
    problem.rules = {.drivers = 1, .max_day = 70};
    problem.orders[0].windows = {{0, 15}, {300, 320}};
    problem.orders[1].windows = {{20, 30}, {310, 315}};
    problem.orders[2].windows = {{320, 325}};
    const Plan plan = solve(problem, {.iterations = 0});
    ASSERT_TRUE(plan.valid());
    EXPECT_EQ(order_of(plan.routes.at(0)), "abc");
    EXPECT_EQ(plan.routes.at(0).waiting, 0);
}

Problem parcels_and_a_pallet() {
    std::vector<Point> points;
    points.reserve(21);
    for (int parcel = 0; parcel < 20; ++parcel)
        points.push_back({10.0 + parcel % 5, 1.0 * (parcel / 5)});  // NOLINT(*-integer-division)
    points.push_back({-40, 0});
    Problem problem = at_points(points);
    problem.rules = {.drivers = 1, .capacity = {20}};
    problem.orders.back().demand = {19};
    return problem;
}

TEST(Priority, OneOrderDisplacesManyOfLowerPriority) {
    Problem problem = parcels_and_a_pallet();
    const Plan parcels = solve(problem, {.iterations = 2000});
    ASSERT_EQ(parcels.unassigned.size(), 1U);
    problem.orders.back().priority = 5;
    for (const int iterations : {0, 2000}) {
        for (const std::optional<Plan>& initial : {std::optional<Plan>(), std::optional(parcels)}) {
            const Plan plan = solve(problem, {.iterations = iterations, .initial = initial});
            EXPECT_EQ(plan.unassigned.size(), 19U);
            EXPECT_TRUE(mentions(order_of(plan.routes.at(0)), "u"));
        }
    }
}

TEST(Priority, AmongEqualsAPromisedOrderStays) {
    const Plan plan = solve(parcels_and_a_pallet(), {.iterations = 5000, .initial = plan_of({{"1", "1", "u"}})});
    EXPECT_TRUE(mentions(order_of(plan.routes.at(0)), "u"));
    EXPECT_EQ(plan.unassigned.size(), 19U);
}

TEST(Packing, VansThatMustBeExactlyFullAre) {
    for (int seed = 0; seed < seeds_to_try(12); ++seed) {
        Random random(seed);
        const int vans = random.between(3, 6);
        std::vector<double> demands;
        for (int van = 0; van < vans; ++van) {
            double left = 1000;
            for (int order = 0; order < 3; ++order) left -= demands.emplace_back(random.between(120, 310));
            demands.push_back(left);
        }
        random.shuffle(demands);
        std::vector<Point> points(demands.size());
        for (Point& point : points) point = {1.0 * random.between(-30, 30), 1.0 * random.between(-30, 30)};
        Problem problem = at_points(points);
        problem.rules = {.drivers = vans, .capacity = {1000}};
        for (std::size_t i = 0; i < demands.size(); ++i) problem.orders[i].demand = {demands[i]};
        EXPECT_TRUE(solve(problem, {.iterations = 20'000, .threads = 1}).valid()) << seed;
    }
}

TEST(OpenRoutes, EndAtTheirLastStop) {
    Problem problem = at_points({{30, 0}, {10, 0}, {20, 0}, {40, 0}, {50, 0}, {60, 0}});
    problem.roster = {{.id = "Ann", .returns = false}, {.id = "Bo", .optional = true, .returns = false}};
    EXPECT_EQ(order_of(solve(problem, {.iterations = 5000}).routes.at(0)), "bcadef");
}

TEST(FirstRoutes, DoNotCountUnpaidWaitingAgainstTheDay) {
    Problem problem = at_points({{50, 0}, {51, 0}});
    problem.orders[0].windows = {{60, 70}};
    problem.orders[1].windows = {{600, 610}};
    problem.rules = {.max_day = 120, .unpaid_waiting = true};
    EXPECT_EQ(solve(problem, {.iterations = 0}).routes.size(), 1U);
    // Paid, the wait costs more than a second route.
    problem.rules = {};
    EXPECT_EQ(solve(problem, {.iterations = 0}).routes.size(), 2U);
}

TEST(Handover, EvensUnlikeDriversWithBreaksAndFamiliarFacesInFewIterations) {
    // The cheapest routes leave half of these drivers idle, and no two of them can simply trade routes.
    Random random(1);
    std::vector<Point> points(90);
    for (Point& point : points) point = {1.0 * random.between(-30, 30), 1.0 * random.between(-30, 30)};
    Problem problem = at_points(points, 5);
    std::erase_if(problem.orders, [&](const Order& /*order*/) { return random.chance(0.55); });
    for (Order& order : problem.orders) order.service = 15;
    for (int driver = 0; driver < 6; ++driver)
        problem.roster.push_back({.id = std::to_string(driver), .start = driver + 1});
    problem.rules.max_day = 480;
    problem.rules.breaks = {{.duration = 30, .after_work = 240}};
    problem.rules.max_drivers_per_customer = 2;
    problem.rules.max_spread = 30;
    const Plan plan = solve(problem, {.iterations = 1500, .threads = 1});
    EXPECT_TRUE(plan.valid());
    // Stop by stop, nearly every driver would get some work on each of the five days.
    EXPECT_LE(plan.routes.size(), 22U);
}

TEST(Rotas, EvenHoursTakeNoFurtherRoutesWhereDaysOffCanBeShared) {
    // Two routes a day will do, and these four drivers' shares are those of 4, 3, 2 and 1 of the ten.
    Random random(1);
    std::vector<Point> points(24);
    for (Point& point : points) point = {1.0 * random.between(-20, 20), 1.0 * random.between(-20, 20)};
    Problem problem = at_points(points, 5);
    for (Order& order : problem.orders) {
        order.demand = {1};
        order.service = 15;
    }
    problem.roster = {{.id = "Ann", .capacity = {16}, .share = 1},
                      {.id = "Bo", .capacity = {15}, .share = 0.75},
                      {.id = "Cy", .capacity = {14}, .share = 0.5},
                      {.id = "Di", .capacity = {13}, .share = 0.25}};
    problem.rules.cost_per_route = 100;
    problem.rules.max_spread = 30;
    const Plan plan = solve(problem, {.iterations = 30'000, .threads = 1});
    EXPECT_TRUE(plan.valid());
    EXPECT_EQ(plan.routes.size(), 10U);
}

}  // namespace
}  // namespace evenroute::testing
