#include "serve/jobs/workers.hpp"

namespace evenroute::serve {

namespace {

/// Before the store or the disk is tried again.
constexpr std::chrono::seconds retry_after(2);

}  // namespace

void take_reading(Job& job, Outcome outcome) {
    outcome.require_result();
    if (outcome.says(codes::roads_from_map)) job.shown["on_map"] = true;
    job.needs_roads = job.needs_roads && outcome.says(codes::great_circles);
    if (job.needs_roads)
        std::erase_if(outcome.diagnostics,
                      [](const Diagnostic& remark) { return remark.code == codes::great_circles; });
    outcome.add_remarks_to(job.shown);
}

Workers::Workers(const Settings& settings, Store& store) : settings_(settings), store_(store) {
    for (int worker = 0; worker < settings.workers; ++worker) threads_.emplace_back([this] { work(); });
}

Workers::~Workers() {
    const std::lock_guard lock(guard_);
    closing_ = true;
    for (auto& [id, running] : running_) running.planning.stop = running.fetching.kill = true;
    changed_.notify_all();
}

void Workers::wake() {
    const std::lock_guard lock(guard_);
    changed_.notify_all();
}

void Workers::stop(const std::string& id) {
    const std::lock_guard lock(guard_);
    store_.mark_stopped(id);
    if (running_.contains(id)) running_.at(id).planning.stop = running_.at(id).fetching.stop = true;
}

void Workers::forget(const std::string& id) {
    const std::lock_guard lock(guard_);
    store_.forget(id);
    if (running_.contains(id)) running_.at(id).planning.kill = running_.at(id).fetching.kill = true;
}

Json Workers::figures_of(const std::string& id) {
    const std::lock_guard lock(guard_);
    return running_.contains(id) ? running_.at(id).figures : Json::object();
}

void Workers::work() {
    for (std::unique_lock lock(guard_); !closing_;) {
        std::optional<Job> job;
        try {
            job = store_.claim();
        } catch (const Refusal& trouble) {
            log_line(trouble.what());
            changed_.wait_for(lock, retry_after);
            continue;
        }
        if (!job) {
            changed_.wait_for(lock, std::chrono::minutes(1));
            continue;
        }
        Running& running = running_[job->id];
        running.planning.stop = running.fetching.stop = job->stopped;
        lock.unlock();
        see_through(*job, running);
        lock.lock();
        running_.erase(job->id);
    }
}

void Workers::see_through(Job& job, Running& running) {
    const auto fail = [&](const std::exception& error) {
        job.state = running.fetching.kill ? "queued" : "failed";
        if (!running.fetching.kill) job.shown["error"] = error.what();
    };
    Files results;
    while (job.state == "running") {
        try {
            results = carry_out(job, running);
        } catch (const Refusal& refusal) {
            if (!refusal.may_pass()) {
                fail(refusal);
                for (const Diagnostic& fault : *refusal.faults)
                    job.shown["diagnostics"].push_back(diagnostic_json(fault));
            } else if (!pause_after(refusal, running)) {
                return;
            }
        } catch (const std::exception& error) {
            fail(error);
        }
    }
    for (;;) {
        try {
            store_.update(job, results);
            return log_line(fmt::format("job {} {}", job.id, job.state));
        } catch (const Refusal& trouble) {
            if (!pause_after(trouble, running)) return;
        }
    }
}

bool Workers::pause_after(const Refusal& trouble, const Running& running) {
    log_line(trouble.what());
    std::unique_lock lock(guard_);
    // A job that is given up here is still in the store, and runs again after the next start.
    return !changed_.wait_for(lock, retry_after, [&] { return closing_ || running.planning.kill; });
}

Outcome Workers::ask_server(const std::string& step, const std::vector<std::string>& arguments, Running& running,
                            const Workspace& workspace) {
    const auto show = [&](Json figures) {
        const std::lock_guard lock(guard_);
        running.figures = std::move(figures);
    };
    show({{"step", step}, {"fraction", 0}});
    running.fetching.on_figures = [&](const Json& figures) {
        show({{"step", step}, {"fraction", figures.value("fraction", 0.0)}});
    };
    Outcome outcome = workspace.run(arguments, running.fetching);
    running.fetching.on_figures = nullptr;
    show(Json::object());
    if (outcome.was_killed && running.fetching.stop)
        throw Refusal(502, fmt::format("the job was stopped before it had its {}", step));
    return outcome;
}

void Workers::read_uploads(Job& job, Running& running) {
    const Workspace workspace(settings_);
    const Json reading = Json::parse(store_.file(job.id, "reading.json").value_or(""));
    for (const auto& [role, name] : reading.at("files").items())
        workspace.put(name, store_.file(job.id, "upload " + role).value_or(""));
    Job read = job;
    take_reading(read, ask_server(reading.value("step", "addresses"), reading.at("arguments"), running, workspace));
    store_.update(read, workspace.outputs());
    job = std::move(read);
}

void Workers::fetch_roads(Job& job, Running& running, const Workspace& workspace) {
    const Outcome fetched = ask_server(
        "roads", settings_.on_roads({"convert", "problem.json", "-o", "out/problem.json"}), running, workspace);
    fetched.require_result();
    Job on_roads = job;
    fetched.add_remarks_to(on_roads.shown);
    on_roads.needs_roads = false;
    on_roads.shown["on_roads"] = true;
    const Files files = workspace.outputs();
    store_.update(on_roads, files);
    job = std::move(on_roads);
    workspace.put("problem.json", files.at("problem.json"));
}

Files Workers::carry_out(Job& job, Running& running) {
    if (!store_.file(job.id, "problem.json")) read_uploads(job, running);
    const Workspace workspace(settings_);
    workspace.put("problem.json", store_.file(job.id, "problem.json").value_or(""));
    if (job.needs_roads && !settings_.osrm.empty()) fetch_roads(job, running, workspace);
    std::vector<std::string> arguments{job.kind, "problem.json", "--quiet", "--report-figures"};
    arguments.insert(arguments.end(), job.arguments.begin(), job.arguments.end());
    if (const std::optional<std::string> initial = store_.file(job.id, "initial.json")) {
        workspace.put("initial.json", *initial);
        arguments.emplace_back("--initial=initial.json");
    }
    if (const std::optional<std::string> actuals = store_.file(job.id, "actuals.json")) {
        workspace.put("actuals.json", *actuals);
        arguments.emplace_back("--actuals=actuals.json");
    }
    if (const std::optional<std::string> locks = store_.file(job.id, "held.json")) {
        workspace.put("held.json", *locks);
        arguments.emplace_back("--locks=held.json");
    }
    // OSRM is asked for the routes' lines only when someone wants to see them.
    if (job.kind == "solve" && !job.shown.value("on_roads", false)) arguments.emplace_back("--for-desk");
    for (const char* output :
         job.kind == "sweep" ? std::vector{"sweep.json", "sweep.csv", "sweep.html"} : std::vector{"plan.json"})
        arguments.push_back(std::string("--output=out/") + output);
    if (job.kind == "sweep") arguments.emplace_back("--report-data=out/report.json");
    running.planning.on_figures = [&](const Json& figures) {
        const std::lock_guard lock(guard_);
        running.figures = figures;
    };
    const Outcome outcome = workspace.run(job.with_map(settings_, arguments), running.planning);
    outcome.require_result();
    job.state = "done";
    job.shown.update(outcome.figures);
    job.shown["fraction"] = 1;
    outcome.add_remarks_to(job.shown);
    if (closing_) {
        job.shown["warnings"].push_back("the server was shut down during the run, so this is the best plan until then");
        job.shown["cut_short"] = true;
    }
    Files results = workspace.outputs();
    if (results.contains("board.json")) results["board.json"].insert(0, stamp_for(results.at("plan.json")));
    return results;
}

}  // namespace evenroute::serve
