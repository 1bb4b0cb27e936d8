#include "base/diagnostics.hpp"
#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "base/wording.hpp"
#include "check/judge.hpp"
#include "check/schedule.hpp"
#include "solve/bounding.hpp"
#include "solve/fleet_choice.hpp"
#include "solve/live_replan.hpp"
#include "solve/proving.hpp"
#include "solve/replan.hpp"
#include "solve/run.hpp"

namespace evenroute {
namespace {

/// Seconds, where no limit is given.
constexpr double longest_default_run = 60;

void validate(const SolveOptions& options) {
    if (options.time_limit && !(*options.time_limit >= 0)) refuse("--time-limit can't be negative");
    if (options.iterations && *options.iterations < 0) refuse("--iterations can't be negative");
    if (options.threads < 0 || options.threads > limits::threads)
        refuse("--threads must be from 1 to {}, or 0 for all cores", limits::threads);
    if (!(options.change_cost >= 0 && options.change_cost <= limits::magnitude))
        refuse("--change-cost must be a duration");
    if (!options.initial && (options.keep_until || options.change_cost > 0))
        refuse("--keep-until and --change-cost need --initial");
    if (!(options.gap_percent.value_or(0) >= 0)) refuse("--gap can't be negative");
    const LocalBranching& branching = options.local_branching;
    if (branching.radius < 1 || branching.radius > limits::rows || branching.max_steps < 0 ||
        branching.max_stalls < 1 || branching.shrink < 2 || !(branching.step_seconds > 0)) {
        refuse(
            "local branching needs a radius and stalls of at least 1, a shrink of at least 2, and a step time above 0");
    }
}

/// The orders that are left out, and have no prize to pay for that.
std::vector<std::array<std::string_view, 4>> owed(const Plan& plan) {
    std::vector<std::array<std::string_view, 4>> orders;
    for (const Unassigned& order : plan.unassigned) {
        if (!order.prize) orders.push_back({order.day, order.customer, order.visit, order.shipment});
    }
    return orders;
}

/// In whole thousandths, so that rounding errors rank nothing.
double short_of_margin(const Plan& plan) {
    double sum = 0;
    for (const Route& route : plan.routes) sum += evenroute::short_of_margin(route);
    return std::round(1000 * sum);
}

/// The search takes up a plan in its own terms, which can lose what the checker would accept. So a valid initial plan
/// stands, unless the result is valid too and no dearer.
void keep_valid_start(const Model& model, const SolveOptions& options, int frozen_days, Plan& plan) {
    Plan initial = judge(model, options.initial.value_or(Plan{}),
                         {.from_method = true, .frozen_days = frozen_days, .threads = options.threads});
    // Under a limit on the price of fairness, a valid plan may still be uneven.
    if (!gave_way_text(model.problem, initial).empty() && plan.valid()) return;
    if (initial.valid() && (!plan.valid() || std::pair{short_of_margin(initial), initial.total_cost + tolerance} <
                                                 std::pair{short_of_margin(plan), plan.total_cost}))
        plan = std::move(initial);
}

Plan by_search(const Model& model, const SolveOptions& options, const Plan* unbalanced, Deadline& deadline) {
    search::Start start = frozen_start(model, options);
    start.unbalanced = unbalanced;
    // On a handful of routes, a tight limit may be met best by one odd combination, which enumeration finds and
    // annealing can miss. How far it gets depends on the clock, so it has no place under a limit on iterations.
    const bool enumerate = options.time_limit && !options.iterations && !options.initial &&
                           limited(model.rules.max_spread) && is_quick_to_enumerate(model);
    const double reserve = enumerate && limited(deadline.seconds()) ? deadline.seconds() / 3 : 0;
    deadline.set_aside(reserve);
    search::Result result = has_fleet_to_choose(model, options) ? search_with_cheapest_fleet(model, options, deadline)
                                                                : search::search(model, options, start, deadline);
    Plan plan = judge(model, std::exchange(result.plan, {}),
                      {.from_method = true, .frozen_days = start.frozen_days, .threads = options.threads});
    if (reserve > 0) {
        const SolveOptions quiet{.interrupt = options.interrupt};
        Deadline rest(quiet, reserve);
        improve_by_enumeration(Plain(model, ""), plan, rest);
    }
    if (options.initial) keep_valid_start(model, options, start.frozen_days, plan);
    plan.iterations = result.iterations;
    if (!limits_any_spread(model.rules)) {
        compare_with_unbalanced(plan, plan);
        return plan;
    }
    const Plan cheapest = judge(model, std::exchange(result.unbalanced, {}), {.allow_detours = true});
    compare_with_unbalanced(plan,
                            serve_the_same(cheapest, plan) && plan.total_cost < cheapest.total_cost ? plan : cheapest);
    return plan;
}

}  // namespace

void validate_run(const Model& model, const SolveOptions& options) {
    validate(options);
    if (is_live(model.problem, options)) return validate_live(model.problem, options);
    if (options.method != Method::search) require_provable(model, options);
    SolveOptions named = options;
    if (options.initial) named.initial = named_in_full(model, *options.initial);
    frozen_start(model, named);
}

bool serve_the_same(const Plan& first, const Plan& second) { return owed(first) == owed(second); }

void compare_with_unbalanced(Plan& plan, const Plan& unbalanced) {
    const bool comparable = serve_the_same(plan, unbalanced);
    plan.unbalanced_total = comparable ? std::optional(unbalanced.total_workload) : std::nullopt;
    plan.unbalanced_cost = comparable ? std::optional(unbalanced.total_cost) : std::nullopt;
}

bool is_better(const Plan& first, const Plan& second) {
    const auto rank = [](const Plan& plan) {
        const double excess = plan.spread - plan.max_spread.value_or(unlimited);
        return std::tuple{owed(plan).size(), plan.violations.size(), excess > tolerance ? excess : 0,
                          short_of_margin(plan), plan.total_cost};
    };
    return rank(first) < rank(second);
}

Plan run_method(const Model& model, const SolveOptions& given, const Plan* unbalanced) {
    validate(given);
    if (given.method == Method::search && (given.bound || given.gap_percent))
        return search_with_bound(model, given, unbalanced);
    SolveOptions options = given;
    if (options.initial) options.initial = named_in_full(model, *options.initial);
    const int cores = usable_cores();
    if (options.threads == 0) options.threads = cores;
    // Against the clock, threads that wait for a core only thin out each other's effort.
    if (options.time_limit && !options.iterations) options.threads = std::min(options.threads, cores);
    // The last sharing of routes and the check come after the search, and grow with the orders.
    const double closing = 0.004 + 9.5e-6 * count_of(model.jobs);
    // A proof may never end, so without a limit those methods get the paper's ten minutes.
    if (options.method != Method::search && !options.time_limit) options.time_limit = 600;
    const double seconds = options.time_limit.value_or(options.iterations ? unlimited : longest_default_run);
    Deadline deadline(options, std::max(0.0, seconds - closing));
    Plan plan = options.method == Method::search ? by_search(model, options, unbalanced, deadline)
                                                 : solve_with_proof(model, options, deadline);
    if (options.initial) note_changes(*options.initial, plan);
    return plan;
}

Plan solve(const Problem& problem, const SolveOptions& options) {
    validate(options);
    Plan plan = is_live(problem, options) ? replan_live(problem, options) : run_method(Model(problem), options);
    // A run that was cut short has not looked far enough to say what balance costs.
    if (options.interrupt != nullptr && *options.interrupt && limits_any_spread(problem.rules)) {
        plan.unbalanced_total.reset();
        plan.unbalanced_cost.reset();
    }
    if (const std::string text = gave_way_text(problem, plan); !text.empty()) {
        if (options.on_diagnostic) {
            options.on_diagnostic({Severity::warning, codes::limit_gave_way, text, "", 0, "", "--max-price"});
        } else if (options.on_log) {
            options.on_log(text);
        }
    }
    return with_faulty_rows(problem, std::move(plan));
}

}  // namespace evenroute
