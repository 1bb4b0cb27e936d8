#include "search/search.hpp"

#include "base/wording.hpp"
#include "search/instance/editing.hpp"
#include "search/strategy/balancing.hpp"
#include "search/strategy/first_routes.hpp"
#include "search/strategy/handover.hpp"
#include "search/strategy/routing.hpp"
#include "search/strategy/staffing.hpp"
#include "search/strategy/teams.hpp"

namespace evenroute::search {
namespace {

class Search {
public:
    Search(const Model& model, const SolveOptions& options, const Start& start, Deadline& deadline)
        : model_(model),
          options_(options),
          start_(start),
          instance_(model, start.frozen, start.frozen_days, options.threads,
                    options.initial ? &*options.initial : nullptr),
          runner_(instance_, deadline, options, options.threads) {}

    Result run() {
        auto [parts, whole] = first_routes(runner_, options_, start_.unbalanced);
        unbalanced_ = std::move(whole);
        runner_.take_scale_from(unbalanced_);
        if (!model_.detours_allowed()) {
            // Taking out detours and checking for them both grow with the square of a route's stops.
            double pairs = 0;
            for (const Tour& tour : unbalanced_.tours) pairs += std::pow(count_of(tour.visits), 2);
            runner_.set_aside((model_.travel.from_matrix() ? 7.5e-8 : 1e-8) * pairs);
        }
        // The last sharing and the check place every break again.
        if (instance_.has_breaks) runner_.set_aside(3e-5 * instance_.stops);
        log("first routes", unbalanced_);
        const bool has_limit = limited(instance_.max_spread);
        if (has_limit) {
            plan_within_limit(std::move(parts));
        } else {
            plan_cheapest(std::move(parts));
        }
        if (instance_.count_waiting()) best_ = runner_.run(std::move(best_), {.straighten = true});
        even_out();
        straighten_between_nights();
        if (model_.roster.empty() && !options_.initial && !instance_.restricted) number_from_one();
        runner_.free_memory();
        // With no limit, nobody asks what balance costs.
        return {to_plan(instance_, best_), has_limit ? to_plan(instance_, unbalanced_) : Plan{}, runner_.iterations()};
    }

private:
    void log(std::string_view step, const Solution& solution) const {
        runner_.deadline.log(fmt::format("{:6.2f} s  {}: total {}, {} unserved, spread {} over the limit",
                                         runner_.deadline.elapsed(), step, figure(solution.score.cost),
                                         solution.missing.size(), figure(solution.score.spread_excess)));
    }

    void offer(Solution solution) {
        if (!(solution.score < best_.score)) return;
        best_ = std::move(solution);
        runner_.report(best_.score);
    }

    /// Routes on to `fraction` of the effort, and tells whether that gave cheaper routes.
    bool route_until(Routing& routing, double fraction) {
        routing.run_until(fraction);
        Solution routed = driven_in_turn(runner_, routing.best());
        if (!(routed.score < unbalanced_.score)) return false;
        unbalanced_ = std::move(routed);
        return true;
    }

    /// Sharing takes the detours out on one thread. With breaks that is most of its work, so it is done here on all.
    Solution straightened_by_day() {
        if (!instance_.has_breaks || runner_.threads == 1 || model_.detours_allowed()) return unbalanced_;
        std::vector<Trial> trials;
        for (Solution& part : independent_parts(instance_, unbalanced_))
            trials.push_back({std::move(part), {.straighten = true}});
        if (trials.size() < 2) return unbalanced_;
        runner_.run(trials);
        Solution whole;
        for (const Trial& trial : trials) whole.append(trial.solution);
        return whole;
    }

    Solution shared_out() {
        const double began = runner_.deadline.elapsed();
        Solution shared = share_out(runner_, straightened_by_day());
        is_far_from_even_ = needs_handover(instance_, shared);
        if (is_far_from_even_) {
            const Run run{.team = counted_team(instance_, shared)};
            Solution evener = runner_.run(handed_over(instance_, shared), run);
            if (evener.score < shared.score) shared = std::move(evener);
        }
        sharing_seconds_ = runner_.deadline.elapsed() - began;
        return shared;
    }

    /// Sharing can't be cut short, and with breaks on thousands of routes it takes seconds.
    [[nodiscard]] double last_time_to_share() const { return 1 - runner_.fraction_of(1.1 * sharing_seconds_); }

    /// Shares out the best routes so far, and tells whether that alone meets the limit.
    bool try_sharing() {
        Solution shared = shared_out();
        log("routes shared out", shared);
        const bool met = shared.score.spread_excess == 0;
        if (!met) starts_.push_back(shared);
        offer(std::move(shared));
        return met;
    }

