// Anneals one day for a while with one of the inner loop's speed-ups off, and prints iterations and cost.
#include <hwy/targets.h>

#include <iostream>

#include "evenroute/read.hpp"
#include "search/editing.hpp"
#include "search/savings.hpp"
#include "search/workshop.hpp"

namespace evenroute::search {
namespace {

void measure(const std::string& file, const std::string& without, double seconds) {
    if (without == "vectors") hwy::DisableTargets(~(HWY_SCALAR | HWY_EMU128));
    Speedups speedups{.curve_order = without != "curve"};
    if (without == "neighbours") speedups.few_routes = limits::drivers;

    const Problem problem = read_problem(file);
    const Model model(problem);
    const Plan nothing_frozen;
    Instance instance(model, nothing_frozen, 0, 1, speedups);
    instance.set_fleet(model.fleet({}, count_of(instance.visits) / 8), nullptr, 0);
    Solution day = independent_parts(instance, blank_solution(instance)).front();
    fill_by_savings(instance, day);

    const SolveOptions options;
    Deadline deadline(options, seconds);
    Workshop workshop(instance, deadline, options, 1);
    workshop.take_scale_from(day);
    day = workshop.run(day, {.effort = workshop.effort(1, 1), .hot = workshop.hot(), .cold = workshop.cold()});
    std::cout << workshop.iterations() << ' ' << std::fixed << day.score.cost << '\n';
}

}  // namespace
}  // namespace evenroute::search

int main(int count, char** words) try {
    if (count != 4) throw std::invalid_argument("usage: speedups FILE nothing|vectors|curve|neighbours SECONDS");
    evenroute::search::measure(words[1], words[2], std::stod(words[3]));
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
