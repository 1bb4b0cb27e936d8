#pragma once

#include <sys/types.h>

#include <atomic>
#include <chrono>
#include <functional>

#include "serve/jobs/basics.hpp"

namespace evenroute::serve {

/// How another thread steers a run.
struct Control {
    std::atomic<bool> stop = false;  ///< with the best plan so far
    std::atomic<bool> kill = false;
    std::function<void(const Json&)> on_figures;
    bool waits_while_it_progresses = false;  ///< the time limit then counts from its last word
    std::chrono::seconds grace{30};          ///< from `stop` to `kill`
};

/// What the command said.
struct Outcome {
    int code = 0;  ///< its exit status; over 128 after a signal
    std::vector<Diagnostic> diagnostics;
    bool was_killed = false;
    std::string error;
    Json figures = Json::object();

    [[nodiscard]] bool says(std::string_view diagnostic_code) const {
        return std::ranges::find(diagnostics, diagnostic_code, &Diagnostic::code) != diagnostics.end();
    }
    /// A plan that breaks a rule is a result too.
    [[nodiscard]] bool has_result() const { return code == 0 || code == 3; }
    /// Throws the refusal that fits, unless it has a result.
    void require_result() const;
    /// Adds its `notes`, `warnings` and `diagnostics` to those that a job shows.
    void add_remarks_to(Json& shown) const;
};

/// One run of the command, within the limits on time and memory. It doesn't outlive the object, nor the server.
class Process {
public:
    enum class Kind { one_task, conversation };

    Process(const Settings& settings, const std::filesystem::path& folder, const std::vector<std::string>& arguments,
            Kind kind);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    /// All that it says until it ends, or has answered a request.
    Outcome listen(const Control& control);
    Outcome ask(const Json& request, const Control& control);
    [[nodiscard]] bool has_ended() const { return child_ == none; }

private:
    /// Returns its exit status.
    int wait_for_end();

    const Settings& settings_;
    pid_t child_ = none;
    int channel_ = none;  ///< its standard error, and in a conversation its standard input too
};

}  // namespace evenroute::serve
