#include "check/schedule.hpp"

#include "check/breaks.hpp"
#include "check/loads.hpp"

namespace evenroute {
namespace {

/// Plays one itinerary through.
class Player {
public:
    Player(const Duty& duty, const Itinerary& itinerary)
        : duty_(duty), model_(duty.model), driver_(duty.driver), itinerary_(itinerary) {
        const TravelTimes& roads = model_.roads_of(driver_);
        int here = driver_.start;
        int trip_start = none;
        calls_.reserve(itinerary.size() + 1);
        const VehicleHours hours = model_.hours_of(driver_);
        for (int position = 0; position <= count_of(itinerary); ++position) {
            const int there = position == count_of(itinerary) ? driver_.end : place_of(model_, itinerary[position]);
            const double leg = model_.leg(driver_, here, there);
            if (!limited(leg)) no_road_to_.push_back(position);
            const int from = std::exchange(here, there);
            distance_ += roads.distance(from, there);
            tolls_ += model_.toll(driver_, from, there);
            Call& call = calls_.emplace_back(Call{limited(leg) ? leg : 0});
            if (position == count_of(itinerary)) {
                const double way_back = call.leg;
                call = last_call(driver_);
                call.leg = way_back;
            } else if (is_reload(itinerary[position])) {
                call.service = driver_.reload_time;
                trip_start = position;
            } else {
                const Job& job = duty.job(itinerary[position]);
                // On a day when it is closed, any time is too late.
                call = {call.leg,
                        model_.time_on_site(driver_, itinerary[position], from),
                        {-2, -1},
                        job.windows_on(duty.day),
                        job.extras->max_late,
                        job.extras->late_cost};
                if (call.choices.empty()) call.max_late = 0;
                double& opens = trip_start == none ? first_departure_ : calls_[trip_start].hours.from;
                if (trip_start != none || !driver_.is_under_way)
                    opens = std::max(
                        opens, job.extras->ready - (trip_start == none ? driver_.before_route : driver_.reload_time));
            }
            if (limited(leg)) call.hourly = hours.leg(duty.day, from, there, leg);
        }
        if (!driver_.fixed_breaks.empty()) bar_breaks(driver_.fixed_breaks, Loading(duty, itinerary).on_board, calls_);
    }

    [[nodiscard]] bool needs_timetable() const {
        return model_.hourly.varies() || !driver_.breaks.empty() || !driver_.fixed_breaks.empty() ||
               std::ranges::any_of(calls_, [](const Call& call) { return call.max_late > 0; });
    }

    [[nodiscard]] double work() const {
        double sum = driver_.before_route;
        for (const Call& call : calls_) sum += call.leg + call.service;
        return sum;
    }

    [[nodiscard]] bool may_work_less(double workload) const {
        const bool has_choices = std::ranges::any_of(calls_, [](const Call& call) { return call.choices.size() > 1; });
        return !has_choices || model_.rules.unpaid_waiting || Scheduler().may_work_less(driver_, calls_, workload);
    }

    [[nodiscard]] Schedule from(double departure) const {
        Times times{departure};
        times.starts.reserve(calls_.size());
        double clock = departure + driver_.before_route;
        for (int position = 0; position < count_of(calls_); ++position) {
            const Call& call = calls_[position];
            clock = call.way().arrive(clock);
            clock = times.starts.emplace_back(first_start(call.windows(), call.max_late, clock)) + call.service;
        }
        return judged(times);
    }

    [[nodiscard]] Schedule best(double free_from) const {
        constexpr double noise = 1e-9;
        const double earliest = std::max(first_departure_, free_from);
        const bool is_fixed = duty_.has_fixed_departure();
        const std::vector<LinkedRoute::End> ends =
            duty_.linked != nullptr ? link_ends() : std::vector<LinkedRoute::End>{};
        if (needs_timetable() || !ends.empty()) {
            std::vector<Call> calls = calls_;
            for (const auto& [call, job] : ends) calls[call] = pinned(calls[call], duty_.linked->start_of(job).time);
            Times times;
            Scheduler().plan(
                driver_, {{earliest, is_fixed ? earliest : std::max(earliest, driver_.shift.to)}, driver_.break_clocks},
                calls, !model_.rules.unpaid_waiting, &times);
            return judged(times);
        }
        Schedule best = from(earliest);
        if (is_fixed || best.route.waiting <= noise) return best;
        for (const double departure : departures_worth_trying(earliest)) {
            Schedule later = from(departure);
            if (later.lateness > best.lateness + noise) break;
            if (later.route.waiting < best.route.waiting - noise) best = std::move(later);
            if (best.route.waiting <= noise) break;
        }
        return best;
    }

