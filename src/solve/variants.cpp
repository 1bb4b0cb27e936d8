#include "solve/variants.hpp"

#include "base/deadline.hpp"
#include "check/judge.hpp"
#include "solve/live_replan.hpp"
#include "solve/replan.hpp"
#include "solve/run.hpp"

namespace evenroute {
namespace {

void take_if_better(SweepPoint& point, const Plan& other, const SolveOptions& options) {
    const Model model(*point.problem);
    Plan candidate =
        judge(model, other, {.from_method = true, .frozen_days = frozen_start(model, options).frozen_days});
    const bool is_comparable = candidate.violations.empty() &&
                               (candidate.valid() || candidate.unassigned.size() <= point.plan.unassigned.size());
    if (!is_comparable || !is_better(candidate, point.plan)) return;
    candidate.lower_bound = point.plan.lower_bound;
    if (options.initial) note_changes(*options.initial, candidate);
    point.plan = std::move(candidate);
}

}  // namespace

Sweep sweep_variants(std::vector<SweepPoint> points, const SolveOptions& given) {
    Deadline clock(given, given.time_limit.value_or(unlimited));
    const int count = count_of(points);
    for (int done = 0; done < count; ++done) {
        const Problem& problem = *points[done].problem;
        if (is_live(problem, given)) refuse("a sweep plans whole periods, and takes no --now or --keep-times");
        SolveOptions options = given;
        if (options.time_limit) options.time_limit = clock.left() / (count - done);
        if (given.on_progress) {
            options.on_progress = [&](Progress progress) {
                progress.seconds = clock.elapsed();
                progress.fraction = (done + progress.fraction) / count;
                given.on_progress(progress);
            };
        }
        if (done > 0 && !given.initial && given.method == Method::search) options.initial = points[done - 1].plan;
        Plan& plan = points[done].plan = run_method(Model(problem), options);
        if (given.initial) continue;
        plan.changes.reset();
        plan.retimed.clear();
    }
    for (SweepPoint& point : points) {
        for (const SweepPoint& other : points) {
            if (&other != &point) take_if_better(point, other.plan, given);
        }
        if (given.initial) take_if_better(point, *given.initial, given);
    }
    const auto first = std::ranges::find_if(points, [](const SweepPoint& point) { return point.plan.valid(); });
    const double base = first == points.end() ? 0 : first->plan.total_cost;
    for (SweepPoint& point : points) {
        point.max_spread = point.plan.max_spread;
        point.price_percent = point.plan.valid() && base > 0 ? 100 * (point.plan.total_cost / base - 1)
                                                             : std::numeric_limits<double>::quiet_NaN();
        point.plan = with_faulty_rows(*point.problem, std::move(point.plan));
    }
    return {std::move(points)};
}

}  // namespace evenroute
