#include "search/operators/recreate.hpp"

// Where customers keep their drivers, all of a customer's visits go back together.
namespace evenroute::search {

/// Those that the customer already sees come first, and then the likeliest.
void Recreate::list_candidates(const Settings& settings) {
    constexpr int few_drivers = 8;
    candidates_ = drivers_;
    const auto consider = [&](int driver) {
        if (!contains(candidates_, driver)) candidates_.push_back(driver);
    };
    if (count_of(drivers_) < most_drivers_) {
        const int first = instance_.visits_of_job[jobs_.front()].front();
        const bool everyone = instance_.drivers() <= few_drivers || settings.may_leave_out || random_.chance(0.1);
        for (const Routes::Touched& entry : routes_.touched) consider(routes_.routes[entry.route].driver);
        int idle = 0;
        for (int driver = 0; driver < instance_.drivers(); ++driver) {
            const bool is_idle =
                routes_.stops[driver] == 0 && routes_.route_of(instance_.visits[first].day, driver) != none;
            if (is_idle && instance_.traits.alike_vehicles && idle++ > 0) continue;
            if (everyone || is_idle) consider(driver);
        }

        const std::span<const int> near = instance_.neighbours(first);
        for (const int other : near.first(std::min<std::size_t>(near.size(), 10))) {
            if (const int route = routes_.nodes[other].route; route != none) consider(routes_.routes[route].driver);
        }
    }
}

/// The usual case, where most drivers are ruled out by their first day or two. False if none can take them all.
bool Recreate::place_with_one_driver(const Settings& settings) {
    double best_price = ceiling;
    const bool has_choice = candidates_.size() > 1;
    for (const int driver : candidates_) {
        if (has_choice && random_.chance(settings.blink)) continue;
        tried_.clear();
        double price = 0;
        double work = 0;
        for (const int job : jobs_) {
            for (const int visit : instance_.visits_of_job[job]) {
                const int route = routes_.route_of(instance_.visits[visit].day, driver);
                const InsertionPoint place = route == none || price >= best_price
                                                 ? InsertionPoint{}
                                                 : insertion_.best_in(visit, route, best_price - price, settings.blink);
                price += place.price;
                if (!place.found()) break;
                // It was priced as if it were the driver's only new work.
                price += balance_.price(driver, work + place.work) - balance_.price(driver, work) -
                         balance_.price(driver, place.work);
                work += place.work;
                tried_.emplace_back(visit, place);
            }
        }
        if (price >= best_price) continue;
        best_price = price;
        std::swap(tried_, chosen_);
    }
    if (best_price == ceiling) return false;
    for (const auto& [visit, place] : chosen_) insert(visit, place, settings);
    return true;
}

/// Fills `places_` with a row for each visit of `jobs_` and a column for each candidate driver.
void Recreate::price_every_driver(const Settings& settings) {
    places_.clear();
    // Few of these places are taken, and those are priced again.
    insertion_.guesses = are_guesses_ =
        instance_.traits.walks_are_dear && !settings.may_leave_out && !settings.exhaustive;
    for (const int job : jobs_) {
        for (const int visit : instance_.visits_of_job[job]) {
            for (const int driver : candidates_) {
                const int route = routes_.route_of(instance_.visits[visit].day, driver);
                places_.push_back(route == none ? InsertionPoint{}
                                                : insertion_.best_in(visit, route, ceiling, settings.blink));
            }
        }
    }
    insertion_.guesses = false;
}

/// What `jobs_` cost if only the columns in `drivers_` may serve them.
double Recreate::price_with_drivers(bool insert_them, const Settings& settings) {
    double total = 0;
    work_.assign(candidates_.size(), 0);
    const InsertionPoint* rows = places_.data();
    for (const int job : jobs_) {
        const std::vector<int>& visits = instance_.visits_of_job[job];
        const auto cheapest = [&](int visit) {
            const InsertionPoint* row = rows + index_of(visits, visit) * candidates_.size();
            const int column = std::ranges::min(drivers_, {}, [&](int driver) { return row[driver].price; });
            return std::pair{row[column], column};
        };
        const std::vector<int>* best = nullptr;
        double best_price = unlimited;
        for (const std::vector<int>& pattern : instance_.patterns[job]) {
            double price = insert_them && random_.chance(settings.blink) ? ceiling : 0;
            for (const int visit : pattern) price += cheapest(visit).first.price;
            if (price >= best_price) continue;
            best_price = price;
            best = &pattern;
        }
        if (instance_.is_optional(job) && best_price >= settings.boldness) best = nullptr;
        total += best != nullptr ? best_price : ceiling * instance_.missing_weight[job];
        if (best == nullptr && insert_them && !instance_.is_optional(job)) left_out.push_back(job);
        if (best != nullptr) {
            for (const int visit : std::span<const int>(*best)) {
                const auto [place, column] = cheapest(visit);
                work_[column] += place.work;
                if (balance_.weight > 0) total -= balance_.price(candidates_[column], place.work);
                if (insert_them) insert(visit, place, settings);
            }
        }
        rows += visits.size() * candidates_.size();
    }
    // Each place was priced as if it were the driver's only new work.
    if (balance_.weight > 0) {
        for (const int column : drivers_) total += balance_.price(candidates_[column], work_[column]);
    }
    return total;
}

bool Recreate::place_with_best_drivers(int imposed, const Settings& settings) {
    list_drivers(routes_, instance_.model.jobs[jobs_.front()].customer, drivers_);
    const bool wants_one = !instance_.traits.ties_visits() ||
                           (instance_.traits.prices_drivers_seen && !settings.may_leave_out && random_.chance(0.7));
    most_drivers_ = wants_one ? 1 : instance_.traits.most_drivers_seen;
    if (imposed != none && count_of(drivers_) < most_drivers_ && !contains(drivers_, imposed))
        drivers_.push_back(imposed);
    list_candidates(settings);
    const auto is_simple = [&](int job) { return instance_.patterns[job].size() == 1 && !instance_.is_optional(job); };
    if (most_drivers_ == 1 && drivers_.size() <= 1 && !settings.may_leave_out && std::ranges::all_of(jobs_, is_simple))
        return place_with_one_driver(settings);
    price_every_driver(settings);
    // From here on `drivers_` holds columns. Those that the customer already sees come first.
    for (int column = 0; column < count_of(drivers_); ++column) drivers_[column] = column;
    while (count_of(drivers_) < std::min(most_drivers_, count_of(candidates_))) {
        int best = none;
        double best_price = unlimited;
        for (int column = 0; column < count_of(candidates_); ++column) {
            if (contains(drivers_, column)) continue;
            drivers_.push_back(column);
            const double price =
                price_with_drivers(false, settings) + (random_.chance(settings.blink) ? ceiling / 2 : 0);
            drivers_.pop_back();
            if (best != none && price >= best_price) continue;
            best_price = price;
            best = column;
        }
        drivers_.push_back(best);
    }
    const std::size_t left_before = left_out.size();
    if (drivers_.empty()) {
        left_out.insert(left_out.end(), jobs_.begin(), jobs_.end());
    } else {
        price_with_drivers(true, settings);
    }
    are_guesses_ = false;
    return settings.may_leave_out || left_out.size() == left_before;
}

}  // namespace evenroute::search
