#include "search/strategy/balancing.hpp"

#include "search/instance/editing.hpp"
#include "search/operators/crossover.hpp"
#include "search/strategy/elite.hpp"
#include "search/strategy/teams.hpp"
#include "search/strategy/territories.hpp"

namespace evenroute::search {
namespace {

// As parts of the temperature at which routes form freely.
constexpr double usual_founding_heat = 0.4;
constexpr double founding_heat_for_ties = 2.4;
constexpr double repair_heat = 0.11;
/// Iterations for each visit.
constexpr double effort_for_a_race = 400;

class Balancing {
public:
    Balancing(Runner& runner, const Solution& unbalanced)
        : runner_(runner),
          instance_(runner.instance),
          random_(runner.random),
          unbalanced_(unbalanced),
          visits_(std::max(1, unbalanced.visit_count())) {}

    Solution run(const std::vector<Solution>& starts) {
        for (const Solution& start : starts) {
            if (&start != &starts.front()) elite_.add(start);
        }
        const double from = runner_.spent();
        const double each_visit = runner_.iterations_in(1 - from) / visits_;
        const bool by_territory = instance_.traits.ties_most_visits;
        most_members_ = static_cast<int>(std::clamp(each_visit / (by_territory ? 1000 : 2000), 1.0, 12.0));
        // A customer's visits move together there, so that a move costs as much as all of them.
        const double visits_each = 1.0 * instance_.stops / std::max(1, count_of(instance_.model.customers));
        heat_ = runner_.hot() * (by_territory ? 0.6 * visits_each : 1) *
                std::min(1.0, std::sqrt(each_visit / (instance_.keeps_drivers() ? 300 : 5000)));
        cold_ = runner_.cold() * (forms_territories() ? std::min(1 + each_visit / 300, 2 * visits_each) : 1);
        founding_heat_ = usual_founding_heat * heat_;
        // Even loose ties make moves coarser, and only great heat lets the drivers find areas of their own.
        if (instance_.keeps_drivers() && !by_territory) {
            cold_ *= 2;
            if (strides_until(1) > 32)
                founding_heat_ = runner_.hot() * founding_heat_for_ties * std::min(1.0, each_visit / 10);
        }
        thin_out(0);
        // With no time for a race, the team that came closest by sharing alone is the best guess.
        const bool hurried =
            each_visit < effort_for_a_race && starts.size() > 2 && !instance_.routes_keep_their_drivers();
        if (!hurried) race_teams(from + (by_territory ? 0.2 : 0.15) * (1 - from));
        // With breaks, each run ends in a dear look for detours, so a single one is best.
        const double founding_share = by_territory ? 0.7 : !hurried ? 0.45 : instance_.has_breaks ? 0.99 : 0.6;
        found_members(hurried               ? std::vector{starts.back()}
                      : forms_territories() ? territory_finalists()
                                            : finalists(),
                      from + founding_share * (1 - from));
        const double bred_from = runner_.spent();
        thin_out(0);
        const auto take_in = [&](Trial& trial) {
            absorb(trial);
            thin_out((runner_.spent() - bred_from) / (1 - bred_from));
        };
        int turn = 0;
        runner_.stream(
            1, [&] { return child_of(elite_.members[turn++ % elite_.size()]); }, take_in);
        return elite_.best();
    }

private:
    [[nodiscard]] bool forms_territories() const { return instance_.traits.ties_most_visits && visits_ > 100; }

    [[nodiscard]] bool may_start_afresh() const {
        return forms_territories() && instance_.driver_limit <= 1 && instance_.change_cost == 0;
    }

    [[nodiscard]] Trial trial_for(Solution solution, double heat, int parent) {
        Run run{.hot = std::max(heat, cold_), .cold = cold_, .team = counted_team(instance_, solution)};
        run.soft = elite_.best().missing.empty() || random_.chance(0.1);
        // Where the limit can't be met, evenness outranks any cost.
        if (!elite_.best().score.valid() && random_.chance(0.3)) run.most_balance_weight = 2000;
        if (run.most_balance_weight > 100) run.soft = false;
        if (forms_territories()) {
            run.soft =
                solution.missing.size() > elite_.best().missing.size() || elite_.best().missing.empty() || run.soft;
            run.most_balance_weight = 10;
            run.territories = true;
        }
        run.on_best = [this](const Score& score) { runner_.report(score); };
        return {std::move(solution), std::move(run), 0, parent};
    }

    void run_evenly(std::vector<Trial>& trials, double until) {
        if (!runner_.has_left(until)) return;
        for (Trial& trial : trials) trial.run.effort = runner_.effort(until - runner_.spent(), 1.0 / count_of(trials));
        runner_.run(trials);
        for (Trial& trial : trials) absorb(trial);
    }

