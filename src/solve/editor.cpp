#include "solve/editor.hpp"

#include <set>

#include "base/diagnostics.hpp"
#include "base/wording.hpp"
#include "check/driver_rules.hpp"
#include "check/loads.hpp"

namespace evenroute {
namespace {

Route& route_in(Plan& plan, const std::string& day, const std::string& driver) {
    const auto found = std::ranges::find_if(
        plan.routes, [&](const Route& route) { return route.day == day && route.driver == driver; });
    return found != plan.routes.end() ? *found : plan.routes.emplace_back(Route{.day = day, .driver = driver});
}

void remove_stop(Route& route, int position) {
    route.stops.erase(route.stops.begin() + position);
    for (Reload& reload : route.reloads) reload.after -= reload.after > position ? 1 : 0;
}

/// Where the route reloads at that position, the stop comes after the reload, unless that ends the route.
void insert_stop(Route& route, int position, Stop stop) {
    for (Reload& reload : route.reloads)
        reload.after += reload.after > position || reload.after == count_of(route.stops) ? 1 : 0;
    route.stops.insert(route.stops.begin() + position, std::move(stop));
}

/// A shipment has two, unless its load is aboard already.
std::vector<Stop> stops_for(const Problem& problem, const Unassigned& order) {
    if (order.row > 0) refuse("row {} could not be read; mend it, and plan again", order.row);
    if (order.reason == "failed") refuse("{} has been tried; add it as a new order", order.customer);
    const auto shipment = std::ranges::find(problem.shipments, order.shipment, &Shipment::id);
    if (shipment == problem.shipments.end())
        return {{.customer = order.customer, .visit = order.visit, .orders = order.orders}};
    std::vector<Stop> ends;
    if (order.aboard.empty())
        ends.push_back({.customer = shipment->pickup.customer,
                        .shipment = order.shipment,
                        .kind = StopKind::pickup,
                        .orders = order.orders});
    ends.push_back({.customer = shipment->delivery.customer,
                    .shipment = order.shipment,
                    .kind = StopKind::delivery,
                    .orders = order.orders});
    return ends;
}

/// Takes the move's stops off their routes. Both ends of a shipment leave a route together.
std::vector<Stop> take_out(Plan& plan, const Move& move, const Problem& problem) {
    std::map<std::pair<std::string, std::string>, std::set<int>> chosen;
    for (const Move::Source& source : move.stops) chosen[{source.day, source.driver}].insert(source.position);
    std::vector<Stop> taken;
    for (auto& [key, positions] : chosen) {
        const auto& [day, driver] = key;
        const int count = driver.empty() ? count_of(plan.unassigned) : count_of(route_in(plan, day, driver).stops);
        if (*positions.begin() < 0 || *positions.rbegin() >= count) refuse("the plan has no such stop");
        if (driver.empty()) {
            for (const int position : positions)
                std::ranges::move(stops_for(problem, plan.unassigned[position]), std::back_inserter(taken));
            continue;
        }
        Route& route = route_in(plan, day, driver);
        std::set<std::string> shipments;
        for (const int position : positions) shipments.insert(route.stops[position].shipment);
        const bool stays_on_route = day == move.day && driver == move.driver;
        for (int position = 0; position < count && !stays_on_route; ++position) {
            const std::string& shipment = route.stops[position].shipment;
            if (!shipment.empty() && shipments.contains(shipment)) positions.insert(position);
        }
        for (const int position : positions) {
            if (route.stops[position].past)
                refuse_as(codes::past_changed, route.stops[position].customer + " is past, and can't be moved");
            taken.push_back(route.stops[position]);
            taken.back().promised.reset();
        }
        for (auto position = positions.rbegin(); position != positions.rend(); ++position)
            remove_stop(route, *position);
    }
    return taken;
}

/// The position that breaks the fewest rules of the route by itself, and then costs least.
int best_position(const Model& model, const Route& route, const Stop& stop) {
    const int day = model.day_named(route.day);
    const ResolvedDriver driver = model.driver_named(route.driver);
    const Duty duty{model, driver, day};
    const DaySoFar* so_far = model.so_far(day, route.driver);
    int first = so_far != nullptr ? std::min(count_of(so_far->route.stops), count_of(route.stops)) : 0;
    int last = count_of(route.stops);
    const auto other_end = std::ranges::find(route.stops, stop.shipment, &Stop::shipment);
    if (!stop.shipment.empty() && other_end != route.stops.end()) {
        const int there = static_cast<int>(other_end - route.stops.begin());
        if (stop.kind == StopKind::delivery) first = std::max(first, there + 1);
        if (stop.kind == StopKind::pickup) last = std::max(first, there);
    }
    std::tuple<int, double, double, int> best{std::numeric_limits<int>::max(), 0, 0, first};
    for (int position = first; position <= last; ++position) {
        Route longer = route;
        insert_stop(longer, position, stop);
        const Itinerary calls = itinerary_of(model, longer);
        const Schedule schedule = best_schedule(duty, calls);
        const int faults = count_of(Loading(duty, calls).faults) + (schedule.drivable() ? 0 : 1) +
                           (first_broken_limit(driver, schedule.route) == nullptr ? 0 : 1);
        best = std::min(best, {faults, schedule.lateness, schedule.route.cost, position});
    }
    return std::get<3>(best);
}

}  // namespace

Editor::Editor(Problem problem, Plan original, std::optional<std::string> keep_until)
    : problem_(std::move(problem)), original_(std::move(original)), keep_until_(std::move(keep_until)) {
    // An id that was made from the order's day must outlast a change of day.
    const std::vector<std::string> ids = order_ids(problem_);
    for (Order& order : problem_.orders) {
        order.id = ids[homes_.size()];
        if (order.patterns.empty()) order_numbers_[order.id] = count_of(homes_);
        homes_.push_back({order.day, order.visit});
    }
    for (const Shipment& shipment : problem_.shipments) {
        shipment_numbers_[shipment.id] = count_of(homes_);
        homes_.push_back({shipment.day, ""});
    }
}

int Editor::number_of(const StopOrder& order, const Stop& stop) const {
    const auto& numbers = stop.shipment.empty() ? order_numbers_ : shipment_numbers_;
    const auto found = numbers.find(order.id);
    return found == numbers.end() ? none : found->second;
}

Editor::OtherDays Editor::other_days_in(const Plan& plan) const {
    OtherDays days;
    for (const Route& route : plan.routes) {
        const int day = index_of(problem_.days, route.day);
        for (const Stop& stop : route.stops) {
            for (const StopOrder& order : stop.orders) {
                const int number = number_of(order, stop);
                if (number != none && day != none && day != homes_[number].day) days[number] = day;
            }
        }
    }
    return days;
}

void Editor::set_day(int number, int day) {
    if (number >= count_of(problem_.orders)) {
        problem_.shipments[number - problem_.orders.size()].day = day;
        return;
    }
    const Home& home = homes_[number];
    Order& order = problem_.orders[number];
    order.day = day;
    // The label also keeps it apart from any stop that the customer has on that day.
    order.visit = home.visit;
    if (day != home.day)
        order.visit += (home.visit.empty() ? "moved from " : ", moved from ") + problem_.days[home.day];
}

const Problem& Editor::problem_for(const Plan& plan) {
    OtherDays days = other_days_in(plan);
    if (days == other_days_) return problem_;
    check_.reset();
    for (const auto& [number, day] : other_days_) set_day(number, homes_[number].day);
    for (const auto& [number, day] : days) set_day(number, day);
    other_days_ = std::move(days);
    return problem_;
}

const EditCheck& Editor::check_for(const Plan& plan) {
    problem_for(plan);
    if (!check_) check_ = std::make_unique<const EditCheck>(problem_, original_, keep_until_);
    return *check_;
}

Plan Editor::checked(const Plan& edited) { return check_for(edited)(edited); }

Editor::Moved Editor::moved(const Plan& plan, const Move& move) {
    Moved result{plan};
    std::vector<Stop> stops = take_out(result.plan, move, problem_);
    if (move.driver.empty()) return result;
    const int day = index_of(problem_.days, move.day);
    if (day == none) refuse("{} is not one of the days", quote(move.day));
    Route& route = route_in(result.plan, move.day, move.driver);
    // They are on the route for a moment, so that the problem gets their new day.
    const int staying = count_of(route.stops);
    std::ranges::copy(stops, std::back_inserter(route.stops));
    const Model& model = check_for(result.plan).model();
    route.stops.resize(staying);
    result.first_position = staying;
    int next = std::clamp(move.position.value_or(0), 0, staying);
    for (Stop& stop : stops) {
        const int number = stop.orders.empty() ? none : number_of(stop.orders.front(), stop);
        if (number != none && stop.shipment.empty()) stop.visit = problem_.orders[number].visit;
        if (model.job_of(stop, day) == none) refuse("{} can't be served on {}", stop.customer, move.day);
        const int position = move.position ? next++ : best_position(model, route, stop);
        result.first_position = std::min(result.first_position, position);
        insert_stop(route, position, std::move(stop));
    }
    return result;
}

}  // namespace evenroute
