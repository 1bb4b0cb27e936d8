#include "solve/fleet_choice.hpp"

#include <set>

#include "check/judge.hpp"
#include "solve/run.hpp"

namespace evenroute {
namespace {

// As parts of the whole effort.
constexpr double first_run = 0.06;
constexpr double first_evening = 0.01;
constexpr double one_trial = 0.03;
constexpr double all_trials = 0.5;
/// What a limit on the spread is taken to add to the cost of their routes.
constexpr double price_for_unlike_drivers = 0.015;
/// On fewer, the search tries every team by itself.
constexpr int fewest_jobs = 40;

using Team = std::set<std::string>;

class FleetChoice {
public:
    FleetChoice(const Model& model, const SolveOptions& options, Deadline& deadline)
        : model_(model), options_(options), deadline_(deadline), outline_(search::outline_of(model)) {
        if (options.iterations || !options.time_limit)
            iterations_ = static_cast<double>(options.iterations.value_or(outline_.usual_iterations));
    }

    search::Result run() {
        Model unbalanced = model_;
        drop_limits_on_spreads(unbalanced.rules);
        best_ = judged(search_on(unbalanced, options_.initial, first_run).plan);
        if (model_.roster.empty()) number_from_one(best_);
        const bool has_limit = limits_any_spread(model_.rules);
        if (has_limit && !deadline_.passed()) even_out_first_team();
        while (spent_ < all_trials && !deadline_.passed() && (try_fewer() || try_other_kinds() || try_more())) continue;
        const Team team = team_of(best_);
        search::Result result = search_on(for_team(team, true), best_, (has_limit ? 0.9 : 1) - spent_);
        if (has_limit) {
            // The last tenth goes to the same team, unless it can't meet a limit that another might.
            Plan reached = judged_with_limits(result.plan);
            search::Result last = search_on(reached.valid() ? for_team(team, true) : model_, reached, 0.1);
            if (Plan further = judged_with_limits(last.plan); is_better(further, reached)) {
                result.plan = std::move(last.plan);
                reached = std::move(further);
            }
            if (fallback_ && is_better(*fallback_, reached)) result.plan = *fallback_;
        }
        result.iterations = made_;
        return result;
    }

private:
    /// So that there is a valid plan while other teams are tried, and a run can be stopped early.
    void even_out_first_team() {
        Plan evened = judged_with_limits(search_on(for_team(team_of(best_), true), best_, first_evening).plan);
        if (evened.valid()) fallback_ = std::move(evened);
    }

    search::Result search_on(const Model& model, std::optional<Plan> start, double share) {
        SolveOptions options = options_;
        const double seconds = deadline_.left() * std::min(1.0, share / (1 - spent_));
        options.initial = std::move(start);
        options.on_log = nullptr;
        if (limited(iterations_)) options.iterations = std::llround(iterations_ * share);
        if (options.time_limit) options.time_limit = seconds;
        if (options.on_progress) {
            options.on_progress = [&](Progress progress) {
                progress.seconds = deadline_.elapsed();
                progress.fraction = spent_ + share * progress.fraction;
                progress.valid = progress.valid && limits_any_spread(model.rules) == limits_any_spread(model_.rules);
                if (progress.total_cost && !best_.routes.empty() && &model != &model_)
                    *progress.total_cost += best_.costs.drivers;
                if (fallback_ && (!progress.valid || progress.total_cost > fallback_->total_cost)) {
                    progress.valid = true;
                    progress.total_workload = fallback_->total_workload;
                    progress.total_cost = fallback_->total_cost;
                }
                options_.on_progress(progress);
            };
        }
        Deadline deadline(options, options.time_limit ? seconds : deadline_.left());
        search::Result result = search::search(model, options, {}, deadline);
        spent_ += share;
        made_ += result.iterations;
        return result;
    }

    [[nodiscard]] Plan judged_with_limits(const Plan& plan) const {
        return judge(model_, plan, {.from_method = true, .allow_detours = true});
    }

    [[nodiscard]] Plan judged(const Plan& plan) const {
        Plan checked = judged_with_limits(plan);
        std::erase_if(checked.violations, [](const Violation& broken) {
            return broken.rule == "max_spread" || broken.rule == "max_week_spread" || broken.rule == "fair";
        });
        checked.max_spread.reset();
        return checked;
    }