    [[nodiscard]] int required_drivers() const {
        return std::max(1, static_cast<int>(std::ranges::count(instance_.vehicles, false, &Vehicle::optional)));
    }

    void race_teams(double until) {
        const int smallest = smallest_team(instance_, unbalanced_);
        std::vector<int> sizes;
        fewest_ = std::max(required_drivers(), instance_.keeps_drivers() ? fewest_drivers(instance_, unbalanced_) : 1);
        // Unbalanced territories leave some drivers with scraps, so fewer will mostly do.
        for (const int change : instance_.keeps_drivers() ? std::array{0, -1, -2, 1} : std::array{0, -1, 1, 2}) {
            const int size = smallest + change * (1 + smallest / 50);
            if (size >= fewest_ && size <= instance_.drivers()) sizes.push_back(size);
        }
        if (sizes.size() < 2) return;
        std::vector<Trial> trials;
        while (trials.size() < sizes.size() || count_of(trials) % runner_.threads != 0) {
            const int size = sizes[trials.size() % sizes.size()];
            Solution start = for_team_of(instance_, unbalanced_, size);
            if (may_start_afresh()) start = in_sectors(instance_, unbalanced_, team_of(start), random_);
            trials.push_back(trial_for(std::move(start), founding_heat_, none));
        }
        run_evenly(trials, until);
    }

    /// A short race can misjudge a team for which the limit is hard to meet, so a close second goes on too.
    [[nodiscard]] std::vector<Solution> finalists() const {
        const Solution& best = elite_.best();
        const auto is_rival = [&](const Solution& other) {
            const bool could_win = other.score.cost < best.score.cost + 0.005 * std::abs(best.score.cost) &&
                                   other.score.missing == best.score.missing;
            return could_win && other.score.spread_excess < 2 * instance_.spacing && team_of(other) != team_of(best);
        };
        const auto rival = std::ranges::find_if(elite_.members, is_rival, &Elite::Member::solution);
        return rival == elite_.members.end() ? std::vector{best} : std::vector{best, rival->solution};
    }

    [[nodiscard]] std::vector<Solution> territory_finalists() {
        // A longer run mends a small excess, at about the cost of that much more work for some of the drivers.
        const auto promise = [&](const Elite::Member& member) {
            const Score& score = member.solution.score;
            return std::pair{score.missing, score.cost + score.gap_excess +
                                                0.3 * score.spread_excess * count_of(team_of(member.solution))};
        };
        const Solution& best = std::ranges::min_element(elite_.members, {}, promise)->solution;
        // A tight team needs longer than a race to show what it can do, so one fewer goes on unless it was dearer
        // anyway.
        const int fewer = count_of(team_of(best)) - 1;
        const auto speaks_against = [&](const Elite::Member& member) {
            return count_of(team_of(member.solution)) == fewer &&
                   member.solution.score.cost > best.score.cost + 0.01 * std::abs(best.score.cost);
        };
        if (fewer < fewest_ || most_members_ < 2 || std::ranges::any_of(elite_.members, speaks_against)) return {best};
        return {best, in_sectors(instance_, best, team_of(for_team_of(instance_, best, fewer)), random_)};
    }

    /// Stops that are tied to drivers have few places, and a band that binds leaves fewer. But a run that is uneven for
    /// long needs time for the weight to rise at its end, and a plan to fall back on.
    [[nodiscard]] bool may_even_gradually(double until) const {
        return instance_.keeps_drivers() && elite_.best().score.valid() && strides_until(until) > 80;
    }

    /// On each thread.
    [[nodiscard]] double strides_until(double until) const {
        return runner_.iterations_in(until - runner_.spent()) / runner_.threads / stride;
    }

    void found_members(const std::vector<Solution>& seeds, double until) {
        thin_out(0);
        std::vector<Trial> trials;
        while (count_of(trials) < most_members_ || count_of(trials) % runner_.threads != 0) {
            const Solution& seed = seeds[trials.size() % seeds.size()];
            const bool afresh = trials.size() / seeds.size() % 2 == 1 && !instance_.tied_to_drivers();
            const bool by_sectors = !trials.empty() && may_start_afresh();
            trials.push_back(trial_for(by_sectors ? in_sectors(instance_, seed, team_of(seed), random_)
                                       : afresh   ? with_team(instance_, unbalanced_, team_of(seed))
                                                  : seed,
                                       founding_heat_, none));
            trials.back().run.evens_gradually = may_even_gradually(until);
        }
        run_evenly(trials, until);
    }

    /// One optional driver more or fewer, or one in another's place.
    [[nodiscard]] std::vector<int> other_team(std::vector<int> team) {
        const int action = random_.below(3);
        const int leaver = team.empty() ? 0 : random_.pick(team);
        std::vector<int> idle;
        for (int driver = 0; driver < instance_.drivers(); ++driver) {
            if (!contains(team, driver)) idle.push_back(driver);
        }
        if (action != 0 && !idle.empty()) team.push_back(random_.pick(idle));
        if (action != 1 && team.size() > 1 && instance_.vehicles[leaver].optional) std::erase(team, leaver);
        std::ranges::sort(team);
        return random_.chance(0.3) ? other_team(team) : team;
    }

