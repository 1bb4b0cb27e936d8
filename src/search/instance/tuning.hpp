#pragma once

namespace evenroute::search {

class Instance;

/// The settings of the search that depend on the kind of problem. A change to any needs a benchmark.
struct Tuning {
    double hot = 1.6;  ///< temperatures, in typical legs
    double cold = 0.06;
    double quench_share = 0;  ///< of a long run, at its end, in which it cools further still
    double longest_string = 10;
    bool ruins_grow = false;                 ///< with the routes' length
    double split_chance = 0.5;               ///< that a string spares a run of stops in its middle
    double two_places_chance = 0.6;          ///< that a route is ruined in a second place too
    double stretch_chance = 0;               ///< that a reconnection carries a stretch, and not a whole tail
    double overloaded_while_forming = 0.25;  ///< the share of the routes that may be, at first
    double late_while_forming = 0;
    double on_time_share = 0.5;  ///< of the iterations, which the price of lateness aims at
    double least_late_weight = 0.1;
    double unlike_heat = 1;      ///< the factor where vehicles differ, as routes must then find their vehicles too
    double long_route_heat = 1;  ///< the most that it grows with the routes' length, as they set sooner
    double founders_effort = 1;
    double ruin_size = 1;
    double squeeze_heat = 1;       ///< while a route is given up, in multiples of `cold`
    bool breaks_rules = true;      ///< on the way, at a price
    bool founders_race = false;    ///< where they are few, in place of being crossed
    int largest_whole_day = 1600;  ///< a larger one is cut into pieces
    double effort_a_round = 100;   ///< iterations for each visit, before it is cut afresh
};

Tuning tuning_for(const Instance& instance);

}  // namespace evenroute::search
