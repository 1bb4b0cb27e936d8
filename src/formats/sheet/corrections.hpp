#pragma once

#include "formats/sheet/sheet.hpp"

namespace evenroute {

/// What a dispatcher has changed on the desk, in place of changing the files. Rows are as the user sees them.
struct Corrections {
    struct Cell {
        int row;
        int column;
        std::string text;
    };
    struct Table {
        std::vector<Cell> cells;
        std::vector<int> rows_left_out;
        std::vector<int> unused_columns;
    };

    std::map<std::string, Table> tables;  ///< by their source
    std::map<std::string, Point> pins;    ///< by the key of their place
};

namespace read {

std::shared_ptr<const Corrections> read_corrections(const std::filesystem::path& file);
/// With the corrections in the options, if they have any.
Book corrected(Book book, const ReadOptions& options);

}  // namespace read
}  // namespace evenroute