    void plan_cheapest(std::vector<Solution> parts) {
        runner_.report(unbalanced_.score);
        Routing routing(runner_, std::move(parts), 1);
        for (const double fraction : {0.5, 0.75, 1.0}) {
            if (route_until(routing, fraction)) runner_.report(unbalanced_.score);
        }
        log("days routed", unbalanced_);
        best_ = unbalanced_;
        spare_standing_drivers();
    }

    /// A stop at the depot costs as much on a route of its own as on another, but there it takes up a driver.
    void spare_standing_drivers() {
        Solution fewer = without_standing_tours(instance_, best_);
        if (fewer.loose.empty() || fewer.tours.empty()) return;
        fewer = runner_.run(std::move(fewer), {});
        if (!(best_.score < fewer.score)) best_ = std::move(fewer);
    }

    /// Where sharing leaves drivers far apart, a few changes at any price mostly meet the limit.
    Solution levelled(Solution start, double share) {
        start.penalties.balance = Run{}.most_balance_weight;
        const std::vector<int> team = counted_team(instance_, start);
        Effort effort = runner_.effort(share, 1);
        effort.iterations = std::min(effort.iterations, 2.0 * instance_.stops);
        Solution level = runner_.run(
            std::move(start),
            {.effort = effort, .hot = runner_.cold(), .cold = runner_.cold(), .until_even = true, .team = team});
        log("routes levelled", level);
        offer(level);
        return level;
    }

    /// So that a run that is stopped early has a valid plan.
    Solution balanced_quickly() {
        constexpr double share = 0.025;
        if (best_.score.spread_excess == 0) return best_;
        if (runner_.iterations_in(share) < 10.0 * instance_.stops)
            return is_far_from_even_ ? levelled(best_, 0.9 - runner_.spent()) : best_;
        Effort effort = runner_.effort(share, 1.0 / runner_.threads);
        effort.iterations = std::min(effort.iterations, 150.0 * instance_.stops);
        Run run{.effort = effort,
                .hot = 0.1 * runner_.hot(),
                .cold = runner_.cold(),
                .territories = instance_.traits.ties_most_visits,
                .team = counted_team(instance_, best_)};
        run.on_best = [this](const Score& score) { runner_.report(score); };
        std::vector<Trial> trials(runner_.threads, {best_, run});
        runner_.run(trials);
        Solution& best = std::ranges::min_element(trials, [](const Trial& a, const Trial& b) {
                             return a.solution.score < b.solution.score;
                         })->solution;
        log("first routes balanced", best);
        return std::move(best);
    }

    /// From here on, a plan that pays more than `max_price` for its evenness is worse than any that doesn't.
    void set_fair_price(Solution& fallback) {
        const double percent = model_.rules.max_price.value_or(unlimited);
        if (!limited(percent)) return;
        instance_.unbalanced_cost = unbalanced_.score.cost;
        instance_.fair_price =
            percent / 100 * std::abs(unbalanced_.score.cost + instance_.cost_before / instance_.money_unit) + tolerance;
        const auto reprice = [&](Score& score) {
            score.over_price = instance_.over_price(score.cost, score.spread_excess == 0);
        };
        reprice(best_.score);
        reprice(fallback.score);
        for (Solution& start : starts_) reprice(start.score);
        Solution shared = shared_out();
        starts_.push_back(shared);
        offer(std::move(shared));
    }

    void choose_rota() {
        Solution staffed = race_rotas(runner_, starts_);
        if (!staffed.score.found()) return;
        log("rotas raced", staffed);
        starts_.push_back(staffed);
        offer(std::move(staffed));
    }

    void plan_within_limit(std::vector<Solution> parts) {
        offer(shared_out());
        log("first routes shared out", best_);
        // For the last look for detours, and the checker's.
        if (instance_.has_breaks) runner_.set_aside(0.3 * sharing_seconds_);
        // Among many routes and days, sharing that works once works again, and step 3 needs no time of its own.
        const bool easy = best_.score.spread_excess == 0 && instance_.stops > 3000 && !instance_.tied_to_drivers();
        Solution fallback = balanced_quickly();
        const double least = instance_.traits.ties_most_visits                 ? 0.1
                             : instance_.alike && !instance_.tied_to_drivers() ? 0.3
                                                                               : 0.2;
        // A handover undoes much of what is gained by routing with no limit.
        const double most = instance_.routes_keep_their_drivers() || is_far_from_even_ ? least
                            : instance_.driver_totals                                  ? 0.6
                                                                                       : 0.86;
        // Under another rota, few of the cheapest routes last.
        const bool races_rotas = !easy && rota_matters(instance_);
        const double for_routing = easy          ? 0.92
                                   : races_rotas ? 0.15
                                                 : std::clamp(share_for_routing(runner_, parts), least, most);
        const double first_look = std::min(for_routing, last_time_to_share());
        if (options_.initial) starts_.push_back(best_);
        Routing routing(runner_, std::move(parts), first_look);
        const auto has_time = [&] { return !runner_.paced_by_clock() || runner_.has_left(last_time_to_share()); };
        // Nothing would be left of a few iterations once the drivers have found their areas. But a limit on the
        // price of fairness needs their cost.
        const bool is_in_vain = is_far_from_even_ && instance_.keeps_drivers() &&
                                !instance_.routes_keep_their_drivers() &&
                                !limited(model_.rules.max_price.value_or(unlimited)) &&
                                runner_.iterations_in(first_look) < 20 * instance_.stops;
        if (is_in_vain) {
            starts_.push_back(best_);
        } else if (start_.unbalanced == nullptr && has_time()) {
            route_until(routing, first_look);
            bool met = try_sharing();
            // Step 3 may end uneven, and the first routes would be a poor plan to fall back on.
            if (!met && is_far_from_even_ && best_.score.valid()) levelled(starts_.back(), 0.02);
            if (met && routing.can_pause() && first_look < 0.5) routing.extend(0.99);
            for (const double fraction : {0.8, 0.92, 0.97, 0.99}) {
                if (!met || !routing.can_pause() || !has_time()) break;
                if (route_until(routing, std::min(fraction, last_time_to_share()))) met = try_sharing();
            }
        }
        starts_.insert(starts_.begin(), {has_time() ? unbalanced_ : best_, best_});
        set_fair_price(fallback);
        if (races_rotas && runner_.has_left(0.9)) choose_rota();
        if (runner_.has_left(1)) offer(balance_days(runner_, starts_));
        offer(std::move(fallback));
        log("days balanced together", best_);
    }

