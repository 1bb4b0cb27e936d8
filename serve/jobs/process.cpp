#include "serve/jobs/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "base/limits.hpp"

namespace evenroute::serve {
namespace {

constexpr int most_remarks = 200;  // of each severity

/// Between fork and exec, so it may not allocate.
[[noreturn]] void become_command(char* const* words, const char* folder, int channel, rlim_t memory, pid_t server,
                                 Process::Kind kind) {
    // That signal comes when the forking thread ends. A conversation outlasts it, and ends with its input instead.
    const bool converses = kind == Process::Kind::conversation;
    if (!converses) prctl(PR_SET_PDEATHSIG, SIGKILL);
    // Ctrl-C in the server's terminal is for the server.
    setpgid(0, 0);
    const rlimit limit{memory, memory};
    const rlimit no_core{0, 0};
    const int nothing = open("/dev/null", O_RDWR);
    const bool ready = getppid() == server && chdir(folder) == 0 && setrlimit(RLIMIT_DATA, &limit) == 0 &&
                       setrlimit(RLIMIT_CORE, &no_core) == 0 &&
                       dup2(converses ? channel : nothing, STDIN_FILENO) >= 0 && dup2(nothing, STDOUT_FILENO) >= 0 &&
                       dup2(channel, STDERR_FILENO) >= 0;
    closefrom(STDERR_FILENO + 1);
    // So that the server answers, and a drag is priced, while all cores are busy.
    if (!converses) setpriority(PRIO_PROCESS, 0, 5);
    if (ready) execv("/proc/self/exe", words);
    _exit(1);
}

/// cli/console.hpp writes these. Any other line is some library's last words, and is passed over. True for the
/// line that ends an answer.
bool take_line(const std::string& line, Outcome& outcome, const Control& control) {
    const Json message = Json::parse(line, nullptr, false);
    if (message.contains("error")) outcome.error = message["error"];
    if (message.contains("figures")) {
        outcome.figures.update(message["figures"]);
        if (control.on_figures) control.on_figures(outcome.figures);
    }
    if (message.contains("diagnostic")) {
        Diagnostic remark = diagnostic_in(message["diagnostic"]);
        const bool has_new_code = !remark.code.empty() && !outcome.says(remark.code);
        if (std::ranges::count(outcome.diagnostics, remark.severity, &Diagnostic::severity) < most_remarks ||
            has_new_code)
            outcome.diagnostics.push_back(std::move(remark));
    }
    if (message.contains("answered")) outcome.code = message["answered"];
    return message.contains("answered");
}

}  // namespace

void Outcome::require_result() const {
    if (has_result()) return;
    if (says(codes::disk_full)) throw Refusal(503, "the server's disk is full");
    std::vector<Diagnostic> faults = diagnostics;
    std::erase_if(faults, [](const Diagnostic& remark) { return remark.severity != Severity::error; });
    throw Refusal(code == 2 ? 400 : code == 4 ? 502 : 500, error, faults);
}

void Outcome::add_remarks_to(Json& shown) const {
    for (const char* list : {"notes", "warnings", "diagnostics"}) shown.emplace(list, Json::array());
    for (const Diagnostic& remark : diagnostics) {
        Json& lines = shown[remark.severity == Severity::note ? "notes" : "warnings"];
        if (contains(lines, Json(remark.message))) continue;
        lines.push_back(remark.message);
        shown["diagnostics"].push_back(diagnostic_json(remark));
    }
}

Process::Process(const Settings& settings, const std::filesystem::path& folder,
                 const std::vector<std::string>& arguments, Kind kind)
    : settings_(settings) {
    std::vector<char*> words{const_cast<char*>("evenroute"), const_cast<char*>("--worker")};
    for (const std::string& argument : arguments) words.push_back(const_cast<char*>(argument.c_str()));
    words.push_back(nullptr);
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
        throw Refusal(503, "the server has run out of file handles");
    const pid_t server = getpid();
    child_ = fork();
    if (child_ == 0)
        become_command(words.data(), folder.c_str(), ends[1], settings.max_megabytes * limits::megabyte, server, kind);
    close(ends[1]);
    channel_ = ends[0];
    if (child_ > 0) return;
    close(channel_);
    throw Refusal(503, "the server can't start another process");
}

Process::~Process() {
    if (!has_ended()) {
        kill(child_, SIGKILL);
        wait_for_end();
    }
    close(channel_);
}

int Process::wait_for_end() {
    int status = 0;
    waitpid(std::exchange(child_, none), &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

Outcome Process::ask(const Json& request, const Control& control) {
    const std::string line = text_of(request) + "\n";
    // If it has ended, its last words say why.
    for (std::string_view rest = line; !rest.empty();) {
        const ssize_t sent = send(channel_, rest.data(), rest.size(), MSG_NOSIGNAL);
        if (sent < 0) break;
        rest.remove_prefix(sent);
    }
    return listen(control);
}

Outcome Process::listen(const Control& control) {
    using Clock = std::chrono::steady_clock;
    Clock::time_point stop_at = Clock::now() + std::chrono::seconds(settings_.max_seconds + 1);
    bool asked = false;
    bool killed = false;
    Outcome outcome;
    std::string pending;
    std::array<char, 4096> buffer{};
    for (ssize_t count = 1; count > 0;) {
        if (control.stop) stop_at = std::min(stop_at, Clock::now());
        if (Clock::now() >= stop_at && !std::exchange(asked, true)) kill(child_, SIGTERM);
        if ((control.kill || Clock::now() > stop_at + control.grace) && !std::exchange(killed, true))
            kill(child_, SIGKILL);
        pollfd readable{channel_, POLLIN, 0};
        if (poll(&readable, 1, 50) <= 0) continue;
        if (control.waits_while_it_progresses && !asked)
            stop_at = Clock::now() + std::chrono::seconds(settings_.max_seconds + 1);
        count = ::read(channel_, buffer.data(), buffer.size());
        pending.append(buffer.data(), std::max<ssize_t>(0, count));
        for (std::size_t end = 0; (end = pending.find('\n')) != std::string::npos; pending.erase(0, end + 1)) {
            if (take_line(pending.substr(0, end), outcome, control)) return outcome;
        }
    }
    outcome.code = wait_for_end();
    outcome.was_killed = killed && outcome.code > 128;
    if (outcome.was_killed && !control.kill) {
        outcome.code = 2;
        outcome.error = fmt::format("the work did not end in time; this server allows {} s", settings_.max_seconds);
    }
    if (!outcome.has_result() && outcome.error.empty())
        outcome.error = fmt::format("the work ended abruptly, with the status {}", outcome.code);
    return outcome;
}

}  // namespace evenroute::serve
