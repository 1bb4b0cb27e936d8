#pragma once

#include "read/table/header.hpp"

namespace evenroute::read {

/// The columns of a table of orders that have no fixed title.
struct OrderLayout {
    std::vector<std::pair<int, std::string>> day_columns;  ///< each with its day, where a row is a customer
    std::vector<int> load_columns;                         ///< for each dimension
};

/// Assigns those columns in the header. If there are no dimensions yet, a demand column makes one.
OrderLayout find_layout(const Sheet& sheet, const std::vector<int>& rows, Header& header,
                        std::vector<std::string>& dimensions, const ReadOptions& options);

}  // namespace evenroute::read
