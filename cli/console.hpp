#pragma once

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <string>

#include <fmt/format.h>
#include <filesystem>
#include <nlohmann/json.hpp>
#include "base/wording.hpp"
#include "formats/json/diagnostic_json.hpp"

namespace evenroute::cli {

/// Standard error: lines of text, and below them a progress bar that only a terminal gets. As the server's worker,
/// the command writes a JSON object on each line instead, which serve/jobs/workspace.cpp reads.
class Console {
public:
    using Json = nlohmann::ordered_json;

    Console(bool quiet, bool is_worker)
        : quiet_(quiet), is_worker_(is_worker), has_bar_(!quiet && isatty(STDERR_FILENO) != 0) {}
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    ~Console() { clear_bar(); }

    void tell(const Diagnostic& remark) {
        if (remark.severity == Severity::note && quiet_) return;
        if (is_worker_) return send({{"diagnostic", diagnostic_json(remark)}});
        put_line((remark.severity == Severity::warning ? "warning: " : "") + remark.message);
    }
    void warn(const std::string& message) { tell({Severity::warning, "", message}); }
    /// Even when it is told to be quiet.
    void say(const std::string& line) {
        if (is_worker_) return send({{"diagnostic", diagnostic_json({.message = line})}});
        put_line(line);
    }
    void wrote(const std::filesystem::path& file) {
        if (!quiet_ && !is_worker_) put_line("wrote " + file.string());
    }
    void report(const Json& figures) {
        if (is_worker_) return send({{"figures", figures}});
        put_line("figures: " + figures.dump());
    }
    /// The command's last words.
    void fail(const std::string& message, const std::vector<Diagnostic>& faults = {}) {
        if (!is_worker_) return put_line("error: " + message);
        for (const Diagnostic& fault : faults) send({{"diagnostic", diagnostic_json(fault)}});
        send({{"error", message}});
    }

    /// Ends the answer to one request of a conversation.
    void answered(int exit_code) { send({{"answered", exit_code}}); }

    void show_bar(double fraction, const std::string& label) {
        if (!has_bar_) return;
        constexpr int width = 24;
        const auto filled = static_cast<std::size_t>(std::clamp(fraction, 0.0, 1.0) * width);
        std::fputs(fmt::format("\r\033[K[{:<{}}] {:3.0f}%  {}", std::string(filled, '#'), width, 100 * fraction, label)
                       .c_str(),
                   stderr);
        bar_shown_ = true;
    }

    void clear_bar() {
        if (bar_shown_) std::fputs("\r\033[K", stderr);
        bar_shown_ = false;
    }

private:
    void put_line(const std::string& line) {
        clear_bar();
        std::fputs((line + "\n").c_str(), stderr);
    }
    void send(const Json& object) { put_line(object.dump(-1, ' ', false, Json::error_handler_t::replace)); }

    bool quiet_;
    bool is_worker_;
    bool has_bar_;
    bool bar_shown_ = false;
};

inline Console::Json figure_json(std::optional<double> value) {
    return value ? Console::Json(std::round(1e6 * *value) / 1e6) : Console::Json();
}

/// What a job shows of its plan.
inline Console::Json figures_of(const Plan& plan) {
    return {{"total_workload", figure_json(plan.total_workload)},
            {"total_cost", figure_json(plan.total_cost)},
            {"valid", plan.valid()},
            {"spread", figure_json(plan.spread)},
            {"status", name_of(plan.status)},
            {"days", plan.days}};
}

}  // namespace evenroute::cli
