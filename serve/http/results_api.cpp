// The requests for a job's result, and those that put another plan in its place.

#include "serve/http/api.hpp"

namespace evenroute::serve {
namespace {

/// A sweep in a store of version 1 may have its report only as a page.
std::string data_in_saved_report(std::string_view page) {
    constexpr std::string_view opening = R"(<script id="data" type="application/json">)";
    const std::size_t place = page.find(opening);
    if (place == std::string_view::npos) throw Refusal(409, "this sweep was saved without the data of its report");
    page.remove_prefix(place + opening.size());
    return std::string(page.substr(0, page.find('<')));
}

}  // namespace

std::string Api::plan_of(const Job& job) {
    return store_.file(job.id, job.shown.contains("edited") ? "edited.json" : "plan.json").value_or("");
}

std::string Api::problem_of(const Job& job) {
    return store_.file(job.id, job.shown.contains("rescheduled") ? "edited-problem.json" : "problem.json").value_or("");
}

std::string Api::written_from_plan(const Job& job, const std::string& option, const std::string& name) {
    const Workspace workspace(settings_);
    workspace.put("problem.json", problem_of(job));
    workspace.put("plan.json", plan_of(job));
    std::vector<std::string> arguments{"check", "problem.json", "--plan=plan.json", "--as-stated",
                                       option + "=out/" + name};
    if (const std::optional<std::string> sheet =
            name.ends_with(".xlsx") ? store_.file(job.id, "sheet.jsonl") : std::nullopt) {
        workspace.put("sheet.jsonl", *sheet);
        arguments.emplace_back("--order-sheet=sheet.jsonl");
    }
    if (job.shown.value("on_roads", false) && !settings_.osrm.empty())
        arguments.push_back("--lines-from=" + settings_.osrm);
    run_now(workspace, job.with_map(settings_, arguments)).require_result();
    return workspace.outputs().at(name);
}

void Api::send_plan(Exchange& exchange) {
    const Job job = finished(exchange.id, "solve");
    if (exchange.extension == "json") {
        const std::string plan = plan_of(job);
        exchange.response.set_header("ETag", tag_of(plan));
        return send_file(exchange.response, plan, "json");
    }
    const std::string name = "plan." + exchange.extension;
    send_file(exchange.response, written_from_plan(job, "--output", name), exchange.extension);
    if (exchange.extension != "html")
        exchange.response.set_header("Content-Disposition", "attachment; filename=" + name);
}

void Api::send_report(Exchange& exchange) {
    const Job job = finished(exchange.id, job_named(exchange.id).kind);
    if (job.kind == "solve")
        return send_file(exchange.response, written_from_plan(job, "--report-data", "report.json"), "json");
    const std::optional<std::string> report = store_.file(job.id, "report.json");
    send_file(exchange.response,
              report ? *report : data_in_saved_report(store_.file(job.id, "sweep.html").value_or("")), "json");
}

void Api::send_sweep(Exchange& exchange) {
    const std::optional<std::string> content =
        store_.file(finished(exchange.id, "sweep").id, "sweep." + exchange.extension);
    if (!content) throw Refusal(404, "a sweep comes as json, csv or html");
    send_file(exchange.response, *content, exchange.extension);
}

void Api::check_against_job(Exchange& exchange, bool keep) {
    const std::unique_lock lock = keep ? std::unique_lock(changing_) : std::unique_lock<std::mutex>();
    Job job = finished(exchange.id, "solve");
    if (keep) exchange.require_match(plan_of(job), "the plan");
    const auto& files = exchange.submission.files;
    if (files.size() != 1) throw Refusal(400, "send the plan as the body, or as the one file in a form");
    const Workspace workspace(settings_);
    workspace.put("problem.json", problem_of(job));
    workspace.put("original.json", store_.file(job.id, "plan.json").value_or(""));
    workspace.put("plan", files.begin()->second.content);
    std::vector<std::string> arguments{"check",
                                       "problem.json",
                                       "--plan=plan",
                                       "--edit-of=original.json",
                                       "--report-figures",
                                       "--output=out/edited.json"};
    if (const std::string day = job.option("keep_until"); !day.empty()) arguments.push_back("--frozen-until=" + day);
    const Outcome outcome = run_now(workspace, job.with_map(settings_, arguments));
    outcome.require_result();
    const Files checked = workspace.outputs();
    job.shown["edited"] = outcome.figures;
    if (keep) {
        store_.update(job, checked);
        exchange.response.set_header("ETag", tag_of(checked.at("edited.json")));
    }
    send_file(exchange.response, checked.at("edited.json"), "json");
}

void Api::drop_edit(Job& job) {
    job.shown.erase("edited");
    job.shown.erase("rescheduled");
    store_.update(job, {});
}

void Api::restore_plan(Exchange& exchange) {
    const std::lock_guard lock(changing_);
    Job job = finished(exchange.id, "solve");
    exchange.require_match(plan_of(job), "the plan");
    drop_edit(job);
    exchange.response.status = 204;
}

}  // namespace evenroute::serve
