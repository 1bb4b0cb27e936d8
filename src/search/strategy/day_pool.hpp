#pragma once

#include "base/random.hpp"
#include "search/instance/instance.hpp"
#include "search/instance/solution.hpp"

namespace evenroute::search {

/// The days of many plans, from which new plans are put together. Each job must have one day.
class DayPool {
public:
    explicit DayPool(const Instance& instance) : instance_(instance), days_(instance.model.days()) {}

    void add(const Solution& plan);
    /// One version of each day, so that together they are cheap and nearly even. A minute outside the band costs
    /// `balance_weight`. Only those who work on a day have a tour for it. The pool must not be empty.
    /// A crew that was tried just once counts as cheaper by the share `optimism` of its hours, and others by less.
    [[nodiscard]] Solution combine(double balance_weight, double optimism, Random& random) const;

private:
    struct Version {
        std::vector<Tour> tours;
        std::vector<double> hours;  ///< of each tour
        std::vector<int> missing;
        double cost = 0;
        std::vector<int> crew;  ///< the kinds of its vehicles, sorted
        double hope = 0;        ///< its hours, over the number of the day's versions with that crew
    };
    /// A version of a day, and who drives each of its tours.
    struct Choice {
        const Version* version = nullptr;
        std::vector<int> drivers;
    };

    static void weigh_hopes(std::vector<Version>& versions);
    [[nodiscard]] static Choice as_driven(const Version& version);
    void exchange_alike_drivers(Choice& choice, int day, Random& random) const;
    [[nodiscard]] double price(const std::vector<Choice>& choices, double balance_weight, double optimism) const;

    const Instance& instance_;
    std::vector<std::vector<Version>> days_;
};

}  // namespace evenroute::search
