#include "evenroute/check.hpp"
#include "live/situation.hpp"

namespace evenroute {

Plan check(const Problem& problem, const Plan& plan) { return check(problem, plan, {}); }

Plan check(const Problem& problem, const Plan& plan, const std::vector<Actual>& actuals,
           const std::optional<std::string>& now) {
    if (!plan.now && actuals.empty() && !now) return with_faulty_rows(problem, judge(Model(problem), plan));
    const live::Situation situation(problem, plan, actuals, now);
    return with_faulty_rows(problem, situation.judged(situation.open));
}

}  // namespace evenroute
