#pragma once

#include "evenroute/inspect.hpp"
#include "formats/sheet/sheet.hpp"

/// The JSON that the pages in web/ show. web/shared/types.ts describes it.
namespace evenroute::write {

/// A plan with all that its pages need of the problem, but for the streets.
std::string board_json(const Problem& problem, const Plan& plan);
/// A line in hundred-thousandths of a degree: for each point, east and north of the one before.
std::vector<long> steps_along(const std::vector<Point>& line);
/// The streets and water round the problem's places, from its map or else from the one in the options. Null with none.
std::string streets_json(const Problem& problem, const ReadOptions& options = {});
/// Adds a warning for each order that no driver could ever serve, so that this is known before the plan is made.
void warn_of_obstacles(Inspection& inspection);
/// The cells of each sheet, as it shows them.
std::string grid_json(const read::Book& book);

/// The saved report, which web/report builds, on either side of its data.
extern const std::string_view page_before_data;
extern const std::string_view page_after_data;

}  // namespace evenroute::write