    void focus_on_day(Trial& trial, int day) const {
        for (int visit = instance_.day_begin[day]; visit < instance_.day_begin[day + 1]; ++visit)
            trial.run.focus.push_back(visit);
    }

    Trial child_of(const Elite::Member& head) {
        const Solution& member = head.solution;
        const int parent = head.line;
        const int day = instance_.visits[random_.below(instance_.stops)].day;
        const Solution& donor = random_.chance(0.25) ? unbalanced_ : random_.pick(elite_.members).solution;
        const bool tiny = visits_ <= 100;
        const double draw = random_.unit();
        const bool may_mix = !instance_.days_are_linked() && &donor != &member;
        if (may_mix && draw < 0.3) {
            Trial trial = trial_for(with_day_of(instance_, member, donor, day), repair_heat * heat_, parent);
            trial.run.effort.iterations = 500 + 10 * visits_;
            if (!tiny) trial.run.cutoff = member.score.cost_to_beat();
            return trial;
        }
        if (!tiny && draw < (instance_.keeps_drivers() ? 0.9 : 0.7)) {
            Offspring child = instance_.keeps_drivers()
                                  ? cross_territories(instance_, member, donor, random_)
                                  : cross(instance_, member, donor, random_, instance_.days_are_linked() ? none : day);
            if (!child.seams.empty()) {
                Trial trial = trial_for(std::move(child.solution), repair_heat * heat_, parent);
                trial.run.effort.iterations = 500 + (instance_.keeps_drivers() ? 30 : 60) * count_of(child.seams);
                trial.run.focus = child.seams;
                if (!forms_territories()) trial.run.cutoff = member.score.cost_to_beat();
                // Evening out what the new routes upset may take changes anywhere.
                for (std::size_t i = 0; i < child.seams.size() / 3; ++i)
                    trial.run.focus.push_back(random_.below(instance_.stops));
                return trial;
            }
        }
        // New territories take long to form, so there another team is the last resort.
        const bool is_stuck =
            forms_territories() ? !elite_.best().score.valid() && runner_.spent() > 0.9 : !member.score.valid();
        const bool new_team = required_drivers() < instance_.drivers() && random_.chance(tiny || is_stuck      ? 0.3
                                                                                         : forms_territories() ? 0
                                                                                                               : 0.03);
        const double heat = heat_ * (tiny ? 2 : instance_.keeps_drivers() ? 0.15 : 0.55) * (0.1 + random_.unit());
        Trial trial =
            trial_for(new_team ? with_team(instance_, member, other_team(counted_team(instance_, member))) : member,
                      heat, parent);
        if (!new_team && !tiny && !instance_.days_are_linked() && member.score.valid()) focus_on_day(trial, day);
        trial.run.effort.iterations = 100 + (instance_.keeps_drivers() && !tiny ? 30 : 100) *
                                                (trial.run.focus.empty() ? visits_ : count_of(trial.run.focus));
        if (member.score.spread_excess > 0 && !forms_territories() && random_.chance(0.5)) {
            // A penalty at its highest freezes the search. Heat in proportion lets it explore for evenness alone.
            trial.run.soft = false;
            trial.run.most_balance_weight = trial.solution.penalties.balance = 20;
            trial.run.hot *= 1 + 10 * random_.unit();
            trial.run.cold *= 3;
        }
        if (member.score.spread_excess > 0 && forms_territories() && instance_.has_links) {
            // An iteration is dear there, and one long run would reach for the limit only as the time ran out.
            trial.run.effort.iterations = 100 + 0.5 * visits_;
            trial.run.territories = false;
            trial.solution.penalties.balance = trial.run.most_balance_weight;
        }
        trial.run.make_room = !member.missing.empty() && random_.chance(0.2);
        if (tiny) trial.parent = none;
        return trial;
    }

    void absorb(Trial& trial) { elite_.offer(std::move(trial.solution), trial.parent); }

    void thin_out(double progress) {
        elite_.thin_out(most_members_, 1, progress);
        runner_.report(elite_.best().score);
    }

    Runner& runner_;
    const Instance& instance_;
    Random& random_;
    const Solution& unbalanced_;
    int visits_;
    int most_members_ = 1;
    int fewest_ = 1;  ///< drivers who could do the work
    double heat_ = 0;
    double founding_heat_ = 0;
    double cold_ = 0;
    Elite elite_;
};

}  // namespace

Solution balance_days(Runner& runner, const std::vector<Solution>& starts) {
    return Balancing(runner, starts.front()).run(starts);
}

}  // namespace evenroute::search
