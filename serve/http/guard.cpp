#include "serve/http/guard.hpp"

#include "base/wording.hpp"
#include "formats/input/source.hpp"
#include "text/text.hpp"

namespace evenroute::serve {
namespace {

/// Without the port, or the brackets of an IPv6 address.
std::string host_name(const std::string& host) {
    if (host.starts_with('[')) return lower(host.substr(1, host.find(']') - 1));
    return lower(std::ranges::count(host, ':') == 1 ? host.substr(0, host.find(':')) : host);
}

/// In a time that doesn't tell where they differ.
bool is_same_secret(std::string_view given, std::string_view secret) {
    std::size_t difference = given.size() ^ secret.size();
    for (std::size_t i = 0; i < given.size(); ++i)
        difference |= static_cast<unsigned char>(given[i] ^ secret[i % secret.size()]);
    return difference == 0;
}

}  // namespace

Guard::Guard(const Settings& settings) : hosts_{"127.0.0.1", "localhost", "::1"} {
    if (!settings.token_file.empty()) {
        token_ = trim(read::load_bytes(settings.token_file));
        if (token_.empty() || !std::ranges::all_of(token_, [](char c) { return c > ' ' && c <= '~'; }))
            refuse("{}: the token must be one word of letters, digits and signs", settings.token_file.string());
    }
    if (token_.empty() && !contains(hosts_, settings.host))
        refuse("--host {} could be reached from other machines, so it needs --token-file", settings.host);
    hosts_.push_back(host_name(settings.host));
    for (const std::string& host : settings.hosts) hosts_.push_back(host_name(host));
    for (const std::string& origin : settings.origins)
        origins_.push_back(lower(origin.substr(0, origin.find_last_not_of('/') + 1)));
    if (settings.public_url.empty()) return;
    const std::string url = lower(settings.public_url);
    const std::size_t host_starts = url.find("://") + 3;
    const std::string origin = url.substr(0, url.find('/', host_starts));
    if ((!url.starts_with("https://") && !url.starts_with("http://")) || origin.size() == host_starts ||
        url.find_first_of("?#@ ") != std::string::npos)
        refuse("--public-url: {} is not an address such as https://routes.example.com", quote(settings.public_url));
    origins_.push_back(origin);
    const std::string name = host_name(origin.substr(host_starts));
    if (token_.empty() && !contains(hosts_, name)) links_only_host_ = name;
    hosts_.push_back(name);
}

void Guard::admit(const httplib::Request& request, httplib::Response& response) const {
    const std::string host = lower(request.get_header_value("Host"));
    // Another site can point its own name here, but its pages never send this machine's address.
    if (!contains(hosts_, host_name(host)) && (host.empty() || host_name(host) != request.local_addr))
        throw Refusal(
            403,
            fmt::format("this server doesn't go by the name {}; to add it, start the server with --allow-host NAME",
                        quote(host_name(host))));
    if (!request.has_header("Origin")) return;
    const std::string origin = lower(request.get_header_value("Origin"));
    if (origin == "http://" + host || origin == "https://" + host) return;
    if (!contains(origins_, origin) && !contains(origins_, "*"))
        throw Refusal(403,
                      fmt::format("pages of {} may not call this server; to let them, start it with --allow-origin URL",
                                  quote(origin)));
    response.set_header("Access-Control-Allow-Origin", contains(origins_, origin) ? origin : "*");
    response.set_header("Access-Control-Allow-Methods", "GET, POST, PUT, DELETE");
    response.set_header("Access-Control-Allow-Headers",
                        "Accept, Authorization, Content-Type, If-Match, Origin, X-Requested-With");
    response.set_header("Access-Control-Expose-Headers", "ETag");
    response.set_header("Vary", "Origin");
}

void Guard::require_token(const httplib::Request& request) const {
    const bool is_from_outside = host_name(request.get_header_value("Host")) == links_only_host_ ||
                                 request.has_header("X-Forwarded-For") || request.has_header("Forwarded");
    if (!links_only_host_.empty() && is_from_outside)
        throw Refusal(403,
                      "this address is for drivers' links; to plan through it too, start the server with --token-file");
    const std::string given = request.get_header_value("Authorization");
    // The clients of openrouteservice send their key bare.
    if (token_.empty() || is_same_secret(lower(given).starts_with("bearer ") ? given.substr(7) : given, token_)) return;
    throw Refusal(401, "this server needs its token, as Authorization: Bearer TOKEN");
}

Turnstile::Pass::Pass(Turnstile& turnstile) : turnstile_(turnstile) {
    std::unique_lock lock(turnstile.guard_);
    if (turnstile.waiting_ >= most_waiting) throw Refusal(429, "the server is busy; try again in a moment");
    ++turnstile.waiting_;
    turnstile.freed_.wait(lock, [&] { return turnstile.free_ > 0; });
    --turnstile.waiting_;
    --turnstile.free_;
}

Turnstile::Pass::~Pass() {
    const std::lock_guard lock(turnstile_.guard_);
    ++turnstile_.free_;
    turnstile_.freed_.notify_one();
}

}  // namespace evenroute::serve
