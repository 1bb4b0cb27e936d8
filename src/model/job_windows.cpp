#include "model/job_windows.hpp"

#include "model/promises.hpp"

namespace evenroute {

std::vector<Window> joined(std::vector<Window> windows) {
    std::ranges::sort(windows, {}, &Window::from);
    std::vector<Window> apart;
    for (const Window& window : windows) {
        if (!apart.empty() && window.from <= apart.back().to) {
            apart.back().to = std::max(apart.back().to, window.to);
        } else {
            apart.push_back(window);
        }
    }
    return apart;
}

std::vector<Window> overlap(const std::vector<Window>& first, const std::vector<Window>& second) {
    std::vector<Window> common;
    for (const Window& a : first) {
        for (const Window& b : second) {
            const Window both{std::max(a.from, b.from), std::min(a.to, b.to)};
            if (both.from <= both.to) common.push_back(both);
        }
    }
    return joined(common);
}

void take_off_margins(std::vector<Job>& jobs, double margin, const std::vector<ResolvedDriver>& fleet) {
    const double prohibitive = prohibitive_rate(fleet);
    for (Job& job : jobs) {
        // A window that is shorter than the margin is served as it opens.
        double shortest = unlimited;
        for (const int day : job.days) {
            for (const Window& window : job.windows_on(day)) shortest = std::min(shortest, window.to - window.from);
        }
        if (!limited(shortest)) continue;
        JobExtras& extras = job.own_extras();
        extras.margin = std::min(margin, shortest);
        extras.given_late_cost = extras.late_cost;
        extras.late_cost = std::max(extras.late_cost, prohibitive);
        extras.max_late += extras.margin;
        const auto narrow = [&](std::vector<Window>& windows) {
            for (Window& window : windows) window.to = std::max(window.from, window.to - extras.margin);
        };
        narrow(job.windows);
        for (auto& [day, windows] : extras.windows_by_day) narrow(windows);
    }
}

void repeat_windows_after_midnight(std::vector<Job>& jobs, const std::vector<ResolvedDriver>& fleet) {
    double first_start = unlimited;
    double last_end = 0;
    for (const ResolvedDriver& driver : fleet) {
        first_start = std::min(first_start, driver.shift.from);
        if (limited(driver.shift.to)) last_end = std::max(last_end, driver.shift.to);
    }
    if (last_end <= minutes_a_day) return;
    const auto repeat = [&](std::vector<Window>& windows) {
        for (const Window window : std::vector(windows)) {
            if (window.to < minutes_a_day && window.from + minutes_a_day < last_end)
                windows.push_back({window.from + minutes_a_day, window.to + minutes_a_day});
        }
        windows = joined(windows);
        while (windows.size() > 1 && windows.front().to < first_start) windows.erase(windows.begin());
    };
    for (Job& job : jobs) {
        repeat(job.windows);
        if (job.extras->windows_by_day.empty()) continue;
        for (auto& [day, windows] : job.own_extras().windows_by_day) repeat(windows);
    }
}

}  // namespace evenroute
