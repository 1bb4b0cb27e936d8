#include <map>

#include "model/options.hpp"
#include "model/promises.hpp"
#include "schedule/call.hpp"
#include "schedule/driver_state.hpp"
#include "search/instance/instance.hpp"

namespace evenroute::search {
namespace {

/// Whether every stop that delivers or collects does so in the tightest dimension.
bool loads_tell_kinds(const Instance& instance) {
    for (int visit = 0; visit < instance.stops; ++visit) {
        const VisitExtras& extra = instance.visit_extras[visit];
        const Goods& goods = *instance.goods_of(visit);
        if (extra.delivers != (goods.drop > 0) || extra.collects != (goods.take > 0)) return false;
    }
    return true;
}

}  // namespace

/// Costs are scaled so that a minute of travel costs about 1, as it does where no costs are named.
void Instance::measure_money() {
    const std::vector<ResolvedDriver> drivers = model.fleet({}, 1);
    if (needs_distance(model.problem)) {
        const std::optional<double> ratio = model.travel.km_a_minute();
        // A limit on distance is no limit on driving where traffic adds to that.
        const auto has_range = [](const ResolvedDriver& driver) { return limited(driver.max_distance); };
        measures_distance =
            !ratio || !model.profiles.empty() || (model.hourly.varies() && std::ranges::any_of(drivers, has_range));
        double kilometres = 0;
        double minutes = 0;
        for (int visit = 0; visit < stops && !ratio; ++visit) {
            for (const int other : neighbours(visit).first(std::min<std::size_t>(6, neighbours(visit).size()))) {
                const double leg = model.travel(sites[visit].location, sites[other].location);
                kilometres += limited(leg) ? model.travel.distance(sites[visit].location, sites[other].location) : 0;
                minutes += limited(leg) ? leg : 0;
            }
        }
        km_a_minute = ratio.value_or(kilometres > 0 && minutes > 0 ? kilometres / minutes : 1);
    }
    measures_distance = measures_distance || !model.tolls.empty();
    std::vector<double> rates;
    for (const ResolvedDriver& driver : drivers) {
        const double rate = (driver.hourly_rate + driver.driving_rate) / 60 * driver.pace +
                            driver.km_rate * km_a_minute + tolls_a_minute(driver);
        if (rate > 0) rates.push_back(rate);
    }
    std::ranges::sort(rates);
    if (!rates.empty()) money_unit = rates[rates.size() / 2];
    if (measures_distance && geography.from_matrix && (model.travel.knows_distance() || !model.tolls.empty()))
        geography.tabulate_distances(model, money_unit);
    for (VisitExtras& extra : visit_extras) extra.prize /= money_unit;
    new_driver_cost /= money_unit;
    for (const Job& job : model.jobs)
        cost_before += job.extras->kind == StopKind::delivery ? 0 : job.extras->prize.value_or(0);
    if (first_day > 0 || !frozen_plan.routes.empty()) cost_before = frozen_plan.total_cost;
}

double Instance::tolls_a_minute(const ResolvedDriver& driver) const {
    double tolls = 0;
    double minutes = 0;
    for (int visit = 0; visit < stops && driver.toll_table != none; ++visit) {
        for (const int other : neighbours(visit).first(std::min<std::size_t>(4, neighbours(visit).size()))) {
            tolls += model.toll(driver, sites[visit].location, sites[other].location);
            minutes += travel(sites[visit], sites[other]);
        }
    }
    return tolls / (minutes > 0 ? minutes : 3.0 * std::max(1, stops));
}

rules::DayRules Instance::day_rules_for(const ResolvedDriver& given) const {
    const int last_date = model.date_of(model.days() - 1);
    const bool has_history = !given.history.empty();
    const double first_departure = has_history ? given.history.front().departure : given.shift.from;
    const double last_finish =
        last_date * minutes_a_day + std::min(given.shift.to, std::max(minutes_a_day, horizon) + given.max_span);
    return {given,
            {.days = last_date + 1 - (has_history ? given.history.front().date : 0),
             .minutes = model.problem.in_minutes ? last_finish - first_departure : 0}};
}

Limits Instance::limits_for(const ResolvedDriver& given) const {
    const bool one_day = model.days() == 1;
    // Unless waiting is unpaid or there are breaks, the span is the workload.
    const rules::Measures measures{measures_distance, !timed || (paid_waiting && !has_breaks), km_a_minute};
    const double longest =
        std::min({given.max_day, day_rules_for(given).cap(), measures.span_is_workload ? given.max_span : unlimited});
    Limits limits{.max_day = longest + method_tolerance,
                  .handling = given.before_route + given.after_route,
                  .of_rules = {given, measures}};
    limits.rates = {.per_work = given.hourly_rate / 60 / money_unit,
                    .per_route = (given.cost_per_route + (one_day ? given.cost_per_driver : 0)) / money_unit};
    if (given.hourly_rate > 0) limits.rates.min_paid = given.min_paid_day;
    if (given.overtime_premium > 0) {
        limits.rates.premium_after = given.overtime_after;
        limits.rates.premium = given.overtime_premium / 60 / money_unit;
    }
    if (measures_distance) {
        limits.rates.per_distance = given.km_rate / money_unit;
    } else if (km_a_minute > 0) {
        limits.rates.per_travel = given.km_rate * km_a_minute / given.pace / money_unit;
    }
    limits.rates.per_travel += given.driving_rate / 60 / money_unit;
    for (int i = 0; i < count_of(dimension_scales_); ++i) {
        const auto [dimension, scale] = dimension_scales_[i];
        (i == 0 ? limits.capacity : limits.other_capacity[i - 1]) =
            (given.capacity[dimension] + method_tolerance) * scale;
    }
    return limits;
}

Vehicle Instance::vehicle_for(const ResolvedDriver& given) const {
    Vehicle vehicle{
        .limits = limits_for(given),
        .base_load = given.carried,
        .share = given.share,
        .load_per_hour = 1 / given.share,
        .optional = given.optional,
        .start = geography.site_of(given.start, std::min(first_day, model.days() - 1)),
        .end = geography.site_of(given.end),
        .leaving = serving(given.before_route,
                           {given.shift.from, gap_rule || given.is_under_way ? given.shift.from : given.shift.to}),
        .returning = serving(given.after_route, last_call(given).hours),
        .past = given.history,
        .day_rules = day_rules_for(given),
        .is_scanned = given.profile_index == none ||
                      (geography.profiles[given.profile_index].is_possible &&
                       (!measures_distance || !geography.from_matrix || geography.has_distance_table())),
        .is_based_at_depot = given.start == model.problem.depot && given.end == given.start && given.pace == 1 &&
                             given.profile_index == none,
        .tips_last = given.end_empty,
        .driver = &given,
        .roads = &model.roads_of(given),
        .hours = model.hours_of(given),
        .hiring_cost = model.days() > 1 ? given.cost_per_driver / money_unit : 0,
        .van = given.is_under_way ? model.van_of(given.id) : none};
    for (std::size_t i = 0; !given.on_board.empty() && i < dimension_scales_.size(); ++i)
        vehicle.on_board.at(i) = given.on_board[dimension_scales_[i].first] * dimension_scales_[i].second;
    for (const Pool& pool : pools) {
        if (pool.van == none && pool.service == given.reload_time && contains(given.reload_at, pool.location))
            vehicle.reloads.push_back(pool.first);
    }
    return vehicle;
}

bool Instance::count_waiting() {
    if (paid_waiting || !timed || model.rules.unpaid_waiting) return false;
    paid_waiting = true;
    set_fleet(fleet, change_cost);
    return true;
}

void Instance::note_fleet() {
    one_pace = true;
    priced = driver_totals = chooses_fleet = bounds_time = false;
    least_wage = unlimited;
    most_wage = 0.0;
    lateness_may_pay = false;
    rooms_are_exact = ordered_loads && other_dimensions == 0 && !has_vans &&
                      (!model.rules.deliveries_first || (has_simple_loads() && loads_tell_kinds(*this)));
    for (const Vehicle& vehicle : vehicles) {
        const Rates& rates = vehicle.limits.rates;
        one_pace = one_pace && vehicle.driver->pace == 1 && vehicle.driver->profile_index == none;
        priced = priced || vehicle.driver->pace != 1 || !model.tolls.empty() || rates != Rates{} ||
                 limited(std::min(vehicle.limits.of_rules.of(rules::max_driving),
                                  vehicle.limits.of_rules.of(rules::max_distance)));
        bounds_time = bounds_time || vehicle.limits.of_rules.bound_time();
        driver_totals = driver_totals || vehicle.hiring_cost > 0 || vehicle.day_rules.bind();
        chooses_fleet = chooses_fleet || rates.per_route + rates.min_paid + vehicle.hiring_cost > 0 ||
                        rates != vehicles.front().limits.rates;
        restricted = restricted || vehicle.reloads.size() != pools.size();
        least_wage = std::min(least_wage, rates.min_paid > 0 ? 0 : rates.per_work);
        most_wage = std::max(most_wage, rates.per_work + rates.premium);
        const ResolvedDriver& driver = *vehicle.driver;
        const double wage = model.rules.unpaid_waiting ? 0 : driver.hourly_rate + driver.overtime_premium;
        lateness_may_pay = lateness_may_pay || least_late_rate < wage / 60 || (paid_waiting && least_late_rate == 0);
        rooms_are_exact = rooms_are_exact && !driver.end_empty && !limited(driver.max_trips);
    }
    has_plain_loads_and_costs = geography.scan_is_close && !restricted && !tied_to_drivers() && !priced &&
                                !ordered_loads && !has_prizes && !driver_totals && !measures_distance &&
                                std::ranges::all_of(vehicles, &Limits::plain, &Vehicle::limits);
    plain = has_plain_loads_and_costs && one_pace && !timed;
}

void Instance::set_fleet(std::vector<ResolvedDriver> drivers, double charge) {
    fleet = std::move(drivers);
    change_cost = initial_ != nullptr ? charge : 0;
    vehicles.clear();
    for (const ResolvedDriver& given : fleet) {
        vehicles.push_back(vehicle_for(given));
        horizon = std::max(horizon, limited(given.shift.to) ? given.shift.to : given.shift.from);
    }
    ++generation;
    note_fleet();
    permitted_.clear();
    for (const Access& access : model.accesses) {
        for (const ResolvedDriver& given : fleet)
            permitted_.push_back(static_cast<char>(access.skilled(given) && access.admits(given)));
    }
    for (const Pool& pool : pools) {
        for (const Vehicle& vehicle : vehicles)
            permitted_.push_back(static_cast<char>(pool.van == none ? contains(vehicle.reloads, pool.first)
                                                                    : pool.service == vehicle.driver->reload_time));
    }
    classify_vehicles();
    recall();
    measure_nights();
    if (limits_measures(model.rules)) {
        double service = 0;
        for (const Visit& visit : std::span(visits).first(stops)) service += visit.service;
        measure_limits = search::measure_limits(
            model, fleet, frozen_plan, 0.5 * (spacing + service / std::max(1, stops)), money_unit, km_a_minute);
    }
    const auto has_span = [](const Vehicle& vehicle) { return limited(vehicle.limits.of_rules.of(rules::max_span)); };
    durations_matter = paid_waiting || has_links || charges_retiming || has_releases || limited(safe_until) ||
                       std::ranges::any_of(vehicles, has_span);
    only_breaks_need_timetables = has_breaks && durations_matter && !has_paid_lateness && !has_releases &&
                                  !has_site_times && !hourly && !gap_rule && !has_links;
    derive_traits();
    tuning = tuning_for(*this);
}

void Instance::measure_nights() {
    safe_until = unlimited;
    if (!timed || !model.problem.in_minutes || first_day == model.days()) return;
    for (const Vehicle& vehicle : vehicles) {
        const ResolvedDriver& driver = *vehicle.driver;
        const double safe = driver.shift.from + minutes_a_day - driver.min_rest;
        if (driver.shift.to > safe && model.days() > 1) safe_until = std::min(safe_until, safe);
        const double midnight = model.day_start(first_day);
        if (vehicle.day_rules.read_times() ||
            rest_ends(driver, vehicle.past, midnight, unlimited) > midnight + driver.shift.from)
            safe_until = -1;
    }
}

void Instance::classify_vehicles() {
    std::map<std::vector<double>, int> courses;
    std::map<std::vector<double>, int> schedules;
    std::map<std::pair<std::vector<double>, Limits>, int> kinds;
    for (int driver = 0; driver < drivers(); ++driver) {
        const ResolvedDriver& given = fleet[driver];
        std::vector<double> key{static_cast<double>(given.start), static_cast<double>(given.end)};
        if (has_vans) key.push_back(given.is_under_way ? driver : none);
        if (timed) key.insert(key.end(), {given.shift.from, given.shift.to});
        key.insert(key.end(),
                   {given.before_route, given.after_route, given.pace, static_cast<double>(given.profile_index)});
        vehicles[driver].course = courses.try_emplace(key, count_of(courses)).first->second;
        const Rates& rates = vehicles[driver].limits.rates;
        key.insert(key.end(), {rates.per_work, rates.per_travel, rates.per_distance, rates.per_route, rates.min_paid,
                               rates.premium_after, rates.premium});
        // What a walk reads of the driver.
        if (hourly) key.push_back(given.max_driving);
        if (timetabled || hourly)
            key.insert(key.end(), {given.max_day, given.max_span, given.reload_time, 1.0 * count_of(given.breaks)});
        for (const Break& rule : given.breaks)
            key.insert(key.end(), {rule.duration, rule.after_work, rule.after_driving, rule.first_part, rule.above_work,
                                   rule.window.value_or(Window{}).from, rule.window.value_or(Window{}).to});
        key.insert(key.end(), {1.0 * given.vehicle_type, 1.0 * given.toll_table, 1.0 * count_of(given.fixed_breaks)});
        for (const FixedBreak& rule : given.fixed_breaks) {
            key.insert(key.end(), {rule.duration, 1.0 * count_of(rule.windows), 1.0 * count_of(rule.max_load)});
            for (const Window& window : rule.windows) key.insert(key.end(), {window.from, window.to});
            key.insert(key.end(), rule.max_load.begin(), rule.max_load.end());
        }
        if (ordered_loads) key.insert(key.end(), {given.max_trips, given.end_empty ? 1.0 : 0});
        if (ordered_loads) key.insert(key.end(), given.capacity.begin(), given.capacity.end());
        vehicles[driver].schedule = schedules.try_emplace(key, count_of(schedules)).first->second;
        for (std::size_t access = 0; access < model.accesses.size() + pools.size(); ++access)
            key.push_back(permitted_[access * fleet.size() + driver]);
        // Every figure in which a driver can differ, so that no new rule can be forgotten here.
        for (const Option& option : all_options) {
            if (option.is_driver_rule()) key.push_back(option.in(given).value_or(option.usual()));
        }
        vehicles[driver].kind = kinds.try_emplace({key, vehicles[driver].limits}, count_of(kinds)).first->second;
    }
    alike = kinds.size() == 1;
}

/// Takes in the frozen days and the usual drivers, both of which are known by the drivers' names.
void Instance::recall() {
    std::map<std::string, int> driver_named;
    for (int driver = 0; driver < drivers(); ++driver) driver_named[fleet[driver].id] = driver;
    past.assign(visits_of_customer.size(), {});
    past_starts.assign(gap_rule ? model.series : 0, {unlimited, -unlimited});
    for (const evenroute::Route& route : frozen_plan.routes) {
        const int driver = driver_named.at(route.driver);
        vehicles[driver].base_load += route.workload * vehicles[driver].load_per_hour;
        vehicles[driver].optional = !fleet[driver].has_time_left;
        vehicles[driver].past.push_back(
            WorkDay::on(model.date_of(model.day_named(route.day)), route.departure, route.finish, route.workload));
        vehicles[driver].hiring_cost = 0;
        if (past.empty()) continue;
        for (const Stop& stop : route.stops) {
            const Job& job = model.jobs[model.job_of(stop, model.day_named(route.day))];
            if (!contains(past[job.customer].drivers, driver)) past[job.customer].drivers.push_back(driver);
            if (gap_rule)
                past_starts[job.series] = {std::min(past_starts[job.series].from, stop.start),
                                           std::max(past_starts[job.series].to, stop.start)};
        }
    }
    if (change_cost == 0) return;
    for (const evenroute::Route& route : initial_->routes) {
        const auto driver = driver_named.find(route.driver);
        for (const Stop& stop : route.stops) {
            const int day = model.day_named(route.day);
            const int job = model.job_of(stop, day);
            if (job == none || driver == driver_named.end()) continue;
            // To move to another day is a change too, whoever drives.
            for (const int visit : visits_of_job[job]) {
                if (visits[visit].usual_driver == none) visits[visit].usual_driver = drivers();
                if (visits[visit].day != day) continue;
                visits[visit].usual_driver = driver->second;
                if (charges_retiming && states_times(route)) visit_extras[visit].usual_start = stop.start;
            }
        }
    }
}

}  // namespace evenroute::search
