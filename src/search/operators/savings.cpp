#include "search/operators/savings.hpp"

#include "search/route/evaluator.hpp"

namespace evenroute::search {
namespace {

struct Saving {
    double time;
    int from;
    int to;
};

/// A route without its two ends.
struct Chain {
    std::vector<int> visits;
    Tally tally;
    Timing timing;
    double idle = 0;
};

class Savings {
public:
    Savings(const Instance& instance, int driver, int day)
        : instance_(instance),
          evaluator_(instance),
          vehicle_(instance.vehicles[driver]),
          begin_(instance.day_begin[day]) {
        evaluator_.time_roughly(instance.traits.may_time_roughly);
        for (int visit = begin_; visit < instance.day_begin[day + 1]; ++visit) {
            chain_of_.push_back(visit - begin_);
            chains.push_back({.visits = {visit}, .timing = evaluator_.timing_of(visit)});
            evaluator_.count(chains.back().tally, visit, driver);
        }
        for (const Saving& saving : best_first()) join_if_it_pays(saving);
    }

    std::vector<Chain> chains;

private:
    [[nodiscard]] double from_start(int visit) const {
        return instance_.travel(vehicle_, vehicle_.start, instance_.sites[visit]);
    }
    [[nodiscard]] double to_end(int visit) const {
        return instance_.travel(vehicle_, instance_.sites[visit], vehicle_.end);
    }
    [[nodiscard]] double leg(int from, int to) const {
        return instance_.travel(vehicle_, instance_.sites[from], instance_.sites[to]);
    }

    [[nodiscard]] std::vector<Saving> best_first() const {
        std::vector<Saving> savings;
        for (int from = begin_; from < begin_ + count_of(chains); ++from) {
            for (const int to : instance_.neighbours(from).subspan(1)) {
                if (const double saved = to_end(from) + from_start(to) - leg(from, to); saved > 0)
                    savings.push_back({saved, from, to});
            }
        }
        std::ranges::stable_sort(savings, std::greater{}, &Saving::time);
        return savings;
    }

    void join_if_it_pays(const Saving& saving) {
        const int from = saving.from;
        const int to = saving.to;
        Chain& a = chains[chain_of_[from - begin_]];
        Chain& b = chains[chain_of_[to - begin_]];
        if (&a == &b) return;
        if (instance_.geography.symmetric && !instance_.traits.keeps_times && !instance_.traits.loads_follow_order) {
            if (a.visits.front() == from) std::ranges::reverse(a.visits);
            if (b.visits.back() == to) std::ranges::reverse(b.visits);
        }
        if (a.visits.back() != from || b.visits.front() != to) return;
        Tally tally = a.tally;
        tally += b.tally;
        tally.travel += leg(from, to);
        const Timing timing = evaluator_.link(a.timing, leg(from, to), b.timing);

        Figures whole{{}, tally};
        whole.travel += from_start(a.visits.front()) + to_end(b.visits.back());
        const Timing out = evaluator_.link(vehicle_.leaving, from_start(a.visits.front()), timing);
        Evaluation& evaluation = whole;
        whole.timing = evaluator_.link(out, to_end(b.visits.back()), vehicle_.returning);
        evaluation = evaluator_.judge(vehicle_.limits, whole, whole.timing);
        const auto pays = [&] { return evaluation.feasible() && evaluation.idle - a.idle - b.idle < saving.time; };
        if (!pays()) return;
        a.visits.insert(a.visits.end(), b.visits.begin(), b.visits.end());
        evaluator_.measure(whole, vehicle_, a.visits);
        if (evaluator_.order_needs_walk(whole)) evaluator_.walk(vehicle_, a.visits, whole);
        if (!pays()) return a.visits.resize(a.tally.size);
        for (const int visit : b.visits) chain_of_[visit - begin_] = chain_of_[from - begin_];
        b.visits.clear();
        a = {std::move(a.visits), tally, timing, evaluation.idle};
    }

    const Instance& instance_;
    Evaluator evaluator_;
    const Vehicle& vehicle_;
    int begin_;
    std::vector<int> chain_of_;
};

}  // namespace

bool suits_savings(const Instance& instance) {
    const Traits& traits = instance.traits;
    return !instance.days_are_linked() && !traits.visits_come_in_pairs && !traits.jobs_come_in_groups &&
           !traits.jobs_are_optional && !traits.has_trips;
}

void fill_by_savings(const Instance& instance, Solution& day) {
    if (day.tours.empty() || !suits_savings(instance)) return;
    std::ranges::stable_sort(day.tours, std::greater{},
                             [&](const Tour& tour) { return instance.vehicles[tour.driver].limits.capacity; });
    const Tour& typical = day.tours[day.tours.size() / 2];
    std::vector<Chain> chains = Savings(instance, typical.driver, typical.day).chains;
    std::erase_if(chains, [](const Chain& chain) { return chain.visits.empty(); });
    // Where some may have to be left out, insertion in order of priority chooses them.
    const auto unequal = [&](int a, int b) { return instance.missing_weight[a] != instance.missing_weight[b]; };
    if (chains.size() > day.tours.size() && std::ranges::adjacent_find(day.missing, unequal) != day.missing.end())
        return;

    std::ranges::stable_sort(chains, std::greater{}, [](const Chain& chain) { return chain.visits.size(); });
    day.missing.clear();
    for (std::size_t index = 0; index < chains.size(); ++index) {
        for (const int visit : chains[index].visits) {
            const bool taken = index < day.tours.size() && instance.may_serve(visit, day.tours[index].driver);
            if (taken) {
                day.tours[index].visits.push_back(visit);
            } else {
                day.missing.push_back(instance.visits[visit].job);
            }
        }
    }
}

}  // namespace evenroute::search
