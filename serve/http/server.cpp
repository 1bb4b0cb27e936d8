#include <fcntl.h>
#include <malloc.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <csignal>
#include <cstring>

#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "formats/vroom/vroom.hpp"
#include "serve/http/api.hpp"
#include "serve/http/connections.hpp"
#include "serve/http/form.hpp"
#include "text/text.hpp"
#include "travel/client/http.hpp"
#include "travel/map/osm_file.hpp"

namespace evenroute::serve {
namespace {

constexpr const char* content_policy =
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; connect-src 'self'; "
    "worker-src 'self'; "
    "img-src data: https://tile.openstreetmap.org; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// Enough for all that may wait at the turnstiles and many more, within the usual limit of 1,024 open files.
constexpr int most_connections = 800;
/// An upload has this many seconds, and one more for each `slowest_upload` bytes that have come.
constexpr std::size_t patience = 120;
constexpr std::size_t slowest_upload = 1000;

/// From HTTP to the API and back.
class Front {
public:
    Front(const Settings& settings, const Guard& guard, Api& api)
        : guard_(guard), api_(api), max_body_(settings.max_body_megabytes * limits::megabyte) {}

    void attach(httplib::Server& server) {
        using Handled = httplib::Server::HandlerResponse;
        const auto with_body = [this](const httplib::Request& request, httplib::Response& response,
                                      const httplib::ContentReader& body) { answer(request, response, &body); };
        server.Post(".*", with_body).Put(".*", with_body);
        server.set_pre_routing_handler([this](const httplib::Request& request, httplib::Response& response) {
            // The library would cut answers to ranges, and compress them more slowly than a network carries them.
            const_cast<httplib::Request&>(request).ranges.clear();
            const_cast<httplib::Request&>(request).headers.erase("Accept-Encoding");
            const bool is_plain = request.path.size() < 200 && request.path.find_first_of("\r\n") == std::string::npos;
            if (is_plain && (request.method == "POST" || request.method == "PUT")) return Handled::Unhandled;
            answer(request, response, nullptr);
            return Handled::Handled;
        });
        server.set_expect_100_continue_handler([this](const httplib::Request& request, httplib::Response& response) {
            if (stated_size(request) <= max_body_) return 100;
            answer(request, response, nullptr);
            return response.status;
        });
    }

private:
    static std::size_t stated_size(const httplib::Request& request) {
        return std::strtoull(request.get_header_value("Content-Length").c_str(), nullptr, 10);
    }
    static bool has_body(const httplib::Request& request) {
        return stated_size(request) > 0 || request.has_header("Transfer-Encoding");
    }

    [[nodiscard]] Refusal too_large() const {
        return {413,
                fmt::format("the request is larger than this server's limit of {} MB", max_body_ / limits::megabyte)};
    }

    /// The library's own reading loses a value up to its last "=", as in capacity=kg=900.
    static void read_query(std::string_view target, Submission& submission) {
        const auto decoded = [](std::string_view text) { return httplib::detail::decode_url(std::string(text), true); };
        if (!contains(target, '?')) return;
        for (const std::string_view pair : split(target.substr(target.find('?') + 1), "&")) {
            if (const std::size_t equals = pair.find('='); equals != std::string_view::npos)
                submission.add_field(decoded(pair.substr(0, equals)), decoded(pair.substr(equals + 1)));
        }
    }

    /// With no submission, it only reads: a client that is cut off while it sends never sees the refusal.
    void read_body(const httplib::Request& request, const httplib::ContentReader& body, Submission* submission) const {
        const std::size_t most_skipped = std::max(4 * max_body_, 64 * limits::megabyte);
        if (!has_body(request) || stated_size(request) > most_skipped) return;
        const std::string content_type = request.get_header_value("Content-Type");
        // Or the library would read a form itself.
        const_cast<httplib::Request&>(request).headers.erase("Content-Type");
        const auto start = std::chrono::steady_clock::now();
        std::string content;
        std::size_t size = 0;
        bool is_too_slow = false;
        const bool is_whole = body([&](const char* data, std::size_t length) {
            size += length;
            if (size <= max_body_ && submission != nullptr) content.append(data, length);
            is_too_slow =
                std::chrono::steady_clock::now() - start > std::chrono::seconds(patience + size / slowest_upload);
            return size <= most_skipped && !is_too_slow;
        });
        if (submission == nullptr) return;
        if (size > max_body_) throw too_large();
        if (is_too_slow) throw Refusal(408, "the body came too slowly");
        if (!is_whole) throw Refusal(400, "the body is cut short, or is not what its headers say");
        if (!is_form(content_type)) {
            submission->add_file("problem", "") = std::move(content);
            return;
        }
        for (const FormPart& part : parts_of_form(content_type, content)) {
            const bool is_file = !part.filename.empty() || part.name == "problem" || part.name == "plan";
            if (is_file) {
                submission->add_file(part.name, part.filename) = part.content;
            } else {
                submission->add_field(part.name, std::string(part.content));
            }
        }
    }

