#pragma once

#include "arguments.hpp"
#include "console.hpp"

namespace evenroute::cli {

/// The warm process behind the desk. It keeps one job's problem in memory, and answers the server's requests, which are
/// a JSON object on each line of standard input, with files in `out`. It ends when its input does, or after a long
/// silence. serve/jobs/editors.cpp is the other side.
ExitCode converse(Problem problem, const Arguments& arguments, Console& console);

}  // namespace evenroute::cli
