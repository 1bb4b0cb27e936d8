#pragma once

#include <memory>
#include <string>

namespace evenroute::travel {

struct Response {
    long status = 0;  ///< 0 if no answer came; the body then says why
    std::string body;
};

/// GET over HTTP or HTTPS, on one connection that is kept open. Redirects are not followed.
class HttpClient {
public:
    explicit HttpClient(double timeout_seconds);
    Response get(const std::string& url);

private:
    std::unique_ptr<void, void (*)(void*)> handle_;
};

}  // namespace evenroute::travel
