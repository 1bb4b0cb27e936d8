#pragma once

#include <string>
#include <vector>

#include "model/basics.hpp"
#include "model/limits.hpp"
#include "model/wording.hpp"

namespace evenroute::read {

/// Gathers what is wrong with the tables, so that a user can mend it all in one go.
class Faults {
public:
    void add(std::string fault) {
        if (count_++ < limits::faults_shown) first_.push_back(std::move(fault));
    }

    void raise() const {
        if (count_ == 0) return;
        if (count_ == 1) throw InputError(first_.front());
        const long hidden = count_ - count_of(first_);
        refuse("{}:\n  {}{}", counted(count_, "fault"), fmt::join(first_, "\n  "),
               hidden > 0 ? fmt::format("\n  and {} more", hidden) : "");
    }

private:
    std::vector<std::string> first_;
    long count_ = 0;
};

}  // namespace evenroute::read
