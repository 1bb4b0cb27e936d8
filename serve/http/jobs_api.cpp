// The requests that make, list and end jobs.

#include "serve/http/api.hpp"
#include "text/text.hpp"

namespace evenroute::serve {

void Api::inherit(Job& job, Submission& submission, const Job& source) {
    const std::string problem = problem_of(source);
    if (problem.empty())
        throw Refusal(409, "that job has no problem yet: its addresses or its roads have not all been found");
    submission.add_file("problem", source.shown["name"]) = problem;
    submission.may_use_map = source.is_on_map();
    submission.map = source.shown.value("map", "");
    job.shown["on_roads"] = source.shown.value("on_roads", false);
    for (const char* key : {"on_map", "begins", "setup"}) {
        if (source.shown.contains(key)) job.shown.emplace(key, Json(source.shown[key]));
    }
    const std::optional<std::string> initial = store_.file(source.id, "initial.json");
    if (!initial || submission.files.contains("initial")) return;
    submission.add_file("initial", "the initial plan") = *initial;
    for (const char* name : {"keep_until", "change_cost", "now"}) {
        if (!submission.fields.contains(name)) submission.add_field(name, source.option(name));
    }
    const std::optional<std::string> actuals = store_.file(source.id, "actuals.json");
    if (actuals && !submission.files.contains("actuals")) submission.add_file("actuals", "the actuals") = *actuals;
}

/// Addresses that the geocoder must be asked for take a second each, and a map may have to be prepared. Then the job
/// keeps its uploads, and reads them itself.
Files Api::prepared(Job& job, const Submission& submission, const Workspace& workspace,
                    const std::vector<std::string>& arguments) {
    job.needs_roads = !settings_.osrm.empty() && !submission.fields.contains("speed");
    std::vector<std::string> at_once = arguments;
    at_once.emplace_back("--cached-only");
    const Outcome outcome = run_now(workspace, at_once);
    if (!outcome.says(codes::unknown_addresses) && !outcome.says(codes::unprepared_map)) {
        take_reading(job, outcome);
        return workspace.outputs();
    }
    Json reading{
        {"version", 1}, {"arguments", arguments}, {"step", outcome.says(codes::unprepared_map) ? "map" : "addresses"}};
    Files files;
    for (const auto& [role, upload] : submission.files) {
        reading["files"][role] = upload.name;
        files["upload " + role] = upload.content;
    }
    files["reading.json"] = text_of(reading);
    Outcome().add_remarks_to(job.shown);
    return files;
}

void Api::accept(Job job, Exchange& exchange, Files files) {
    const std::string kind = job.kind;
    Submission& submission = exchange.submission;
    const std::vector<std::string> groups{"run", kind};
    const auto queue_is_full = [&] {
        return Refusal(429, fmt::format("{} jobs are waiting already; try again later", settings_.max_queue));
    };
    if (store_.queued() >= settings_.max_queue) throw queue_is_full();
    job.id = random_id();
    if (const std::string other = submission.take("same_period_as"); !other.empty() && kind == "solve")
        job.thread = job_named(other).thread;
    if (job.thread.empty()) job.thread = job.id;
    for (const char* key : {"begins", "setup"}) {
        if (const std::string text = submission.take(key); !text.empty()) job.shown[key] = text;
    }
    choose_map(submission);
    const std::string earlier = submission.take("from_job");
    if (!earlier.empty()) inherit(job, submission, job_named(earlier));
    if (!submission.map.empty()) job.shown["map"] = submission.map;
    if (const std::string last = submission.take("carry_from_job"); !last.empty()) {
        submission.add_file("carry_from", "the earlier plan") = driven_plan(finished(last, "solve"));
        job.shown["carried_from"] = last;
    }
    submission.allow_only(
        groups, kind == "solve" ? std::vector<std::string>{"initial", "actuals"} : std::vector<std::string>{"initial"},
        settings_);
    for (const auto& [name, value] : submission.fields) job.shown["options"][name].push_back(value);
    const std::string threads = submission.take("threads");
    const double wanted = plain_number(threads).value_or(threads.empty() ? 0 : -1);
    submission.add_field("threads",
                         wanted == 0 || wanted > settings_.threads ? std::to_string(settings_.threads) : threads);
    job.arguments = submission.options(groups);

    const Workspace workspace(settings_);
    std::vector<std::string> arguments = reading(kind, submission, workspace);
    append(arguments, job.arguments);
    arguments.emplace_back("--prepare=out");
    if (job.shown.value("on_roads", false) && submission.files.contains("add_orders"))
        arguments = settings_.on_roads(arguments);
    files.merge(prepared(job, submission, workspace, arguments));
    if (!earlier.empty()) {
        job.needs_roads = job_named(earlier).needs_roads;
        if (std::optional<std::string> sheet = store_.file(earlier, "sheet.jsonl"))
            files["sheet.jsonl"] = std::move(*sheet);
    }
    job.shown.update({{"name", submission.files.at("problem").name}, {"created", time_stamp()}});
    if (!store_.add(job, files, settings_.max_queue)) throw queue_is_full();
    workers_.wake();
    exchange.response.status = 202;
    exchange.response.set_header("Location", "/v1/jobs/" + job.id);
    send_json(exchange.response, json_of(job));
}

Job Api::job_named(const std::string& id) {
    std::optional<Job> job = store_.find(id);
    if (!job)
        throw Refusal(404,
                      fmt::format("there is no such job; a finished one is kept for {} days", settings_.keep_days));
    return std::move(*job);
}

Job Api::finished(const std::string& id, const std::string& kind) {
    Job job = job_named(id);
    if (job.kind != kind)
        throw Refusal(404, job.kind == "sweep" ? "this job is a sweep, and has no one plan" : "this job is no sweep");
    if (job.state != "done") throw Refusal(409, "the job has no result: its state is " + job.state);
    return job;
}

Json Api::json_of(const Job& job) {
    Json json{{"id", job.id},
              {"state", job.state},
              {"kind", job.kind},
              {"stopped", job.stopped},
              {"options", Json::object()}};
    for (const char* key :
         {"seconds", "fraction", "total_workload", "total_cost", "spread", "status", "valid", "error"})
        json[key] = nullptr;
    json.update(job.shown);
    if (job.state == "running") json.update(workers_.figures_of(job.id));
    if (job.shown.contains("edited")) json.update(job.shown["edited"]);
    json["edited"] = job.shown.contains("edited");
    json["period"] = job.thread;
    const std::optional<Publication> publication = store_.publication_of(job.thread);
    json["published"] = publication && publication->job == job.id;
    return json;
}

void Api::list_jobs(Exchange& exchange) {
    Json jobs = Json::array();
    for (const Job& job : store_.newest(500, exchange.submission.take("before"))) {
        Json& json = jobs.emplace_back(json_of(job));
        for (const char* key : {"notes", "warnings", "diagnostics", "setup"}) json.erase(key);
    }
    send_json(exchange.response, {{"jobs", jobs}});
}

void Api::show_job(Exchange& exchange) { send_json(exchange.response, json_of(job_named(exchange.id))); }

void Api::stop_job(Exchange& exchange) {
    workers_.stop(exchange.id);
    show_job(exchange);
}

void Api::forget_job(Exchange& exchange) {
    workers_.forget(job_named(exchange.id).id);
    editors_.forget(exchange.id);
    exchange.response.status = 204;
}

}  // namespace evenroute::serve
