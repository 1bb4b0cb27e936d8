#include "travel/http.hpp"

#include <curl/curl.h>

#include <cstdlib>

#include "evenroute/evenroute.hpp"
#include "model/limits.hpp"

namespace evenroute::travel {
namespace {

CURL* new_handle() {
    static const CURLcode ready = curl_global_init(CURL_GLOBAL_DEFAULT);
    CURL* handle = ready == CURLE_OK ? curl_easy_init() : nullptr;
    if (handle == nullptr) throw Error("libcurl could not start");
    return handle;
}

std::size_t append(const char* data, std::size_t size, std::size_t count, void* body) {
    auto& text = *static_cast<std::string*>(body);
    if (text.size() > limits::file_bytes) return 0;
    text.append(data, size * count);
    return size * count;
}

}  // namespace

HttpClient::HttpClient(double timeout_seconds) : handle_(new_handle(), curl_easy_cleanup) {
    CURL* curl = handle_.get();
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS, static_cast<long>(timeout_seconds * 1000) + 1);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "");
    curl_easy_setopt(curl, CURLOPT_USERAGENT, (std::string("evenroute/") + version()).c_str());
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, append);
    // As with the curl command, for a firm's server with a certificate of its own.
    if (const char* bundle = std::getenv("CURL_CA_BUNDLE"); bundle != nullptr && *bundle != 0)
        curl_easy_setopt(curl, CURLOPT_CAINFO, bundle);
}

Response HttpClient::get(const std::string& url) {
    Response response;
    curl_easy_setopt(handle_.get(), CURLOPT_URL, url.c_str());
    curl_easy_setopt(handle_.get(), CURLOPT_WRITEDATA, &response.body);
    if (const CURLcode code = curl_easy_perform(handle_.get()); code != CURLE_OK) return {0, curl_easy_strerror(code)};
    curl_easy_getinfo(handle_.get(), CURLINFO_RESPONSE_CODE, &response.status);
    return response;
}

}  // namespace evenroute::travel
