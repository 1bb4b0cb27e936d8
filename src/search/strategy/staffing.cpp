#include "search/strategy/staffing.hpp"

#include "search/instance/editing.hpp"
#include "search/strategy/day_pool.hpp"
#include "search/strategy/rota.hpp"
#include "search/strategy/teams.hpp"

namespace evenroute::search {
namespace {

class Staffing {
public:
    Staffing(Runner& runner, const Solution& unbalanced)
        : runner_(runner), instance_(runner.instance), unbalanced_(unbalanced), pool_(runner.instance) {}

    Solution run(const std::vector<Solution>& starts) {
        for (const Solution& start : starts) {
            if (start.score.found()) pool_.add(start);
        }
        from_ = runner_.spent();
        const double each_visit = runner_.iterations_in(1 - from_) / std::max(1, unbalanced_.visit_count());
        share_ = (1 - from_) * std::min(1.0, most_effort / std::max(1.0, each_visit));
        // More effort goes half into more runs, and half into longer ones.
        const double runs = 0.45 * std::sqrt(std::min(each_visit, most_effort));
        const int rounds = std::max(1, static_cast<int>(runs / runner_.threads));

        anneal(plans_for_rotas(rounds * runner_.threads), race_ends, racing);
        for (int round = 1; round <= rounds && runner_.has_left(1); ++round) {
            const double until = std::lerp(race_ends, breeding_ends, 1.0 * round / rounds);
            const bool last_chance = !meets_limit() && 2 * round > rounds;
            const Stage& stage = last_chance ? settling : breeding;
            const double optimism = first_optimism * std::max(0.0, 1 - (round - 1) / (0.75 * rounds));
            anneal(combined_plans(stage, optimism), until, stage);
            if (last_chance && !meets_limit()) return best_for_whole_team();
        }
        anneal(combined_plans(settling, 0), 1, settling);
        return best_for_whole_team();
    }

private:
    struct Stage {
        double heat;           ///< as a part of the temperature at which routes form freely
        double chill;          ///< the last temperature, in multiples of that at which they are all but frozen
        double most_weight;    ///< of the penalty on the spread
        double mixing_weight;  ///< the same, when days are combined
    };
    // A change to any of these needs a benchmark.
    static constexpr Stage racing{0.4, 1, 2, 0};
    static constexpr Stage breeding{0.5, 1, 2, 0.15};
    static constexpr Stage settling{0.08, 0.5, 20, 0.4};
    /// One short run can misjudge a day's crew by about this much.
    static constexpr double first_optimism = 0.06;
    /// As parts of this step's effort.
    static constexpr double race_ends = 0.4;
    static constexpr double breeding_ends = 0.92;
    /// Iterations for each visit.
    static constexpr double most_effort = 4000;

    [[nodiscard]] bool meets_limit() const {
        return best_.score.spread_excess == 0 && best_.score.missing <= unbalanced_.score.missing;
    }

    std::vector<Solution> plans_for_rotas(int count) {
        const double most_steps = runner_.iterations_in(0.1 * share_);
        const std::vector<Rota> rotas = promising_rotas(instance_, unbalanced_, count, most_steps, runner_.random);
        std::vector<Solution> plans;
        plans.reserve(count);
        for (int i = 0; i < count; ++i) plans.push_back(with_rota(instance_, unbalanced_, rotas[i % rotas.size()]));
        return plans;
    }

    std::vector<Solution> combined_plans(const Stage& stage, double optimism) {
        if (!runner_.has_left(1)) return {};
        Solution plan = pool_.combine(stage.mixing_weight, optimism, runner_.random);
        plan.penalties = best_.score.found() ? best_.penalties : unbalanced_.penalties;
        std::vector<Solution> copies(runner_.threads, plan);
        return copies;
    }

    /// Until the part `until` of this step's effort is spent.
    void anneal(std::vector<Solution> plans, double until, const Stage& stage) {
        const double fraction = from_ + until * share_ - runner_.spent();
        std::vector<Trial> trials;
        for (Solution& plan : plans) {
            const double cold = stage.chill * runner_.cold();
            Run run{.effort = runner_.effort(fraction, 1.0 / count_of(plans)),
                    .hot = std::max(cold, stage.heat * runner_.hot()),
                    .cold = cold,
                    .soft = unbalanced_.missing.empty(),
                    .most_balance_weight = stage.most_weight,
                    .team = counted_team(instance_, plan)};
            run.on_best = [this](const Score& score) { runner_.report(score); };
            plan.penalties.balance = std::min(plan.penalties.balance, Penalties{}.balance);
            trials.push_back({std::move(plan), std::move(run)});
        }
        runner_.run(trials);
        for (Trial& trial : trials) {
            if (!trial.solution.score.found()) continue;
            pool_.add(trial.solution);
            if (trial.solution.score < best_.score) best_ = std::move(trial.solution);
        }
        runner_.report(best_.score);
    }

    /// With the days off open again, for the steps that follow.
    [[nodiscard]] Solution best_for_whole_team() const {
        if (!best_.score.found()) return best_;
        Solution plan = with_team(instance_, best_, counted_team(instance_, best_));
        plan.score = best_.score;
        return plan;
    }

    Runner& runner_;
    const Instance& instance_;
    const Solution& unbalanced_;
    DayPool pool_;
    Solution best_{.score = {}};
    double from_ = 0;
    double share_ = 0;  ///< of the whole effort
};

}  // namespace

bool rota_matters(const Instance& instance) {
    // Among more drivers' days, or in an open fleet, sharing has enough to choose from. With fewer stops, annealing
    // finds the rota.
    constexpr int most_driver_days = 100;
    constexpr int fewest_stops = 100;
    const int days = instance.model.days() - instance.first_day;
    if (days < 2 || days * instance.drivers() > most_driver_days || instance.stops <= fewest_stops) return false;
    if (instance.model.open_fleet()) return false;
    const auto pays_by_the_day = [](const Vehicle& vehicle) {
        return vehicle.limits.rates.per_route + vehicle.limits.rates.min_paid > 0;
    };
    const auto limits_days = [](const Vehicle& vehicle) { return vehicle.day_rules.bind(); };
    // A rota is judged by hours alone, and its plan is made by moving single stops within their days.
    const bool only_hours_link_days = !instance.visits_are_linked() && !instance.tied_to_drivers() &&
                                      instance.measure_limits.empty() &&
                                      !limited(instance.model.rules.max_price.value_or(unlimited)) &&
                                      std::ranges::none_of(instance.vehicles, limits_days);
    const bool stops_move_alone =
        !instance.has_links && !instance.has_shipments && !instance.has_vans && instance.pools.empty();
    return std::ranges::any_of(instance.vehicles, pays_by_the_day) && only_hours_link_days && stops_move_alone;
}

Solution race_rotas(Runner& runner, const std::vector<Solution>& starts) {
    return Staffing(runner, starts.front()).run(starts);
}

}  // namespace evenroute::search