    [[nodiscard]] static Team team_of(const Plan& plan) {
        Team team;
        for (const DriverTotal& driver : plan.drivers) {
            if (driver.counted) team.insert(driver.id);
        }
        return team;
    }

    [[nodiscard]] Model for_team(const Team& team, bool balances) const {
        Model model = model_;
        if (!balances) drop_limits_on_spreads(model.rules);
        model.rules.cost_per_driver = 0;
        if (model.roster.empty()) model.rules.drivers = std::max(1, count_of(team));
        std::erase_if(model.roster,
                      [&](const ResolvedDriver& driver) { return !team.empty() && !team.contains(driver.id); });
        for (ResolvedDriver& driver : model.roster) driver.cost_per_driver = 0;
        return model;
    }

    /// Alike drivers have no names of their own, so the busiest get the lowest numbers.
    void number_from_one(Plan& plan) const {
        std::vector<DriverTotal> drivers = plan.drivers;
        std::ranges::stable_sort(drivers, std::greater{}, &DriverTotal::workload);
        for (Route& route : plan.routes)
            route.driver =
                std::to_string(1 + std::ranges::find(drivers, route.driver, &DriverTotal::id) - drivers.begin());
        plan = judged(plan);
    }

    /// The best plan, with the routes of those who are not in the team given to members who are free that day.
    [[nodiscard]] Plan handed_to(const Team& team) const {
        Plan plan{.routes = best_.routes};
        std::ranges::stable_sort(plan.routes, std::greater{}, &Route::workload);
        std::set<std::pair<std::string, std::string>> taken;
        for (const Route& route : plan.routes) taken.emplace(route.day, route.driver);
        for (Route& route : plan.routes) {
            const auto is_free = [&](const std::string& id) {
                return !taken.contains({route.day, id}) &&
                       model_.driver_named(id).available[model_.day_named(route.day)];
            };
            const auto member = team.contains(route.driver) ? team.end() : std::ranges::find_if(team, is_free);
            if (member != team.end()) taken.emplace(route.day, route.driver = *member);
        }
        return plan;
    }

    /// Teams are compared before they are evened out. That is free for alike drivers, who can trade routes.
    [[nodiscard]] Plan with_price_of_evening(Plan plan) const {
        std::set<int> kinds;
        for (const std::string& id : team_of(plan)) kinds.insert(kind_of(id));
        if (kinds.size() > 1 && limits_any_spread(model_.rules))
            plan.total_cost += price_for_unlike_drivers * std::abs(plan.total_cost - plan.costs.drivers);
        return plan;
    }

    /// With `persists`, a team that is a few orders short gets longer to fit them in.
    bool try_team(const Team& team, bool persists) {
        if (team.empty() || spent_ >= all_trials || deadline_.passed() || !tried_.insert(team).second) return false;
        const Model model = for_team(team, false);
        Plan plan = judged(search_on(model, handed_to(team), one_trial).plan);
        for (double share = 2 * one_trial; persists && spent_ + share <= all_trials; share *= 2) {
            const int short_by = count_of(plan.unassigned) - count_of(best_.unassigned);
            if (short_by <= 0 || short_by > 2 + count_of(model_.jobs) / 150 || plan.total_cost >= best_.total_cost)
                break;
            plan = judged(search_on(model, plan, share).plan);
        }

        deadline_.log(fmt::format("{:6.2f} s  {} drivers: cost {:.2f}, {} unserved", deadline_.elapsed(), team.size(),
                                  plan.total_cost, plan.unassigned.size()));
        if (!is_better(with_price_of_evening(plan), with_price_of_evening(best_))) return false;
        best_ = std::move(plan);
        if (model_.roster.empty()) number_from_one(best_);
        return true;
    }

    [[nodiscard]] int kind_of(const std::string& id) const {
        return model_.roster.empty()
                   ? 0
                   : outline_.kinds[std::ranges::find(model_.roster, id, &ResolvedDriver::id) - model_.roster.begin()];
    }

