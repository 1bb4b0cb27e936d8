#include "search/operators/recreate.hpp"

#include <bit>

namespace evenroute::search {

void Recreate::add_job(int job, int driver) {
    if (const std::span<const int> group = instance_.group_of(job); !group.empty()) {
        for (const int member : group) {
            if (const int visit = instance_.visits_of_job[member].front(); routes_.nodes[visit].route == none)
                add_visit(visit);
        }
        return;
    }
    const std::vector<int>& visits = instance_.visits_of_job[job];
    const bool goes_alone = visits.size() == 1 && driver == none && instance_.traits.places_by_customer &&
                            instance_.is_untied(instance_.model.jobs[job].customer);
    if (!instance_.traits.places_by_customer || goes_alone) {
        items_.push_back({0, visits.front(), visits.size() == 1 ? Unit::visit : Unit::job});
        return;
    }
    const std::vector<int>& siblings = instance_.model.jobs_of_customer[instance_.model.jobs[job].customer];
    if (std::ranges::none_of(siblings, [&](int other) { return is_out_[other] != 0; })) {
        items_.push_back({0, visits.front(), Unit::customer, driver});
    }
    is_out_[job] = 1;
    jobs_out_.push_back(job);
}

void Recreate::withdraw_groups(std::vector<int>& jobs) {
    if (!instance_.traits.jobs_come_in_groups) return;
    for (int& job : jobs) {
        const std::span<const int> group = instance_.group_of(job);
        for (const int member : group) {
            const int visit = instance_.visits_of_job[member].front();
            if (const int route = routes_.nodes[visit].route; route != none) {
                routes_.remove(visit);
                routes_.settle(route);
            }
        }
        if (!group.empty()) job = group.front();
    }
    sort_unique(jobs);
}

void Recreate::sort_by_key(bool by_priority) {
    if (items_.size() > 32) {
        std::ranges::stable_sort(items_, {}, &Item::key);
    } else {
        // Counting ranks has no branches to mispredict, which on so few items beats any sort.
        constexpr unsigned most = 32;
        std::array<Item, most> unsorted;  // NOLINT(*-member-init): filled before it is read
        std::array<int, most> keys;       // NOLINT(*-member-init): the same
        keys.fill(std::numeric_limits<int>::max());
        const int count = count_of(items_);
        for (int i = 0; i < count; ++i) {
            unsorted[i] = items_[i];
            // Whole numbers in the order of the keys, made distinct by their last bits.
            const int bits = std::bit_cast<int>(items_[i].key);
            keys[i] = ((bits < 0 ? ~(bits & std::numeric_limits<int>::max()) : bits) & ~static_cast<int>(most - 1)) | i;
        }
        for (int i = 0; i < count; ++i) {
            int rank = 0;
            for (const int key : keys) rank += static_cast<int>(key < keys[i]);
            items_[rank] = unsorted[i];
        }
    }
    if (!by_priority) return;
    const auto before = [&](const Item& a, const Item& b) {
        return instance_.missing_weight[instance_.visits[a.visit].job] >
               instance_.missing_weight[instance_.visits[b.visit].job];
    };
    if (!std::ranges::is_sorted(items_, before)) std::ranges::stable_sort(items_, before);
}

void Recreate::sort_at_random(bool by_priority) {
    const auto bulk = [](const Goods& goods) { return goods.drop + goods.take + goods.ship; };
    const int rule = random_.below(instance_.traits.keeps_times ? 18 : 11);
    if (rule < 4 && !by_priority) return random_.shuffle(items_);
    for (Item& item : items_) {
        const Visit& visit = instance_.visits[item.visit];
        const auto chance = static_cast<float>(random_.unit());
        if (rule < 4) {
            item.key = chance;
        } else if (rule < 8) {
            item.key = -static_cast<float>((instance_.traits.loads_follow_order ? bulk(*instance_.goods_of(item.visit))
                                                                                : visit.demand) /
                                           instance_.mean_demand) +
                       0.01F * chance;
        } else if (rule < 11) {
            item.key = rule < 10 ? -visit.round_trip : visit.round_trip;
        } else {
            const double opens = visit.hours.from;
            const double closes = std::min(visit.hours.to, instance_.horizon);
            item.key = rule > 12 ? static_cast<float>(closes - opens + 1) * (1 + chance)
                                 : static_cast<float>(rule == 11 ? opens : -closes) + chance;
        }
    }
    sort_by_key(by_priority);
}

void Recreate::sort_by_place() {
    for (Item& item : items_) item.key = static_cast<float>(item.visit);
    sort_by_key(true);
}

void Recreate::insert(int visit, InsertionPoint place, const Settings& settings) {
    const int route = place.route != none ? place.route : routes_.nodes[place.after].route;
    if (instance_.traits.routes_time_each_other || are_guesses_ ||
        (routes_.routes[route].touched && instance_.model.series > count_of(instance_.model.customers))) {
        // The customer's other visits may have been placed since this one was priced, and a reload dropped.
        const InsertionPoint again = insertion_.best_in(visit, route, unlimited, settings.blink);
        const int last = routes_.nodes[routes_.routes[route].tail()].previous;
        if (again.price < ceiling) {
            place = again;
        } else if (instance_.traits.has_trips) {
            place = {.after = last, .companion = instance_.visit_extras[visit].partner, .companion_after = visit};
        }
    }
    insertion_.apply(visit, place);
}

inline bool Recreate::place(const Item& item, const Settings& settings, double bound) {
    const Visit& visit = instance_.visits[item.visit];
    if (item.unit == Unit::visit) [[likely]] {
        const bool forced = settings.reckless && random_.chance(0.5);
        const bool optional = instance_.is_optional(visit.job) && instance_.visits_of_job[visit.job].size() == 1;
        const InsertionPoint place = insertion_.best(item.visit,
                                                     forced     ? hard_weight * ceiling
                                                     : optional ? std::min(bound, settings.boldness)
                                                                : bound,
                                                     settings.blink);
        if (place.found()) insertion_.apply(item.visit, place);
        if (place.found() || optional) return true;
        if (!settings.may_leave_out) return false;
        // A job is served on all the days of a pattern or on none.
        if (instance_.visits_of_job[visit.job].size() > 1) return false;
        left_out.push_back(visit.job);
        return true;
    }
    jobs_.assign(1, visit.job);
    if (item.unit == Unit::customer) {
        jobs_.clear();
        for (const int job : instance_.model.jobs_of_customer[visit.customer]) {
            if (is_out_[job] != 0) jobs_.push_back(job);
        }
    }
    // Where a further driver only costs, one for all is mostly tried. Visits placed one by one find the exceptions.
    const bool together = instance_.traits.ties_visits() ||
                          (item.unit == Unit::customer && !settings.may_leave_out && random_.chance(0.8));
    if (together) return place_with_best_drivers(item.driver, settings);
    return std::ranges::all_of(jobs_, [&](int job) { return place_on_best_days(job, settings); });
}

/// Whatever its place.
inline double Recreate::least_cost(const Item& item) const {
    const Visit& visit = instance_.visits[item.visit];
    const double service = item.unit == Unit::visit ? instance_.least_wage * visit.service : 0;
    if (!instance_.traits.jobs_are_optional) [[likely]]
        return service;
    return item.unit == Unit::visit ? std::min(instance_.is_optional(visit.job) ? 0 : unlimited,
                                               service - instance_.visit_extras[item.visit].prize)
                                    : -limits::magnitude;
}

bool Recreate::run(const Settings& settings) {
    insertion_.exhaustive = settings.exhaustive;
    double certain = 0;  // what is still to come
    for (const Item& item : items_) certain += least_cost(item);
    // The penalties of the period are only estimated here. A stop that leads round a closed road is a gain.
    const bool exact_prices = balance_.weight == 0 && !instance_.traits.routes_time_each_other;
    const bool heeds_nights = settings.may_leave_out && instance_.traits.nights_link_routes;
    const double budget = limited(instance_.geography.no_road) ? unlimited : settings.budget;
    for (const Item& item : items_) {
        double left = budget - routes_.change() - certain;
        if (instance_.traits.stops_fill_idle_time) {
            for (const Routes::Touched& entry : routes_.touched)
                left += instance_.most_wage * routes_.routes[entry.route].idle;
        }
        if (left < 0) return false;
        const double service = least_cost(item);
        certain -= service;
        double bound = exact_prices ? std::min(left + service, ceiling) : ceiling;
        const int job = instance_.visits[item.visit].job;
        const bool may_shelve = !settings.shelf_prices.empty() && !instance_.is_optional(job);
        if (may_shelve) bound = std::min(bound, settings.shelf_prices[job]);
        if (!place(item, settings, bound)) return false;
        if (may_shelve && routes_.nodes[item.visit].route == none) certain += settings.shelf_prices[job];
        // So that the next one can tell what it would hold back.
        for (int i = 0; heeds_nights && i < count_of(routes_.touched); ++i) routes_.freshen(routes_.touched[i].route);
    }
    withdraw_groups(left_out);
    mend();
    routes_.link_days();
    return true;
}

void Recreate::run_committing(double boldness, bool thorough) {
    insertion_.exhaustive = thorough && items_.size() < 1000;
    std::vector<int> abandoned;
    for (const Item& item : items_) {
        const int job = instance_.visits[item.visit].job;
        if (item.unit == Unit::visit && contains(abandoned, job)) continue;
        if (!place(item, {.may_leave_out = true, .boldness = boldness}, ceiling)) {
            abandoned.push_back(job);
            left_out.push_back(job);
            for (const int visit : instance_.visits_of_job[job]) {
                if (const int route = routes_.nodes[visit].route; route != none) {
                    routes_.remove(visit);
                    routes_.settle(route);
                }
            }
        }
        routes_.link_days();
        insertion_.commit();
    }
}

bool Recreate::place_on_best_days(int job, const Settings& settings) {
    const std::vector<int>& visits = instance_.visits_of_job[job];
    places_.clear();
    for (const int visit : visits) places_.push_back(insertion_.best(visit, ceiling, settings.blink));
    const std::vector<int>* best = nullptr;
    double best_price = unlimited;
    for (const std::vector<int>& pattern : instance_.patterns[job]) {
        double price = random_.chance(3 * settings.blink / (1 + 3 * settings.blink)) ? ceiling : 0;
        for (const int visit : pattern) price += places_[index_of(visits, visit)].price;
        if (price >= best_price) continue;
        best_price = price;
        best = &pattern;
    }
    if (instance_.is_optional(job) && best_price >= settings.boldness) return true;
    if (best == nullptr) {
        left_out.push_back(job);
        return settings.may_leave_out;
    }
    for (const int visit : *best) insert(visit, places_[index_of(visits, visit)], settings);
    return true;
}

}  // namespace evenroute::search
