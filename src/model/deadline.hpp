#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <thread>

#include "evenroute/solve.hpp"
#include "model/basics.hpp"

namespace evenroute {

/// When a run must stop, and the place from which its progress is reported.
class Deadline {
public:
    Deadline(const SolveOptions& options, double seconds) : options_(options), seconds_(seconds) {}

    [[nodiscard]] double seconds() const { return seconds_; }
    [[nodiscard]] double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
    [[nodiscard]] double left() const { return std::max(0.0, seconds_ - elapsed()); }
    [[nodiscard]] bool interrupted() const {
        return abandoned_ || (options_.interrupt != nullptr && options_.interrupt->load());
    }

    /// Any thread may ask. The one that began the run also reports progress from here.
    bool passed() {
        const double now = elapsed();
        if (std::this_thread::get_id() == owner_ && now >= next_report_) report();
        return now >= seconds_ || interrupted();
    }

    /// Stops that much earlier, to leave time for work that comes after.
    void set_aside(double seconds) { seconds_ = std::max(0.0, seconds_ - seconds); }
    void abandon() { abandoned_ = true; }
    void set_fraction(double fraction) { progress_.fraction = fraction; }

    void set_best(double total_workload, bool valid) {
        const bool first_valid = valid && !progress_.valid;
        progress_.total_workload = total_workload;
        progress_.valid = valid;
        if (first_valid) report();
    }

    void log(const std::string& line) const {
        if (options_.on_log) options_.on_log(line);
    }

private:
    using Clock = std::chrono::steady_clock;

    void report() {
        progress_.seconds = elapsed();
        next_report_ = progress_.seconds + 0.1;
        if (seconds_ > 0)
            progress_.fraction = std::clamp(progress_.seconds / seconds_, std::min(progress_.fraction, 1.0), 1.0);
        if (options_.on_progress) options_.on_progress(progress_);
    }

    const SolveOptions& options_;
    double seconds_;
    Clock::time_point start_ = Clock::now();
    std::thread::id owner_ = std::this_thread::get_id();
    std::atomic<bool> abandoned_ = false;
    Progress progress_;
    double next_report_ = 0;
};

}  // namespace evenroute
