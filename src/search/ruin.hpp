#pragma once

#include "model/random.hpp"
#include "search/routes.hpp"

namespace evenroute::search {

/// Takes visits out of the routes, and makes the few moves that taking out and putting back would rarely find.
class Ruin {
public:
    Ruin(Routes& routes, Random& random) : routes_(routes), instance_(routes.instance), random_(random) {}

    void reset();

    /// Removes strings of stops from the routes nearest the seed: about `mean` stops in all
    /// (Christiaens and Vanden Berghe, 2020). The routes are left to be settled.
    void remove_strings(int seed, double mean);
    void take_out(int visit) {
        routes_.remove(visit);
        removed.push_back(visit);
    }

    /// Of a route that has stops.
    int any_stop_of(int route);

    // Each of these returns whether it could be made.
    bool exchange_tails(int seed);
    bool exchange_routes(int seed);
    bool reverse_route(int seed);

    std::vector<int> removed;

private:
    void remove_string(int through, int length);
    void swap_contents(int first, int second);
    [[nodiscard]] bool may_serve_all(const std::vector<int>& visits, int route) const;

    Routes& routes_;
    const Instance& instance_;
    Random& random_;
    double longest_string_ = 1;
    std::vector<int> ruined_;
    std::vector<int> first_;
    std::vector<int> second_;
    std::vector<int> third_;
};

}  // namespace evenroute::search
