#pragma once

#include <stdexcept>

namespace evenroute {

/// The base of everything the library throws. Thrown as itself, it means a fault in evenroute.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Bad input or usage, or an output that can't be written. The message names the place and the cause.
class InputError : public Error {
public:
    using Error::Error;
};

/// The routing server failed.
class RoutingError : public Error {
public:
    using Error::Error;
};

}  // namespace evenroute
