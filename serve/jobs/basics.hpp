#pragma once

#include <map>
#include <random>

#include <fmt/chrono.h>
#include <nlohmann/json.hpp>

#include "base/basics.hpp"
#include "evenroute/evenroute.hpp"
#include "formats/json/diagnostic_json.hpp"
#include "serve/jobs/settings.hpp"

namespace evenroute::serve {

using Json = nlohmann::ordered_json;
/// Content by name.
using Files = std::map<std::string, std::string>;

/// A request that gets this status and message.
class Refusal : public Error {
public:
    Refusal(int http_status, const std::string& message, std::vector<Diagnostic> causes = {})
        : Error(message),
          status(http_status),
          faults(std::make_shared<const std::vector<Diagnostic>>(std::move(causes))) {}

    /// The server's own trouble, such as a full disk, which may pass.
    [[nodiscard]] bool may_pass() const { return status == 503; }

    int status;
    std::shared_ptr<const std::vector<Diagnostic>> faults;
};

inline std::string text_of(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }

/// For ETag and If-Match.
inline std::string tag_of(const std::string& content) {
    return fmt::format("\"{:016x}\"", std::hash<std::string>{}(content));
}

inline std::string time_stamp() { return fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr))); }

/// A file that is made from a plan starts with this line, which tells whether it is still of use.
inline std::string stamp_for(const std::string& plan) { return fmt::format("{} {}\n", version(), tag_of(plan)); }

/// Not to be guessed.
inline std::string random_id() {
    std::random_device source;
    return fmt::format("{:08x}{:08x}{:08x}", source(), source(), source());
}

inline void log_line(const std::string& line) { std::fputs((line + "\n").c_str(), stderr); }

}  // namespace evenroute::serve