    void answer(const httplib::Request& request, httplib::Response& response, const httplib::ContentReader* body) {
        const auto start = std::chrono::steady_clock::now();
        Exchange exchange{.response = response,
                          .if_match = request.get_header_value("If-Match"),
                          .host = request.get_header_value("Host")};
        std::string allowed;
        const Api::Route* route =
            Api::find(request.method == "HEAD" ? "GET" : request.method, request.path, exchange, allowed);
        const auto fail = [&](int status, const std::string& message, const std::vector<Diagnostic>& faults = {}) {
            if (body != nullptr) read_body(request, *body, nullptr);
            response.status = status;
            if (status == 429) response.set_header("Retry-After", "2");
            if (status == 405) response.set_header("Allow", allowed);
            if (status == 401) response.set_header("WWW-Authenticate", "Bearer");
            Json json{{"error", message}};
            for (const Diagnostic& fault : faults) json["diagnostics"].push_back(diagnostic_json(fault));
            if (route != nullptr && route->handle == &Api::vroom)
                json["code"] = static_cast<int>(status == 413  ? vroom::too_large
                                                : status < 429 ? vroom::input_error
                                                               : vroom::internal_error);
            send_json(response, json);
        };
        try {
            response.status = 200;
            guard_.admit(request, response);
            if (route == nullptr && allowed.empty())
                throw Refusal(404, "there is nothing at this path; /openapi.json lists what there is");
            if (route == nullptr && request.method != "OPTIONS") throw Refusal(405, "this path takes " + allowed);
            if (route != nullptr) {
                if (!route->is_public) guard_.require_token(request);
                if (stated_size(request) > max_body_) throw too_large();
                read_query(request.target, exchange.submission);
                if (body != nullptr) read_body(request, *std::exchange(body, nullptr), &exchange.submission);
                (api_.*route->handle)(exchange);
            }
        } catch (const Refusal& refusal) {
            fail(refusal.status, refusal.what(), *refusal.faults);
        } catch (const InputError& error) {
            fail(400, error.what());
        } catch (const std::exception& error) {
            fail(500, fmt::format("a fault in evenroute itself; please report it: {}", error.what()));
        }
        // Only the route's own words: a path, like all else in a request, is the user's text.
        log_line(fmt::format(
            "{} {} {} {} {} {} B {} ms", time_stamp(), request.remote_addr, route != nullptr ? route->method : "-",
            route != nullptr ? route->path : "-", response.status, response.body.size(),
            std::chrono::duration_cast<std::chrono::milliseconds>(std::chrono::steady_clock::now() - start).count()));
    }