    /// Whatever the limit, the final routes are shared as evenly as costs nothing.
    void even_out() {
        // Hours would gain at the cost of the other measures.
        if (!instance_.measure_limits.empty()) return;
        const bool has_limit = limited(instance_.max_spread);
        const Score before = best_.score;
        const double limit = std::exchange(instance_.max_spread, 0);
        Solution evened = has_limit ? runner_.run(best_, {.kicks = 200, .team = counted_team(instance_, best_)})
                                    : share_out(runner_, best_);
        if ((!instance_.alike || instance_.change_cost > 0) && runner_.iterations() > 0 && !has_limit) {
            // Unlike drivers can't just trade labels: each exchange has to be timed afresh.
            const Effort effort{std::min(2000.0, 20.0 * instance_.stops)};
            evened =
                runner_.run(evened, {.effort = effort, .free_of_cost = true, .team = counted_team(instance_, evened)});
        }
        instance_.max_spread = limit;
        const double excess = evened.score.spread_excess - limit;
        evened.score.spread_excess = excess > method_tolerance ? excess : 0;
        // With its new driver, a route may be held back into the rush.
        if (instance_.hourly && evened.score.cost > before.cost + tolerance && !model_.rules.use_all_drivers) return;
        if (!has_limit || !(before < evened.score)) best_ = std::move(evened);
    }

    /// A shortcut that one route's neighbours barred may have opened when they changed, or it changed hands.
    void straighten_between_nights() {
        if (!limited(instance_.safe_until) || model_.detours_allowed()) return;
        for (int round = 0, rounds = model_.days() + 2; round < rounds; ++round) {
            const double workload = best_.score.workload;
            Solution straighter = runner_.run(best_, {.straighten = true});
            // It also tries what is left out, which may only push out an order of the next morning.
            if (straighter.score.missing >= best_.score.missing && straighter.score.cost > best_.score.cost + tolerance)
                break;
            best_ = std::move(straighter);
            if (best_.score.workload > workload - tolerance / 2) break;
            if (round + 2 < rounds) even_out();
        }
    }

    /// Alike drivers are interchangeable, so those at work take the lowest numbers.
    void number_from_one() {
        std::erase_if(best_.tours, [](const Tour& tour) { return tour.visits.empty(); });
        const std::vector<int> team = team_of(best_);
        for (Tour& tour : best_.tours)
            tour.driver = static_cast<int>(std::ranges::lower_bound(team, tour.driver) - team.begin());
    }

    const Model& model_;
    const SolveOptions& options_;
    const Start& start_;
    Instance instance_;
    Runner runner_;
    Solution unbalanced_;
    Solution best_{.score = {}};
    std::vector<Solution> starts_;
    double sharing_seconds_ = 0;     ///< the last time
    bool is_far_from_even_ = false;  ///< and whether it left drivers a route or more apart
};

}  // namespace

Outline outline_of(const Model& model) {
    const Plan nothing_frozen;
    Instance instance(model, nothing_frozen, 0, 1);
    instance.set_fleet(model.fleet({}, 1));
    Outline outline{std::llround(default_iterations(instance))};
    for (const Vehicle& vehicle : instance.vehicles) outline.kinds.push_back(vehicle.kind);
    return outline;
}

Result search(const Model& model, const SolveOptions& options, const Start& start, Deadline& deadline) {
    return Search(model, options, start, deadline).run();
}

}  // namespace evenroute::search
