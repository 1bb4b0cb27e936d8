#pragma once

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <string>

#include <fmt/format.h>

namespace evenroute::cli {

/// Standard error: lines of text, and below them a progress bar that only a terminal gets.
class Console {
public:
    explicit Console(bool quiet) : quiet_(quiet), has_bar_(!quiet && isatty(STDERR_FILENO) != 0) {}
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    ~Console() { clear_bar(); }

    void say(const std::string& line) {
        clear_bar();
        std::fputs((line + "\n").c_str(), stderr);
    }

    void note(const std::string& line) {
        if (!quiet_) say(line);
    }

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
    bool quiet_;
    bool has_bar_;
    bool bar_shown_ = false;
};

}  // namespace evenroute::cli