    const Guard& guard_;
    Api& api_;
    std::size_t max_body_;
};

/// Locks it for as long as the process lives, and clears what a killed server left.
void open_data_dir(Settings& settings) {
    const auto variable = [](const char* name) {
        return std::filesystem::path(std::getenv(name) != nullptr ? std::getenv(name) : "");
    };
    if (settings.data_dir.empty())
        settings.data_dir =
            (variable("XDG_DATA_HOME").empty() ? variable("HOME") / ".local/share" : variable("XDG_DATA_HOME")) /
            "evenroute";
    settings.data_dir = std::filesystem::absolute(settings.data_dir);
    umask(0077);
    std::error_code ignored;
    std::filesystem::create_directories(settings.data_dir, ignored);
    const int lock = open((settings.data_dir / "lock").c_str(), O_CREAT | O_RDWR | O_CLOEXEC, 0600);
    if (lock < 0) refuse("{}: can't be written: {}", settings.data_dir.string(), std::strerror(errno));
    // A server that was just killed may take a moment to let go.
    for (int tries = 0; flock(lock, LOCK_EX | LOCK_NB) != 0;
         std::this_thread::sleep_for(std::chrono::milliseconds(50))) {
        if (++tries == 20)
            refuse("{}: another server is using this folder; give this one its own --data-dir",
                   settings.data_dir.string());
    }
    std::filesystem::remove_all(settings.data_dir / "evenroute-work", ignored);
}

/// Returns the port.
int bind_to_address(httplib::Server& server, const Settings& settings) {
    const auto listener = std::make_shared<int>(none);
    // The library's own choice would let two servers share a port.
    server.set_socket_options([listener](int socket) {
        const int yes = 1;
        setsockopt(*listener = socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    const int port = settings.port == 0                                  ? server.bind_to_any_port(settings.host)
                     : server.bind_to_port(settings.host, settings.port) ? settings.port
                                                                         : none;
    if (port < 0)
        refuse("can't listen on {}, port {}; it may be in use, so try another --port", settings.host, settings.port);
    listen(*listener, SOMAXCONN);
    return port;
}

}  // namespace

void run(Settings settings) {
    settings.public_url.erase(settings.public_url.find_last_not_of('/') + 1);
    const Guard guard(settings);
    if (!settings.public_url.empty() && settings.token_file.empty())
        log_line("warning: with no --token-file, the proxy must pass on the Host header, or let only /d/ through");
    if (!settings.osrm.empty()) travel::HttpClient({.url = settings.osrm, .timeout = 1}, "--osrm", "");
    for (const std::string& server : settings.profile_servers)
        travel::HttpClient({.url = server.substr(server.find('=') + 1), .timeout = 1}, "--osrm-for", "");
    if (!settings.geocoder.empty()) travel::HttpClient({.url = settings.geocoder, .timeout = 1}, "--geocoder", "");
    if (!settings.map.empty()) {
        if (!settings.osrm.empty()) refuse("give --map or --osrm, not both");
        map::format_of(settings.map);
        // Each piece of work runs in a folder of its own.
        settings.map = std::filesystem::absolute(settings.map);
    }
    settings.workers =
        std::min(settings.workers > 0 ? settings.workers : std::max(1, usable_cores() / 2), limits::threads);
    settings.threads = std::max(1, usable_cores() / settings.workers);
    open_data_dir(settings);
    // Else each thread would keep the memory of its largest request.
    mallopt(M_ARENA_MAX, 2);
    mallopt(M_MMAP_THRESHOLD, 1 << 17);
    sigset_t signals;
    sigemptyset(&signals);
    for (const int signal : {SIGINT, SIGTERM}) sigaddset(&signals, signal);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);

    httplib::Server server;
    const int port = bind_to_address(server, settings);
    server.new_task_queue = [] { return new Connections(most_connections); };
    // What is left of a refused body must not pass for the next request.
    server.set_keep_alive_max_count(1).set_keep_alive_timeout(2).set_tcp_nodelay(true);
    server.set_default_headers({{"Content-Security-Policy", content_policy},
                                {"X-Content-Type-Options", "nosniff"},
                                {"Cache-Control", "no-store"}});
    Api api(settings);
    const auto forget_old_jobs = [&] {
        try {
            api.forget_old_jobs();
        } catch (const Refusal& failure) {
            log_line(failure.what());
        }
    };
    forget_old_jobs();
    Front front(settings, guard, api);
    front.attach(server);
    const std::jthread listening([&] { server.listen_after_bind(); });
    while (!server.is_running()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    fmt::print("evenroute is at http://{}:{}/ and keeps its jobs in {}\n",
               contains(settings.host, ':') ? "[" + settings.host + "]" : settings.host, port,
               settings.data_dir.string());
    std::fflush(stdout);
    const timespec hour{3600, 0};
    while (sigtimedwait(&signals, nullptr, &hour) < 0) forget_old_jobs();
    api.close();
    server.stop();
}

}  // namespace evenroute::serve
