#pragma once

#include <span>

#include "exact/subsets.hpp"

namespace evenroute::exact {

/// The ways to split one day's stops into routes, cheapest first.
class Partitions {
public:
    struct Piece {
        Subset stops;
        double workload;
    };
    struct Entry {
        double total;
        std::uint32_t first;
        std::uint32_t count;
    };

    Partitions(const Subsets& subsets, int most_routes, const MustStop& must_stop)
        : subsets_(subsets), most_routes_(most_routes), must_stop_(must_stop) {}

    /// `unlimited` if the day can't be served.
    double cheapest();
    /// Lists all those below a total.
    void list(double most_total);
    /// The heaviest route comes first.
    [[nodiscard]] std::span<const Piece> pieces(const Entry& entry) const {
        return {pieces_.data() + entry.first, entry.count};
    }

    std::vector<Entry> entries;

private:
    void split(Subset left, double total);

    const Subsets& subsets_;
    int most_routes_;
    const MustStop& must_stop_;
    std::vector<Piece> pieces_;
    std::vector<Piece> chosen_;
    double most_total_ = 0;
    bool tightening_ = false;
    long steps_ = 0;
};

}  // namespace evenroute::exact
