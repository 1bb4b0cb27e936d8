#include "search/operators/recreate.hpp"

// A route may pay only when it is full, so it is opened and filled in one go, with jobs that were left out for their
// prizes.
namespace evenroute::search {
namespace {

constexpr std::size_t near_the_seed = 60;
constexpr std::size_t near_each_stop = 10;
constexpr int most_taken_a_round = 4;

}  // namespace

bool Recreate::is_to_be_had(int visit) const {
    const int job = instance_.visits[visit].job;
    return routes_.nodes[visit].route == none && instance_.is_optional(job) && instance_.visits_of_job[job].size() == 1;
}

void Recreate::list_prizes_near(int visit, std::size_t count) {
    const std::span<const int> near = instance_.neighbours(visit);
    for (const int other : near.first(std::min(count, near.size()))) {
        if (is_to_be_had(other) && std::ranges::find(prizes_, other, &Prize::visit) == prizes_.end())
            prizes_.push_back({0, other});
    }
}

bool Recreate::open_route_for_prizes(int seed) {
    if (!is_to_be_had(seed)) return false;
    const int route = insertion_.any_spare(instance_.visits[seed].day);
    if (route == none || routes_.routes[route].size > 0) return false;
    insertion_.exhaustive = false;
    const InsertionPoint first = insertion_.best_in(seed, route, ceiling, 0);
    if (!first.found()) return false;
    insertion_.apply(seed, first);
    prizes_.clear();
    list_prizes_near(seed, near_the_seed);
    while (take_best_prizes(route)) continue;
    return true;
}

bool Recreate::take_best_prizes(int route) {
    for (Prize& prize : prizes_) {
        prize.price = routes_.nodes[prize.visit].route != none
                          ? 0
                          : std::min(0.0, insertion_.best_in(prize.visit, route, 0, 0).price);
    }
    std::ranges::sort(prizes_, {}, [](const Prize& prize) { return std::pair{prize.price, prize.visit}; });
    bool took_any = false;
    for (int rank = 0; rank < std::min(most_taken_a_round, count_of(prizes_)) && prizes_[rank].price < 0; ++rank) {
        const int visit = prizes_[rank].visit;
        const InsertionPoint place = insertion_.best_in(visit, route, 0, 0);
        if (!place.found()) continue;
        insertion_.apply(visit, place);
        list_prizes_near(visit, near_each_stop);
        took_any = true;
    }
    return took_any;
}

}  // namespace evenroute::search
