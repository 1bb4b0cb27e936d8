#include "search/operators/perturbation.hpp"

namespace evenroute::search {
namespace {

// Mean sizes of a ruin, and how often an iteration takes each turn. A change to any needs a benchmark.
constexpr double stops_ruined = 10;
constexpr double stops_ruined_in_each_of_two = 6;
constexpr double jobs_ruined = 5;
constexpr double customers_ruined = 4;
constexpr double kept_customers_ruined = 2.5;
constexpr double handover_chance = 0.4;
constexpr int longest_handed_over = 4;
constexpr double kept_customers_chance = 0.85;
constexpr double loose_customers_chance = 0.2;
constexpr double reconnection_chance = 0.9;
constexpr double route_exchange_chance = 0.03;
constexpr double route_reversal_chance = 0.01;
constexpr double regrouping_chance = 0.15;
constexpr double mending_chance = 0.6;
constexpr double outlier_chance = 0.3;
constexpr double whole_jobs_chance = 0.6;
constexpr double fleet_chance = 0.1;
constexpr double closing_chance = 0.02;
constexpr double opening_chance = 0.04;
constexpr double prize_route_chance = 0.05;
constexpr double trip_chance = 0.08;
constexpr double further_day_chance = 0.15;
constexpr int stops_tried_for_a_day = 24;
constexpr int longest_given_up = 30;
constexpr int most_invited = 6;

}  // namespace

void Perturbation::reset(const std::vector<int>& focus, const std::vector<int>& missing) {
    ruin_.reset();
    seeds_ = focus;
    focused_ = !focus.empty();
    if (focused_) return;
    std::vector<int> visits;
    for (int route = 0; route < count_of(routes_.routes); ++route) {
        routes_.copy_visits(route, visits);
        seeds_.insert(seeds_.end(), visits.begin(), visits.end());
    }
    std::erase_if(seeds_, [&](int visit) { return visit >= instance_.stops; });
    for (const int job : missing) seeds_.push_back(instance_.visits_of_job[job].front());
    for (int day = 0; instance_.traits.jobs_are_optional && day < instance_.model.days(); ++day) {
        if (std::ranges::find(routes_.routes, day, &Route::day) == routes_.routes.end()) continue;
        // Unless routes live on them, those left out are fewer seeds, as there may be many that never pay.
        for (int visit = instance_.day_begin[day]; visit < instance_.day_begin[day + 1]; ++visit) {
            if (routes_.nodes[visit].route == none &&
                (instance_.traits.routes_live_on_prizes || seeds_.size() < 50 || random_.chance(0.3)))
                seeds_.push_back(visit);
        }
    }
}

void Perturbation::adapt(double temperature) {
    // Small ruins are quick and often taken while routes are fluid. Only larger ones get anywhere once they have set.
    const double fluidity = std::clamp(std::log(std::max(1.0, 10 * temperature / instance_.spacing)) / 3.5, 0.0, 1.0);
    size_factor_ = instance_.tuning.ruin_size * std::lerp(1.1, 0.7, fluidity);
    if (!instance_.tuning.ruins_grow) return;
    // To move a stop whose hour or load fixes its place, those that lie on its way have to move too.
    ruin_.reset();
    size_factor_ *= std::clamp(std::sqrt(ruin_.stops_a_route / 16), 1.0, 2.0);
}

int Perturbation::pick_seed(bool uneven, bool broken) {
    if (uneven && !focused_ && random_.chance(outlier_chance)) {
        // Among many drivers, few stops belong to those outside the band.
        const auto outside = [&](int driver) { return balance_.outside(routes_.load_of(driver)); };
        int driver = random_.pick(balance_.team);
        for (int tries = count_of(balance_.team); tries > 0 && outside(driver) == 0; --tries)
            driver = random_.pick(balance_.team);
        const int route = routes_.route_of(random_.below(instance_.model.days()), driver);
        if (route != none && routes_.routes[route].size > 0) return ruin_.any_stop_of(route);
    }
    if (broken && random_.chance(mending_chance)) {
        // A route that took on too much in one place can shed it anywhere along its way.
        const int count = count_of(routes_.routes);
        for (int i = 0, route = random_.below(count); i < std::min(count, 64);
             ++i, route = route + 1 == count ? 0 : route + 1) {
            if (!routes_.routes[route].feasible()) return ruin_.any_stop_of(route);
        }
    }
    return random_.pick(seeds_);
}

void Perturbation::ruin_whole_jobs(int seed) {
    const bool by_customer = instance_.traits.places_by_customer || instance_.traits.routes_time_each_other;
    // Greedy insertion never hands a cluster over, as its first customer would pay for the whole way there.
    const int taker =
        instance_.traits.places_by_customer && random_.chance(handover_chance) ? other_driver_near(seed) : none;
    const int first_given = count_of(ruin_.removed);
    if (taker != none) ruin_.remove_string_at(seed, random_.between(1, longest_handed_over));
    const int last_given = count_of(ruin_.removed);
    ruin_.remove_strings(seed, instance_.traits.places_by_customer ? kept_customers_ruined
                               : by_customer                       ? customers_ruined
                                                                   : jobs_ruined);
    if (instance_.traits.jobs_choose_days) {
        // Jobs can trade days only if there is room on both.
        const int elsewhere = random_.pick(instance_.visits_of_job[instance_.visits[seed].job]);
        if (elsewhere != seed && random_.chance(0.7)) ruin_.remove_strings(elsewhere, jobs_ruined);
    }
    jobs_.clear();
    for (int i = 0, strung = count_of(ruin_.removed); i < strung; ++i) {
        const Visit& visit = instance_.visits[ruin_.removed[i]];
        if (!by_customer && instance_.patterns[visit.job].size() == 1) {
            recreate_.add_visit(ruin_.removed[i]);
        } else if (!contains(jobs_, visit.job)) {
            jobs_.push_back(visit.job);
        }
        if (!by_customer) continue;
        for (const int other : instance_.visits_of_customer[visit.customer]) {
            const int job = instance_.visits[other].job;
            if (routes_.nodes[other].route != none && !contains(jobs_, job)) jobs_.push_back(job);
        }
    }
    for (const int job : jobs_) {
        ruin_.take_out_job(job);
        const auto is_given = [&](int visit) {
            return instance_.visits[visit].customer == instance_.model.jobs[job].customer;
        };
        recreate_.add_job(
            job, std::any_of(ruin_.removed.begin() + first_given, ruin_.removed.begin() + last_given, is_given) ? taker
                                                                                                                : none);
    }
}

int Perturbation::other_driver_near(int seed) {
    const std::span<const int> near = instance_.neighbours(seed);
    const int mine = routes_.nodes[seed].route;
    for (int i = random_.below(std::min(count_of(near), 8)); i < std::min(count_of(near), 30) && mine != none; ++i) {
        const int theirs = routes_.nodes[near[i]].route;
        if (theirs != none && theirs != mine) return routes_.routes[theirs].driver;
    }
    return none;
}

void Perturbation::ruin_strings(int seed) {
    // Two routes that meet in two places can trade a stop in each, which one ruin would never reach.
    const bool twice = routes_.nodes[seed].route != none && random_.chance(instance_.tuning.two_places_chance);
    const int elsewhere = twice ? ruin_.any_stop_of(routes_.nodes[seed].route) : none;
    const double size = size_factor_ * (twice ? stops_ruined_in_each_of_two : stops_ruined);
    ruin_.remove_strings(seed, size);
    if (elsewhere != none) ruin_.remove_strings(elsewhere, size);
    if (instance_.traits.vehicles_cost_to_use && random_.chance(opening_chance)) open_route();
    for (const int visit : ruin_.removed) recreate_.add_visit(visit);
}

/// Gives the jobs near the seed that were left out for their prizes another chance.
void Perturbation::invite_near(int seed) {
    const auto is_served = [&](int visit) { return routes_.nodes[visit].route != none; };
    jobs_.clear();
    const int most = random_.between(1, most_invited);
    for (const int visit :
         instance_.neighbours(seed).first(std::min<std::size_t>(instance_.neighbours(seed).size(), 3 * most))) {
        const int job = instance_.visits[visit].job;
        if (!instance_.is_optional(job) || contains(jobs_, job) ||
            std::ranges::any_of(instance_.visits_of_job[job], is_served))
            continue;
        recreate_.add_job(jobs_.emplace_back(job));
        if (count_of(jobs_) == most) break;
    }
}

/// No one stop pays for a further vehicle, so one is put there regardless, for others to join.
void Perturbation::open_route() {
    if (ruin_.removed.empty() || instance_.traits.ties_visits()) return;
    std::swap(ruin_.removed[random_.below(count_of(ruin_.removed))], ruin_.removed.back());
    const int visit = ruin_.removed.back();
    const int route = insertion_.any_spare(instance_.visits[visit].day);
    if (route == none || routes_.routes[route].size > 0 || instance_.visit_extras[visit].partner != none ||
        !instance_.may_serve(visit, routes_.routes[route].driver))
        return;
    routes_.append(visit, route);
    ruin_.removed.pop_back();
}

/// Such a driver can't be handed a whole route, and no stop would pay for a route of its own.
bool Perturbation::lacks_work_and_keeps_customers(int seed) const {
    const int route = routes_.nodes[seed].route;
    return balance_.weight > 0 && instance_.traits.ties_visits() && !instance_.traits.ties_most_visits &&
           !instance_.traits.jobs_come_in_groups && route != none &&
           balance_.below(routes_.load_of(routes_.routes[route].driver)) > 0;
}

/// Where the vans are full on the days that the seed's driver works, more work takes a further day. It begins with a
/// stop near the depot.
void Perturbation::work_further_day(int seed) {
    const int driver = routes_.routes[routes_.nodes[seed].route].driver;
    int nearest = none;
    for (int tries = 0; tries < stops_tried_for_a_day; ++tries) {
        const int visit = random_.below(instance_.stops);
        const Visit& stop = instance_.visits[visit];
        const int route = routes_.route_of(stop.day, driver);
        if (route == none || routes_.routes[route].size > 0 || routes_.nodes[visit].route == none ||
            instance_.visit_extras[visit].partner != none || !instance_.may_serve(visit, driver))
            continue;
        const bool is_nearer = nearest == none || stop.round_trip < instance_.visits[nearest].round_trip;
        if (is_nearer && may_see(routes_, stop.customer, driver)) nearest = visit;
    }
    if (nearest == none) return;
    routes_.remove(nearest);
    routes_.append(nearest, routes_.route_of(instance_.visits[nearest].day, driver));
}

/// The seed's route goes to a vehicle of another kind, or is given up.
bool Perturbation::change_fleet(int seed) {
    const int route = routes_.nodes[seed].route;
    if (route == none || instance_.traits.ties_visits()) return false;
    if ((random_.chance(0.25) || instance_.traits.alike_vehicles) && routes_.routes[route].size <= longest_given_up) {
        ruin_.empty(route);
        return false;
    }
    const int other = random_.chance(0.6) ? insertion_.any_spare(routes_.routes[route].day)
                                          : routes_.nodes[random_.pick(seeds_)].route;
    return other != none && !instance_.traits.alike_vehicles &&
           moves_.exchange_routes(seed, routes_.routes[other].driver);
}

bool Perturbation::make_room_for(int job) {
    jobs_.clear();
    for (const int visit : random_.pick(instance_.patterns[job])) {
        // What is in its way may be a route of the night before, which gives way even for its equals.
        const int day_before = instance_.visits[visit].day - 1;
        const bool looks_back = instance_.traits.nights_link_routes && day_before >= 0 && random_.chance(0.3);
        const int route = looks_back ? routes_.route_of(day_before, random_.below(instance_.drivers()))
                                     : routes_.nodes[random_.pick(instance_.neighbours(visit))].route;
        if (route == none || !instance_.may_serve(visit, routes_.routes[route].driver)) continue;
        routes_.copy_visits(route, visits_);
        for (const int stop : visits_) {
            const int other = instance_.visits[stop].job;
            const double more = instance_.missing_weight[other] - instance_.missing_weight[job];
            if (more > 0 || (more == 0 && !looks_back) || contains(jobs_, other)) continue;
            ruin_.take_out_job(other);
            jobs_.push_back(other);
        }
    }
    for (const int other : jobs_) recreate_.add_job(other);
    for (const Routes::Touched& entry : routes_.touched) routes_.settle(entry.route);
    return !jobs_.empty();
}

void Perturbation::apply(int seed, double tolerated) {
    const double draw = random_.unit();
    bool new_owners_or_direction = false;
    if (instance_.traits.routes_live_on_prizes && random_.chance(prize_route_chance) &&
        recreate_.open_route_for_prizes(seed))
        return;
    if (instance_.traits.jobs_are_optional) invite_near(seed);
    // Unlike vehicles must find their routes too.
    const double change_chance = !instance_.traits.vehicles_cost_to_use ? closing_chance
                                 : instance_.traits.alike_vehicles      ? fleet_chance
                                                                        : 2 * fleet_chance;
    if ((instance_.traits.vehicles_cost_to_use || instance_.traits.jobs_are_optional) &&
        random_.chance(change_chance)) {
        change_fleet(seed);
    } else if (lacks_work_and_keeps_customers(seed) && random_.chance(further_day_chance)) {
        work_further_day(seed);
    } else if (instance_.traits.has_trips && random_.chance(trip_chance)) {
        new_owners_or_direction = trips_.move(seed);
    } else if (draw < route_exchange_chance) {
        new_owners_or_direction =
            instance_.traits.owners_matter && moves_.exchange_routes(seed, random_.below(instance_.drivers()));
    } else if (draw < route_exchange_chance + route_reversal_chance) {
        new_owners_or_direction = instance_.traits.reversal_may_pay && moves_.reverse_route(seed);
    } else if (draw > 1 - reconnection_chance) {
        // The ruin that follows may win back a few legs.
        const double most = tolerated + 6 * instance_.spacing;
        const bool regrouped =
            instance_.traits.keeps_times && random_.chance(regrouping_chance) && moves_.split_or_join(seed, 3 * most);
        if (!regrouped && !moves_.reconnect(seed, most)) moves_.reconnect(seed, most);
    }
    // Such a change is mostly judged by itself.
    if (new_owners_or_direction && random_.chance(0.6)) return;
    const double linked_chance = instance_.traits.ties_most_visits     ? kept_customers_chance
                                 : instance_.traits.places_by_customer ? loose_customers_chance
                                                                       : whole_jobs_chance;
    if (instance_.visits_are_linked() && random_.chance(linked_chance)) {
        ruin_whole_jobs(seed);
    } else {
        ruin_strings(seed);
    }
    for (const Routes::Touched& entry : routes_.touched) routes_.settle(entry.route);
    recreate_.mend();
}

}  // namespace evenroute::search
