#pragma once

#include <unordered_map>

#include "exact/subsets.hpp"

namespace evenroute::exact {

struct Tour {
    double workload;
    std::vector<int> stops;
};

/// The different workloads that a subset's stops can take in one route, as their order varies.
class Tours {
public:
    Tours(const Subsets& subsets, const Rules& rules, const MustStop& must_stop)
        : subsets_(subsets), rules_(rules), must_stop_(must_stop) {}

    /// One tour for each workload, lightest first: at least all those within `slack` of the lightest.
    /// The list stays valid until the next call for the same subset.
    const std::vector<Tour>& within(Subset subset, double slack);

private:
    struct Known {
        double slack = -1;
        std::vector<Tour> tours;
    };

    void extend(Subset left, double travelled);
    [[nodiscard]] bool ends_in_detour() const;

    const Subsets& subsets_;
    const Rules& rules_;
    const MustStop& must_stop_;
    std::unordered_map<Subset, Known> known_;
    std::vector<int> path_;
    std::unordered_map<std::int64_t, Tour> found_;
    double most_travel_ = 0;
    double service_ = 0;
    long steps_ = 0;
    std::size_t stored_ = 0;
};

}  // namespace evenroute::exact
