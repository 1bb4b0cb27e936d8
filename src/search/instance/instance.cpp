#include "search/instance/instance.hpp"
#include "model/links.hpp"

#include <map>
#include <numeric>

#include "base/parallel.hpp"
#include "check/obstacles.hpp"
#include "search/instance/neighbours.hpp"

namespace evenroute::search {

Instance::Instance(const Model& source, const Plan& frozen, int frozen_days, int threads, const Plan* initial)
    : model(source),
      frozen_plan(frozen),
      first_day(frozen_days),
      max_spread(limits_measures(source.rules) ? std::min(source.rules.max_spread, long_after)
                                               : source.rules.max_spread),
      geography(source),
      driver_limit(source.rules.max_drivers_per_customer.value_or(0)),
      gap_rule(source.fixed_departure()),
      initial_(initial) {
    std::size_t most_visits = model.days();
    for (const std::vector<int>& same : model.jobs_of_customer) {
        std::size_t count = 0;
        for (const int job : same) count += model.jobs[job].days.size();
        most_visits = std::max(most_visits, count);
    }
    if (static_cast<std::size_t>(driver_limit) >= most_visits) driver_limit = 0;
    new_driver_cost = driver_limit == 1 ? 0 : model.rules.new_driver_cost;
    has_site_times = std::ranges::any_of(model.jobs, [](const Job& job) { return !job.extras->on_site.empty(); });
    for (const ResolvedDriver& driver : model.fleet({}, 1)) {
        has_vans = has_vans || driver.is_under_way;
        has_breaks = has_breaks || !driver.breaks.empty() || !driver.fixed_breaks.empty();
        timed = timed || limited(driver.shift.to) || (driver.min_rest > 0 && model.problem.in_minutes);
    }
    choose_jobs();
    group_linked_jobs();
    add_visits();
    timetabled = has_paid_lateness || has_breaks || has_releases || has_site_times;
    for (const ResolvedDriver& driver : model.fleet({}, 1))
        timed = timed || day_rules_for(driver).read_times() || !driver.history.empty();
    hourly = model.hourly.varies();
    charges_retiming = model.is_being_driven() && initial != nullptr;
    timed = timed || charges_retiming || model.rules.fair.contains("late_finishes") || hourly || timetabled ||
            gap_rule || has_links || limited(geography.no_road);
    const auto reads_workload = [&](const ResolvedDriver& driver) {
        return driver.hourly_rate + driver.overtime_premium > 0 ||
               limited(std::min({driver.max_day, driver.max_span, day_rules_for(driver).cap()})) ||
               day_rules_for(driver).bind();
    };
    paid_waiting = timed && !model.rules.unpaid_waiting &&
                   (limited(max_spread) || std::ranges::any_of(model.fleet({}, 1), reads_workload));
    find_neighbours(threads);
    add_reloads();
    has_pickups = ordered_loads;
    ordered_loads = has_pickups || has_vans || has_releases || has_shipments || !pools.empty();
    list_soft_closes();
    scale_dimensions();
    weigh_priorities();
    measure_money();
}

/// Keeps the jobs that have a chance, each with the patterns (still of days) that agree with the frozen days.
void Instance::choose_jobs() {
    std::vector<std::vector<int>> driven(model.jobs.size());
    for (const evenroute::Route& route : frozen_plan.routes) {
        const int day = model.day_named(route.day);
        for (const Stop& stop : route.stops) driven[model.job_of(stop, day)].push_back(day);
    }
    Obstacles obstacles(model);
    patterns.resize(model.jobs.size());
    for (int job = 0; job < count_of(model.jobs); ++job) {
        begun_.push_back(!driven[job].empty());
        const Job& work = model.jobs[job];
        if (work.extras->kind == StopKind::delivery || work.patterns.empty()) continue;
        if (obstacles.of(work)) {
            all_possible = all_possible && work.extras->prize;
            continue;
        }
        for (const std::vector<int>& pattern : model.jobs[job].patterns) {
            const auto ahead = std::ranges::lower_bound(pattern, first_day);
            const bool is_closed =
                std::any_of(ahead, pattern.end(), [&](int day) { return work.windows_on(day).empty(); });
            if (!is_closed && std::vector<int>(pattern.begin(), ahead) == driven[job])
                patterns[job].emplace_back(ahead, pattern.end());
        }
        const bool done = contains(patterns[job], std::vector<int>{});
        if (done) patterns[job].clear();
        if (!patterns[job].empty()) jobs.push_back(job);
    }
}

/// A group has no chance if one of its jobs has none, unless that is done or cancelled.
void Instance::group_linked_jobs() {
    if (model.links.empty()) return;
    group_number_.assign(model.jobs.size(), none);
    const auto is_over = [&](int job) { return begun_[job] || model.jobs[job].extras->is_cancelled; };
    const auto has_no_chance = [&](int job) { return patterns[job].empty(); };
    for (const int job : jobs) {
        if (model.jobs[job].extras->links.empty() || group_number_[job] != none || has_no_chance(job)) continue;
        std::vector<int> group = linked_group(model, job);
        std::erase_if(group, is_over);
        if (std::ranges::any_of(group, has_no_chance)) {
            for (const int member : group) patterns[member].clear();
            continue;
        }
        for (const int member : group) group_number_[member] = count_of(groups);
        groups.push_back(std::move(group));
    }
    std::erase_if(jobs, has_no_chance);
    has_links = !groups.empty();
}

void Instance::add_visit(int order, int day) {
    const Job& job = model.jobs[order];
    const JobExtras& extras = *job.extras;
    const std::vector<Window>& windows = job.windows_on(day);
    const Site depot = geography.site_of(model.problem.depot);
    const bool is_second_end = extras.kind == StopKind::delivery;
    if (!is_second_end) visits_of_job[order].push_back(count_of(visits));
    if (!visits_of_customer.empty()) visits_of_customer[job.customer].push_back(count_of(visits));
    ++day_begin[day + 1];
    sites.push_back(geography.site_of(job.location, day));
    visits.push_back({.service = job.service,
                      .job = is_second_end ? extras.partner : order,
                      .day = day,
                      .customer = job.customer,
                      .access = job.access,
                      .round_trip = static_cast<float>(travel(depot, sites.back()) + travel(sites.back(), depot)),
                      .hours = {windows.front().from, windows.back().to + extras.max_late},
                      .has_choice = windows.size() > 1 && extras.max_late == 0,
                      .series = job.series});
    const double prize = is_second_end || begun_[order] ? 0 : extras.prize.value_or(0) / count_of(job.patterns.front());
    visit_extras.push_back({order, none, extras.kind, job.needs_goods(), job.collects(), prize, extras.ready,
                            extras.max_late, extras.late_cost, windows, job.van_on(day), extras.links});
    has_vans = has_vans || job.van_on(day) != none;
    timed = timed || windows.front().from > 0 || limited(windows.front().to);
    horizon = std::max({horizon, extras.ready, limited(windows.back().to) ? windows.back().to : windows.back().from});
    several_windows = several_windows || visits.back().has_choice;
    has_paid_lateness = has_paid_lateness || (extras.max_late > 0 && limited(windows.front().to));
    restricted = restricted || job.access != 0;
    free_days = free_days || visits_of_job[order].size() > 1;
    ordered_loads = ordered_loads || job.collects();
    has_releases = has_releases || extras.ready > 0;
    has_prizes = has_prizes || extras.prize;
    has_shipments = has_shipments || is_second_end;
}

void Instance::add_visits() {
    std::vector<std::tuple<int, std::uint32_t, int>> order;
    for (const int job : jobs) {
        for (const std::vector<int>& pattern : patterns[job]) {
            for (const int day : pattern) {
                for (const int end : {job, model.jobs[job].extras->partner}) {
                    if (end != none) order.emplace_back(day, geography.rank(model.jobs[end].location), end);
                }
            }
        }
    }
    sort_unique(order);

    // The reloads have a job of their own, past the model's.
    visits_of_job.resize(model.jobs.size() + 1);
    day_begin.assign(model.days() + 1, 0);
    if (keeps_drivers() || gap_rule) visits_of_customer.resize(model.customers.size());
    visits.reserve(order.size());
    visit_extras.reserve(order.size());
    for (const auto& [day, place, index] : order) add_visit(index, day);
    stops = count_of(visits);
    for (int visit = 0; visit < stops; ++visit) {
        if (visit_extras[visit].kind != StopKind::delivery) continue;
        visit_extras[visit].partner = visits_of_job[visits[visit].job].front();
        visit_extras[visit_extras[visit].partner].partner = visit;
    }
    std::partial_sum(day_begin.begin(), day_begin.end(), day_begin.begin());
    for (const int job : jobs) {
        for (std::vector<int>& pattern : patterns[job]) {
            for (int& day : pattern) day = visit_on(job, day);
        }
    }
}

void Instance::add_reloads() {
    double loads = 0;
    for (const ResolvedDriver& driver : model.fleet({}, 1)) {
        for (const int location : driver.reload_at) {
            const auto is_same = [&](const Pool& pool) {
                return pool.location == location && pool.service == driver.reload_time;
            };
            if (std::ranges::none_of(pools, is_same))
                pools.push_back({.location = location, .service = driver.reload_time});
        }
        for (int i = 0; i < model.dimensions() && !driver.reload_at.empty(); ++i) {
            double total = 0;
            for (const VisitExtras& extra : visit_extras)
                total += model.jobs[extra.order].demand[i] +
                         (extra.collects ? model.jobs[extra.order].extras->pickup[i] : 0);
            loads = std::max(loads, total / std::max(driver.capacity[i], tolerance));
        }
    }
    for (int van = 0; van < count_of(model.vans); ++van) {
        const int location = model.vans[van].stranded_at;
        if (location == none || std::ranges::count(visit_extras, van, &VisitExtras::van) == 0) continue;
        std::vector<double> services;
        for (const ResolvedDriver& driver : model.fleet({}, 1)) services.push_back(driver.reload_time);
        sort_unique(services);
        for (const double service : services) pools.push_back({.location = location, .service = service, .van = van});
    }
    for (int kind = 0; kind < count_of(pools); ++kind) {
        Pool& pool = pools[kind];
        pool.first = count_of(visits);
        pool.size = static_cast<int>(std::min(stops + 4.0, 2 * loads + stops / 5.0 + 16));
        visits.insert(visits.end(), pool.size,
                      {.service = pool.service,
                       .job = count_of(model.jobs),
                       .customer = none,
                       .access = count_of(model.accesses) + kind,
                       .series = kind});
        sites.resize(visits.size(), geography.site_of(pool.location, std::min(first_day, model.days() - 1)));
        visit_extras.resize(visits.size(), {.van = pool.van});
    }
}

void Instance::list_soft_closes() {
    const auto has_several = [](const VisitExtras& extra) { return extra.windows.size() > 1; };
    has_simple_lateness = has_paid_lateness && !has_breaks && !has_releases && !has_site_times && !hourly &&
                          !gap_rule && !has_links && std::ranges::none_of(visit_extras, has_several);
    if (!has_simple_lateness) return;
    soft_closes.resize(visits.size());
    for (int visit = 0; visit < stops; ++visit) {
        const VisitExtras& extra = visit_extras[visit];
        soft_closes[visit] = {extra.windows.front().to, extra.late_cost / 60};
        if (extra.max_late > 0 && limited(extra.windows.front().to))
            least_late_rate = std::min(least_late_rate, extra.late_cost / 60);
    }
}

int Instance::fetch_for(int visit, int driver) const {
    for (const Pool& pool : pools) {
        if (pool.van != none && pool.van == visit_extras[visit].van && pool.service == fleet[driver].reload_time)
            return pool.first;
    }
    return none;
}

int Instance::visit_on(int job, int day) const {
    for (const int visit : visits_of_job[job]) {
        if (visits[visit].day == day) return visit;
    }
    return none;
}

void Instance::scale_dimensions() {
    const std::vector<ResolvedDriver> fleet = model.fleet({}, 1);
    const auto goods_in = [&](int visit, int dimension) {
        const Job& job = model.jobs[visit_extras[visit].order];
        const JobExtras& extras = *job.extras;
        const double shipped = extras.kind == StopKind::order ? 0 : extras.shipped[dimension];
        return Goods{job.demand[dimension], extras.pickup.empty() ? 0 : extras.pickup[dimension],
                     extras.kind == StopKind::delivery ? -shipped : shipped};
    };
    std::vector<std::tuple<double, int, double>> by_tightness;
    for (int dimension = 0; dimension < model.dimensions(); ++dimension) {
        double total = 0;
        double smallest = unlimited;
        for (int visit = 0; visit < stops; ++visit) {
            const auto [drop, take, ship] = goods_in(visit, dimension);
            total += drop + take + std::max(0.0, ship);
        }
        for (const ResolvedDriver& driver : fleet)
            smallest = std::min(
                smallest, driver.capacity[dimension] - (driver.on_board.empty() ? 0 : driver.on_board[dimension]));
        if (total > smallest) by_tightness.emplace_back(smallest / total, dimension, total);
    }
    std::ranges::sort(by_tightness);
    for (const auto& [tightness, dimension, total] : by_tightness)
        dimension_scales_.emplace_back(dimension, std::get<2>(by_tightness.front()) / total);
    if (!by_tightness.empty()) mean_demand = std::get<2>(by_tightness.front()) / stops;
    other_dimensions = std::max(0, count_of(dimension_scales_) - 1);
    if (other_dimensions > 0) other_demand.resize(visits.size());
    if (ordered_loads) goods_.resize(visits.size() * (other_dimensions + 1));
    for (int visit = 0; visit < stops; ++visit) {
        for (int i = 0; i < count_of(dimension_scales_); ++i) {
            const auto [dimension, scale] = dimension_scales_[i];
            const auto [drop, take, ship] = goods_in(visit, dimension);
            (i == 0 ? visits[visit].demand : other_demand[visit][i - 1]) = drop * scale;
            if (ordered_loads)
                goods_[visit * dimension_scales_.size() + i] = {drop * scale, take * scale, ship * scale};
        }
    }
}

/// One job outweighs all those of lower priority, as far as whole numbers in a double can express that.
/// Among equals, the same holds for one that was promised.
void Instance::weigh_priorities() {
    std::vector<bool> promised(model.jobs.size());
    for (const evenroute::Route& route : initial_ != nullptr ? initial_->routes : frozen_plan.routes) {
        const int day = model.day_named(route.day);
        for (const Stop& stop : route.stops) {
            if (const int job = model.job_of(stop, day); job != none) promised[job] = true;
        }
    }
    std::map<std::tuple<bool, int, bool>, double> levels;
    // To drop a job that frozen days have begun would break its pattern, so it outranks all.
    const auto priority_of = [&](int job) {
        return std::tuple<bool, int, bool>{begun_[job], model.jobs[job].priority, promised[job]};
    };
    const auto is_owed = [&](int job) { return !model.jobs[job].extras->prize || begun_[job]; };
    for (const int job : jobs) {
        if (is_owed(job)) ++levels[priority_of(job)];
    }
    const double room = 1e15 / std::max(1, count_of(jobs));
    double below = 0;
    double last = 0;
    int levels_left = count_of(levels);
    for (auto& [priority, count_then_weight] : levels) {
        const double even_growth = std::pow(room / std::max(last, 1.0), 1.0 / levels_left--);
        const bool exact_fits = (below + 1) * std::pow(2.0, levels_left) < room;
        const double weight = exact_fits ? below + 1 : std::max(last + 1, std::floor(last * even_growth));
        below += weight * count_then_weight;
        count_then_weight = last = weight;
    }
    missing_weight.resize(model.jobs.size());
    for (const int job : jobs) missing_weight[job] = is_owed(job) ? levels[priority_of(job)] : 0;
    weights_add_up = std::ranges::any_of(model.jobs, [](const Job& job) { return job.extras->worth > 0; });
    for (int job = 0; weights_add_up && job < count_of(model.jobs); ++job)
        missing_weight[job] = model.jobs[job].extras->worth;
    for (const std::vector<int>& group : groups) {
        double weight = 0;
        for (const int job : group) weight += model.jobs[job].extras->crew_of == none ? missing_weight[job] : 0;
        for (const int job : group) missing_weight[job] = std::max(weight, missing_weight[job]);
    }
    // So that nothing takes a reload for a job to be left out.
    missing_weight.push_back(unlimited);
}

void Instance::find_neighbours(int threads) {
    int largest_day = 0;
    for (int day = 0; day < model.days(); ++day)
        largest_day = std::max(largest_day, day_begin[day + 1] - day_begin[day]);
    neighbour_stride_ = std::min(largest_day, count_of(visits) > 20'000 ? 24 : count_of(visits) > 2'000 ? 48 : 100);
    neighbours_.resize(visits.size() * neighbour_stride_);
    neighbour_count_.resize(model.days());
    in_parallel(model.days(), threads, [&](int day, int /*worker*/) {
        neighbour_count_[day] = std::min(day_begin[day + 1] - day_begin[day], static_cast<int>(neighbour_stride_));
        list_nearest(*this, day, neighbour_count_[day], [&](int visit, std::span<const int> nearest) {
            std::ranges::copy(nearest, &neighbours_[visit * neighbour_stride_]);
        });
    });
    double sum = 0;
    int count = 0;
    for (int visit = 0; visit < count_of(visits); ++visit) {
        int taken = 0;
        for (const int other : neighbours(visit)) {
            const double leg = travel(sites[visit], sites[other]);
            if (leg <= 0 || leg >= geography.no_road) continue;
            sum += leg;
            ++count;
            if (++taken == 3) break;
        }
    }
    if (count > 0) spacing = sum / count;
}

}  // namespace evenroute::search
