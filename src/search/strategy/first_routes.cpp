#include "search/strategy/first_routes.hpp"

#include "base/parallel.hpp"
#include "check/judge.hpp"
#include "search/instance/editing.hpp"
#include "search/operators/savings.hpp"
#include "search/period/rest.hpp"
#include "search/strategy/teams.hpp"

namespace evenroute::search {
namespace {

class Construction {
public:
    Construction(Runner& runner, const SolveOptions& options, const Plan* unbalanced)
        : runner_(runner),
          instance_(runner.instance),
          model_(instance_.model),
          options_(options),
          unbalanced_(unbalanced) {}

    /// An open fleet grows until it has drivers to spare.
    FirstRoutes run() {
        const std::vector<std::string> names = known_names();
        const Plan* initial = options_.initial ? &*options_.initial : nullptr;
        const Plan* first = unbalanced_ != nullptr ? unbalanced_ : initial;
        int banned = 0;
        for (const Access& access : model_.accesses) banned = std::max(banned, count_of(access.banned));
        const int reserved = count_of(names) + banned;
        const int most = std::min(limits::drivers, instance_.model.series + reserved + 2);
        for (int size = std::min(most, reserved + 4 + instance_.stops / model_.days() / 8);;) {
            instance_.set_fleet(model_.fleet(names, size), options_.change_cost);
            std::vector<Trial> trials;
            for (Solution& part : independent_parts(
                     instance_, first != nullptr ? adopt(instance_, *first) : blank_solution(instance_))) {
                trials.push_back({std::move(part)});
            }
            if (first == nullptr)
                in_parallel(count_of(trials), runner_.threads,
                            [&](int day, int /*worker*/) { fill_by_savings(instance_, trials[day].solution); });
            runner_.run(trials);
            std::vector<Solution> parts;
            parts.reserve(trials.size());
            for (Trial& trial : trials) parts.push_back(std::move(trial.solution));
            const auto has_enough = [&] {
                return !model_.open_fleet() || size >= std::min(most, drivers_wanted(parts));
            };
            if (has_enough()) {
                join_days(parts = with_room_made(std::move(parts)));
                if (has_enough()) return {std::move(parts), std::move(whole_)};
            }
            size = std::min(most, 2 * size);
            instance_.days_clash = false;
        }
    }

private:
    [[nodiscard]] std::vector<std::string> known_names() const {
        std::vector<std::string> names = drivers_at_work(instance_.frozen_plan);
        for (const Plan* plan : {options_.initial ? &*options_.initial : nullptr, unbalanced_}) {
            if (plan != nullptr) std::ranges::copy(drivers_at_work(*plan), std::back_inserter(names));
        }
        if (!model_.open_fleet()) return names;
        for (const Access& access : model_.accesses)
            names.insert(names.end(), access.listed.begin(), access.listed.end());
        sort_unique(names);
        return names;
    }

    /// Days that get in each other's way become one part, unless exchanges between drivers settle it.
    void join_days(std::vector<Solution>& parts) {
        constexpr int few_stops = 200;
        const Solution apart = joined(parts);
        whole_ = driven_in_turn(runner_, apart);
        if (parts.size() < 2) return;
        // A day by itself can't tell which of unlike drivers are paid for on other days anyway.
        const bool picks_team = !instance_.alike && std::ranges::any_of(instance_.vehicles, [](const Vehicle& vehicle) {
            return vehicle.hiring_cost > 0;
        });
        if (!picks_team && !(apart.score < whole_.score) &&
            !(instance_.stops <= few_stops && may_clash(instance_, apart)))
            return;
        instance_.days_clash = true;
        parts = with_room_made({whole_});
        whole_ = parts.front();
    }

    static Solution joined(const std::vector<Solution>& parts) {
        Solution whole;
        for (const Solution& part : parts) whole.append(part);
        return whole;
    }

    [[nodiscard]] int drivers_wanted(const std::vector<Solution>& parts) const {
        std::vector<int> routes_a_day(model_.days());
        for (const Solution& part : parts) {
            for (const Tour& tour : part.tours) routes_a_day[tour.day] += static_cast<int>(!tour.visits.empty());
        }
        const int quarters = instance_.days_clash ? 8 : instance_.driver_limit > 0 ? 5 : 4;
        const int for_hours = instance_.driver_totals ? smallest_team(instance_, joined(parts)) : 0;
        return std::max(std::ranges::max(routes_a_day) * quarters / 4, for_hours) + 3;
    }

    std::vector<Solution> with_room_made(std::vector<Solution> parts) {
        for (Solution& part : parts) {
            if (part.missing.empty() || runner_.deadline.passed()) continue;
            Solution roomier = runner_.run(part, {.make_room = true});
            if (roomier.score.missing < part.score.missing) part = std::move(roomier);
        }
        return parts;
    }

    Runner& runner_;
    Instance& instance_;
    const Model& model_;
    const SolveOptions& options_;
    const Plan* unbalanced_;
    Solution whole_;
};

}  // namespace

FirstRoutes first_routes(Runner& runner, const SolveOptions& options, const Plan* unbalanced) {
    return Construction(runner, options, unbalanced).run();
}

Solution driven_in_turn(Runner& runner, Solution days) {
    const Instance& instance = runner.instance;
    const bool differs = !instance.days_are_linked() && (instance.driver_totals || has_clash(instance, days));
    return differs ? runner.run(std::move(days), {}) : days;
}

}  // namespace evenroute::search