    /// The members who could be left out, by kind. In each, those who work least for their cost come first.
    [[nodiscard]] std::vector<std::vector<std::string>> optional_members() const {
        std::vector<DriverTotal> drivers = best_.drivers;
        std::ranges::reverse(drivers);
        std::ranges::stable_sort(drivers, {}, [&](const DriverTotal& driver) {
            return driver.workload / (model_.driver_named(driver.id).cost_per_driver + tolerance);
        });
        std::vector<std::vector<std::string>> kinds;
        for (const DriverTotal& driver : drivers) {
            if (!driver.counted || !model_.driver_named(driver.id).optional) continue;
            auto kind = std::ranges::find_if(
                kinds, [&](const auto& members) { return kind_of(members.front()) == kind_of(driver.id); });
            if (kind == kinds.end()) kind = kinds.emplace(kind);
            kind->push_back(driver.id);
        }
        return kinds;
    }

    [[nodiscard]] std::vector<std::vector<std::string>> idle_by_kind() const {
        const Team team = team_of(best_);
        std::map<int, std::vector<std::string>> by_kind;
        for (const ResolvedDriver& driver : model_.fleet({}, count_of(team) + 1)) {
            if (!team.contains(driver.id)) by_kind[kind_of(driver.id)].push_back(driver.id);
        }
        std::vector<std::vector<std::string>> kinds;
        for (auto& [kind, drivers] : by_kind) kinds.push_back(std::move(drivers));
        return kinds;
    }

    [[nodiscard]] Team changed(std::span<const std::string> leaving, std::span<const std::string> joining) const {
        Team team = team_of(best_);
        for (const std::string& id : leaving) team.erase(id);
        team.insert(joining.begin(), joining.end());
        return team;
    }

    /// A large fleet sheds several at once, and fewer as that fails.
    bool try_fewer() {
        const std::vector<std::vector<std::string>> kinds = optional_members();
        for (const std::vector<std::string>& members : std::span(kinds).first(std::min<std::size_t>(kinds.size(), 4))) {
            for (step_ = std::min(step_, 1 + count_of(members) / 10);; step_ /= 2) {
                if (try_team(changed(std::span(members).first(step_), {}), step_ == 1 && kinds.size() == 1))
                    return true;
                if (step_ == 1) break;
            }
        }
        return false;
    }

    /// All of one kind for another, as when a depot changes, and then one for one.
    bool try_other_kinds() {
        for (const bool wholesale : {true, false}) {
            for (const std::vector<std::string>& members : optional_members()) {
                for (const std::vector<std::string>& idle : idle_by_kind()) {
                    const std::size_t count = wholesale ? std::min(members.size(), idle.size()) : 1;
                    if (kind_of(idle.front()) != kind_of(members.front()) &&
                        try_team(changed(std::span(members).first(count), std::span(idle).first(count)), false))
                        return true;
                }
            }
        }
        return false;
    }

    bool try_more() {
        return std::ranges::any_of(idle_by_kind(), [&](const std::vector<std::string>& idle) {
            return try_team(changed({}, std::span(idle).first(1)), false);
        });
    }

    const Model& model_;
    const SolveOptions& options_;
    Deadline& deadline_;
    search::Outline outline_;
    double iterations_ = unlimited;
    double spent_ = 0;
    std::int64_t made_ = 0;
    int step_ = std::numeric_limits<int>::max();
    Plan best_;                     ///< with no limit on spreads
    std::optional<Plan> fallback_;  ///< valid, with them
    std::set<Team> tried_;
};

}  // namespace

bool has_fleet_to_choose(const Model& model, const SolveOptions& options) {
    const auto is_a_choice = [](const ResolvedDriver& driver) { return driver.optional && driver.cost_per_driver > 0; };
    const auto names_drivers = [](const Access& access) { return access.only_listed || !access.banned.empty(); };
    const Rules& rules = model.rules;
    // Those rules form teams of their own, or tie stops to drivers.
    const bool keeps_drivers =
        rules.max_drivers_per_customer || rules.new_driver_cost > 0 || options.keep_until || options.change_cost > 0;
    return model.days() > 1 && count_of(model.jobs) >= fewest_jobs && !keeps_drivers && options.iterations != 0 &&
           std::ranges::any_of(model.fleet({}, 1), is_a_choice) &&
           (!model.roster.empty() || std::ranges::none_of(model.accesses, names_drivers));
}

search::Result search_with_cheapest_fleet(const Model& model, const SolveOptions& options, Deadline& deadline) {
    return FleetChoice(model, options, deadline).run();
}

}  // namespace evenroute
