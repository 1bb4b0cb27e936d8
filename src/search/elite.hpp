#pragma once

#include "search/solution.hpp"

namespace evenroute::search {

/// Lines of descent, each held by its best plan so far, the best line first.
/// A child competes only with its own line, which keeps the lines apart for longer.
class Elite {
public:
    struct Member {
        Solution solution;
        int line = 0;
        int failures = 0;  ///< children in a row that were no better
    };

    [[nodiscard]] const Solution& best() const { return members.front().solution; }
    [[nodiscard]] int size() const { return count_of(members); }
    [[nodiscard]] bool has_twin_of(const Score& score) const;

    /// Begins a new line.
    void add(Solution solution);
    /// If the line was dropped while the child was on its way, it competes with the worst.
    void offer(Solution child, int line);
    /// Drops the worst lines as `progress` goes from 0 to 1, from `most` of them down to `least`.
    void thin_out(int most, int least, double progress);

    std::vector<Member> members;

private:
    void rank();

    int lines_ = 0;
};

}  // namespace evenroute::search
