#include "search/annealing/exact_cover.hpp"

#include <algorithm>
#include <numeric>

#include "base/basics.hpp"

namespace evenroute::search {
namespace {

class CoverSearch {
public:
    explicit CoverSearch(Cover& cover) : cover_(cover), is_covered_(cover.rows), rows_left_(cover.rows) {}

    std::vector<int> run() {
        std::vector<int> all(cover_.columns.size());
        std::iota(all.begin(), all.end(), 0);
        std::ranges::stable_sort(all, {}, [&](int column) { return cover_.columns[column].reduced_cost; });
        // A narrow gap is searched through quickly, and is the likeliest to hold the best.
        const double whole_gap = cover_.gap;
        for (double share = 1.0 / 16; share <= 1 && best_.empty(); share *= 2) {
            gap_ = share * whole_gap;
            extend(all, 0);
        }
        return best_;
    }

private:
    /// `candidates` has the cheapest first.
    void extend(const std::vector<int>& candidates, double spent) {
        if (rows_left_ == 0) {
            best_ = chosen_;
            gap_ = spent - 1e-6;
            return;
        }
        const std::vector<int> open = still_open(candidates, gap_ - spent);
        const int row = hardest_row(open, gap_ - spent);
        if (row == none) return;
        for (const int number : open) {
            const Cover::Column& column = cover_.columns[number];
            if (spent + column.reduced_cost >= gap_ || cover_.steps < 0) return;
            if (!contains(column.rows, row)) continue;
            chosen_.push_back(number);
            mark(column, 1);
            extend(open, spent + column.reduced_cost);
            mark(column, -1);
            chosen_.pop_back();
        }
    }

    std::vector<int> still_open(const std::vector<int>& candidates, double gap) {
        std::vector<int> open;
        for (const int number : candidates) {
            const Cover::Column& column = cover_.columns[number];
            if (column.reduced_cost >= gap) break;
            --cover_.steps;
            const auto is_covered = [&](int row) { return is_covered_[row] != 0; };
            if (cover_.vehicles[column.kind] > 0 && std::ranges::none_of(column.rows, is_covered))
                open.push_back(number);
        }
        return open;
    }

    /// The one with the fewest columns. There is none if the rows can't all be covered within the gap.
    int hardest_row(const std::vector<int>& open, double gap) {
        counts_.assign(cover_.rows, 0);
        least_shares_.assign(cover_.rows, unlimited);
        for (const int number : open) {
            const Cover::Column& column = cover_.columns[number];
            const double share = column.reduced_cost / count_of(column.rows);
            for (const int row : column.rows) {
                ++counts_[row];
                least_shares_[row] = std::min(least_shares_[row], share);
            }
        }
        cover_.steps -= count_of(open) + cover_.rows / 8;
        int hardest = none;
        for (int row = 0; row < cover_.rows; ++row) {
            if (is_covered_[row] != 0) continue;
            gap -= least_shares_[row];
            if (hardest == none || counts_[row] < counts_[hardest]) hardest = row;
        }
        return gap > 0 ? hardest : none;
    }

    void mark(const Cover::Column& column, int change) {
        for (const int row : column.rows) is_covered_[row] += change;
        rows_left_ -= change * count_of(column.rows);
        cover_.vehicles[column.kind] -= change;
    }

    Cover& cover_;
    std::vector<int> is_covered_;
    int rows_left_;
    double gap_ = 0;
    std::vector<int> chosen_;
    std::vector<int> best_;
    std::vector<int> counts_;
    std::vector<double> least_shares_;
};

}  // namespace

std::vector<int> cheapest_cover(Cover& cover) { return CoverSearch(cover).run(); }

}  // namespace evenroute::search
