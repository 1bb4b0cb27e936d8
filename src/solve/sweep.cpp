#include <array>
#include <cmath>
#include <span>

#include "base/deadline.hpp"
#include "check/judge.hpp"
#include "solve/live_replan.hpp"
#include "solve/replan.hpp"
#include "solve/run.hpp"

namespace evenroute {
namespace {

/// The paper uses a fifth.
constexpr std::array default_fractions{1.0, 0.5, 0.2, 0.1, 0.05, 0.02};

std::vector<double> default_spreads(const Model& model, const Plan& unbalanced) {
    double driver_days = 0;
    for (const DriverTotal& driver : unbalanced.drivers)
        driver_days += driver.counted ? driver.share * model.days() : 0;
    std::vector<double> spreads;
    for (const double fraction : default_fractions) {
        const double exact = fraction * unbalanced.total_workload / std::max(1.0, driver_days);
        const double scale = exact > 0 ? std::pow(10, 2 - std::floor(std::log10(exact))) : 1;
        spreads.push_back(std::round(exact * scale) / scale);
    }
    return spreads;
}

class Sweeper {
public:
    Sweeper(Problem problem, const SolveOptions& options, int points)
        : problem_(std::move(problem)),
          options_(options),
          clock_(options, options.time_limit.value_or(unlimited)),
          points_(points) {
        if (is_live(problem_, options)) refuse("a sweep plans whole periods, and takes no --now or --keep-times");
    }

    Sweep of_spreads(std::vector<double> spreads) {
        add_point({});
        if (spreads.empty()) spreads = default_spreads(Model(problem_), sweep_.points.front().plan);
        sort_unique(spreads);
        std::ranges::reverse(spreads);
        points_ = count_of(spreads) + 1;
        for (const double spread : spreads) add_point({.max_spread = spread});
        return priced();
    }

    /// The limits are from wide to narrow.
    Sweep of_drivers(const std::vector<int>& most_drivers) {
        varies_drivers_ = true;
        const std::optional<double> spread =
            limited(problem_.rules.max_spread) ? std::optional(problem_.rules.max_spread) : std::nullopt;
        add_point({.max_spread = spread});
        for (const int most : most_drivers) add_point({.max_spread = spread, .max_drivers_per_customer = most});
        return priced();
    }

private:
    Sweep priced() {
        // A plan within a narrow limit is within every wider one too.
        for (int wider = points_ - 2; wider >= 0; --wider)
            take_if_better(sweep_.points[wider], sweep_.points[wider + 1].plan);
        const Plan& unbalanced = sweep_.points.front().plan;
        const double cheapest = unbalanced.total_cost;
        for (SweepPoint& point : sweep_.points) {
            const bool comparable = serve_the_same(point.plan, unbalanced);
            if (!varies_drivers_) compare_with_unbalanced(point.plan, unbalanced);
            const double price = cheapest > 0 ? 100 * (point.plan.total_cost - cheapest) / cheapest : 0;
            point.price_percent = comparable ? price : std::numeric_limits<double>::quiet_NaN();
        }
        for (SweepPoint& point : sweep_.points) point.plan = with_faulty_rows(problem_, std::move(point.plan));
        return std::move(sweep_);
    }

    void set_limits(const SweepPoint& point) {
        problem_.rules.max_spread = point.max_spread.value_or(unlimited);
        if (varies_drivers_) problem_.rules.max_drivers_per_customer = point.max_drivers_per_customer;
    }

    [[nodiscard]] Plan judged_at(const SweepPoint& point, const Plan& plan) {
        set_limits(point);
        const bool by_model = options_.method == Method::milp || options_.method == Method::local_branching;
        const Model model(problem_);
        return judge(
            model, plan,
            {.from_method = true, .allow_detours = by_model, .frozen_days = frozen_start(model, options_).frozen_days});
    }

    void take_if_better(SweepPoint& point, const Plan& other) {
        Plan candidate = judged_at(point, other);
        if (point.plan.status == Status::optimal || !is_better(candidate, point.plan)) return;
        // Only the search knows which orders matter more, so it alone decides which are left out.
        if (!candidate.valid() && !candidate.unassigned.empty() && !serve_the_same(candidate, point.plan)) return;
        if (point.plan.status == Status::infeasible && !candidate.valid()) candidate.status = Status::infeasible;
        if (options_.initial) note_changes(*options_.initial, candidate);
        candidate.lower_bound = point.plan.lower_bound;
        point.plan = std::move(candidate);
    }

    void add_point(SweepPoint point) {
        const int done = count_of(sweep_.points);
        set_limits(point);
        SolveOptions options = options_;
        // Every later point builds on the first, which so gets a double share of the time.
        if (options.time_limit)
            options.time_limit =
                clock_.left() * (done == 0 && !varies_drivers_ ? 2.0 / (points_ + 1) : 1.0 / (points_ - done));
        if (options_.on_progress) {
            options.on_progress = [&](Progress progress) {
                progress.seconds = clock_.elapsed();
                progress.fraction = (done + progress.fraction) / points_;
                options_.on_progress(progress);
            };
        }
        const bool builds_on = done > 0 && !options.initial && !varies_drivers_;
        if (builds_on && options.method == Method::search) options.initial = sweep_.points.back().plan;
        point.plan = run_method(Model(problem_), options, builds_on ? &sweep_.points.front().plan : nullptr);
        if (!options_.initial) {
            point.plan.changes.reset();
            point.plan.retimed.clear();
        }
        if (done > 0) take_if_better(point, sweep_.points.back().plan);
        if (options_.initial) take_if_better(point, *options_.initial);
        sweep_.points.push_back(std::move(point));
    }

    Problem problem_;
    const SolveOptions& options_;
    Deadline clock_;
    int points_;
    bool varies_drivers_ = false;
    Sweep sweep_;
};

}  // namespace

Sweep sweep(const Problem& problem, const std::vector<double>& spreads, const SolveOptions& options) {
    if (!std::ranges::all_of(spreads, [](double spread) { return spread >= 0 && limited(spread); }))
        refuse("--spreads must be durations");
    return Sweeper(problem, options,
                   1 + count_of(spreads.empty() ? std::span<const double>(default_fractions) : std::span(spreads)))
        .of_spreads(spreads);
}

Sweep sweep_consistency(const Problem& problem, const std::vector<int>& most_drivers, const SolveOptions& options) {
    std::vector<int> limits = most_drivers;
    sort_unique(limits);
    if (limits.empty() || limits.front() < 1) refuse("--consistency must be counts from 1 up");
    std::ranges::reverse(limits);
    return Sweeper(problem, options, 1 + count_of(limits)).of_drivers(limits);
}

}  // namespace evenroute
