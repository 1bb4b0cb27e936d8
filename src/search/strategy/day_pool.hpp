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
    [[nodiscard]] Solution combine(double balance_weight, Random& random) const;

private:
    struct Version {
        std::vector<Tour> tours;
        std::vector<double> hours;  ///< of each tour
        std::vector<int> missing;
        double cost = 0;
    };
    /// A version of a day, and who drives each of its tours.
    struct Choice {
        const Version* version = nullptr;
        std::vector<int> drivers;
    };

    [[nodiscard]] static Choice as_driven(const Version& version);
    void exchange_alike_drivers(Choice& choice, int day, Random& random) const;
    [[nodiscard]] double price(const std::vector<Choice>& choices, double balance_weight) const;

    const Instance& instance_;
    std::vector<std::vector<Version>> days_;
};

}  // namespace evenroute::search
