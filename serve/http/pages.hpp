#pragma once

#include <string_view>

/// What cmake/Web.cmake builds from web/.
namespace evenroute::serve {

extern const std::string_view desk_html;
extern const std::string_view phone_html;
extern const std::string_view phone_worker_js;

}  // namespace evenroute::serve