    [[nodiscard]] LinkedRoute linked(double free_from) const {
        return {&driver_, std::max(first_departure_, free_from), calls_, link_ends()};
    }

private:
    [[nodiscard]] std::vector<LinkedRoute::End> link_ends() const {
        std::vector<LinkedRoute::End> ends;
        for (int position = 0; position < count_of(itinerary_); ++position) {
            const int job = itinerary_[position];
            if (is_reload(job) || model_.jobs[job].extras->links.empty()) continue;
            if (model_.jobs[job].days.front() == duty_.day) ends.push_back({position, job});
        }
        return ends;
    }

    /// Waiting falls as the departure moves later, until a stop reached with no waiting meets an edge of a window.
    /// So the best departure is one of those times, or the earliest.
    [[nodiscard]] std::vector<double> departures_worth_trying(double earliest) const {
        std::vector<double> departures;
        double offset = driver_.before_route;
        for (const Call& call : std::span(calls_).first(itinerary_.size())) {
            offset += call.leg;
            for (const Window& window : call.windows()) {
                for (const double edge : {window.from, window.to}) {
                    if (limited(edge) && edge - offset > earliest) departures.push_back(edge - offset);
                }
            }
            offset += call.service;
        }
        sort_unique(departures);
        return departures;
    }

    /// The calls with the legs that those times lead to.
    [[nodiscard]] std::vector<Call> as_driven(const Times& times) const {
        std::vector<Call> calls = calls_;
        const std::vector<double> legs = driving_under(times, calls_, driver_.before_route);
        for (std::size_t position = 0; position < calls.size(); ++position) calls[position].leg = legs[position];
        return calls;
    }

    /// Tests the times against each rule, and prices them.
    [[nodiscard]] Schedule judged(const Times& times) const {
        Schedule schedule{.no_road_to = no_road_to_, .break_legs = times.break_legs};
        Route& route = schedule.route;
        route.departure = times.departure;
        route.breaks = times.breaks;
        route.stops.reserve(itinerary_.size());
        double left_at = times.departure + driver_.before_route;
        route.service = driver_.before_route;
        auto pause = times.breaks.begin();
        const std::vector<Call> retimed = model_.hourly.varies() ? as_driven(times) : std::vector<Call>{};
        const std::vector<Call>& calls = retimed.empty() ? calls_ : retimed;
        for (int position = 0; position < count_of(calls); ++position) {
            const Call& call = calls[position];
            const double start = times.starts[position];
            double rested_until = left_at;
            double ready = left_at + call.leg;
            for (; pause != times.breaks.end() && pause->to <= start + tolerance; rested_until = pause++->to) {
                if (pause->from < rested_until - tolerance) throw Error("a break overlaps a stop or another break");
                ready += pause->to - pause->from;
            }
            if (start < ready - tolerance * (1 + 1e-6 * start)) throw Error("a timetable leaves no time for a leg");
            const double waiting = std::max(0.0, start - ready);
            route.travel += call.leg;
            route.waiting += waiting;
            route.service += call.service;
            left_at = start + call.service;
            if (position == count_of(itinerary_)) break;
            if (is_reload(itinerary_[position])) {
                if (start < call.hours.from - tolerance) throw Error("a trip leaves before its orders are ready");
                route.reloads.push_back(reload_for(model_, itinerary_[position], count_of(route.stops), start));
                continue;
            }
            route.stops.push_back({.arrival = std::max(start - waiting, rested_until),
                                   .waiting = waiting,
                                   .start = start,
                                   .departure = left_at});
            judge_window(call, *duty_.job(itinerary_[position]).extras, schedule);
        }
        if (pause != times.breaks.end()) throw Error("a break lies outside its route");
        route.finish = left_at;
        schedule.past_shift = route.finish > driver_.shift.to + tolerance;
        if (schedule.past_shift) schedule.lateness += route.finish - driver_.shift.to;
        for (int rule = 0; rule < count_of(driver_.breaks); ++rule) {
            if (!keeps_break(driver_.breaks[rule], driver_, calls, times)) schedule.missed_breaks.push_back(rule);
        }
        for (int rule = 0; rule < count_of(driver_.fixed_breaks); ++rule) {
            if (!keeps_fixed_break(driver_.fixed_breaks[rule], rule, calls, times))
                schedule.missed_breaks.push_back(rule);
        }
        route.workload = route.travel + route.service + (model_.rules.unpaid_waiting ? 0 : route.waiting);
        price(schedule);
        return schedule;
    }

