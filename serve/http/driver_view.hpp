#pragma once

#include "serve/jobs/basics.hpp"

/// What a driver's link shows. Each key is picked by name, so that nothing of costs or colleagues comes along.
namespace evenroute::serve {

/// The driver's part of a board. `orders` has the ids of all that the link has ever shown, as `earlier` had them too.
Json driver_view(const Json& board, const std::string& driver, const Json& earlier);

/// The driver's own hours, beside the mean of the team for the same share of full time.
Json own_hours(const Json& hours, const std::string& driver);

Json picked(const Json& object, std::initializer_list<const char*> keys);

}  // namespace evenroute::serve