    static void judge_window(const Call& call, const JobExtras& extras, Schedule& schedule) {
        Stop& stop = schedule.route.stops.back();
        double late = unlimited;
        for (const Window& window : call.windows()) {
            if (stop.start >= window.from - tolerance) late = std::max(0.0, stop.start - window.to);
        }
        if (!limited(late)) throw Error("a stop is served before its window");
        if (late <= tolerance) return;
        if (!call.choices.empty()) {
            stop.short_of_margin = std::min(late, extras.margin);
            stop.late = late > extras.margin + tolerance ? late - extras.margin : 0;
        }
        schedule.costs.lateness += (extras.margin > 0 ? extras.given_late_cost : call.late_cost) * stop.late / 60;
        if (late <= call.max_late + tolerance) return;
        schedule.late_stops.push_back(count_of(schedule.route.stops) - 1);
        schedule.lateness += late - call.max_late;
    }

    void price(Schedule& schedule) const {
        Route& route = schedule.route;
        if (model_.roads_of(driver_).knows_distance()) route.distance = distance_;
        const double lateness = schedule.costs.lateness;
        schedule.costs = costs_of(driver_, route);
        schedule.costs.distance += tolls_;
        schedule.costs.lateness = lateness;
        route.cost = schedule.costs.total();
    }

    Duty duty_;
    const Model& model_;
    const ResolvedDriver& driver_;
    const Itinerary& itinerary_;
    std::vector<Call> calls_;
    std::vector<int> no_road_to_;
    double distance_ = 0;
    double tolls_ = 0;
    double first_departure_ = driver_.shift.from;
};

}  // namespace

Costs costs_of(const ResolvedDriver& driver, const Route& route) {
    return {.hours = driver.hourly_rate / 60 * std::max(route.workload, driver.min_paid_day) +
                     driver.driving_rate / 60 * route.travel,
            .overtime = driver.overtime_premium / 60 * std::max(0.0, route.workload - driver.overtime_after),
            .distance = driver.km_rate * route.distance.value_or(0),
            .routes = driver.cost_per_route};
}

double short_of_margin(const Route& route) {
    double sum = 0;
    for (const Stop& stop : route.stops) sum += stop.short_of_margin;
    return sum;
}

double work_in(const Duty& duty, const Itinerary& itinerary) { return Player(duty, itinerary).work(); }

Schedule schedule_from(const Duty& duty, const Itinerary& itinerary, double departure) {
    return Player(duty, itinerary).from(departure);
}

bool may_work_less(const Duty& duty, const Itinerary& itinerary, double workload) {
    return Player(duty, itinerary).may_work_less(workload);
}

Schedule best_schedule(const Duty& duty, const Itinerary& itinerary) {
    return Player(duty, itinerary).best(-unlimited);
}

LinkedRoute linked_route(const Duty& duty, const Itinerary& itinerary, double free_from) {
    const bool is_fixed = duty.has_fixed_departure();
    return Player(duty, itinerary).linked(is_fixed ? -unlimited : free_from);
}

Schedule schedule_after(const Duty& duty, const Itinerary& itinerary, double free_from) {
    const Player player(duty, itinerary);
    if (free_from <= duty.driver.shift.from || duty.has_fixed_departure()) return player.best(-unlimited);
    Schedule later = player.best(free_from);
    return later.drivable() ? later : player.best(-unlimited);
}

}  // namespace evenroute
