// The requests of a period that is being driven.

#include "serve/http/api.hpp"
#include "serve/http/events.hpp"
#include "text/text.hpp"

namespace evenroute::serve {

std::vector<StoredEvent> Api::news_for(const Job& job) {
    std::vector<StoredEvent> events = store_.events_of(job.thread);
    std::erase_if(events, [&](const StoredEvent& event) { return event.number <= job.shown.value("last_event", 0L); });
    return events;
}

std::string Api::checked_with(const Job& job, const std::vector<StoredEvent>& events) {
    const Workspace workspace(settings_);
    workspace.put("problem.json", problem_of(job));
    workspace.put("plan.json", plan_of(job));
    workspace.put("events", text_of(list_of(events)));
    run_now(workspace, job.with_map(settings_, {"check", "problem.json", "--plan=plan.json", "--actuals=events",
                                                "--output=out/driven.json"}))
        .require_result();
    return workspace.outputs().at("driven.json");
}

std::string Api::driven_plan(const Job& job) {
    const std::vector<StoredEvent> news = of_closed_days(news_for(job));
    return news.empty() ? plan_of(job) : checked_with(job, news);
}

Json Api::hours_of(const Job& job) {
    const std::string basis = plan_of(job) + text_of(list_of(of_closed_days(news_for(job))));
    return Json::parse(cached(job, "hours.json", basis, [&] {
        const Json plan = Json::parse(driven_plan(job));
        const std::set<DriverDay> closed = closed_days(plan.value("actuals", Json::array()));
        Json hours{{"drivers", Json::array()}, {"days", Json::array()}};
        for (const Json& driver : plan["drivers"]) {
            Json& total = hours["drivers"].emplace_back(driver);
            for (const char* key : {"history", "measures", "carry_forward_measures"}) total.erase(key);
        }
        for (const Json& route : plan["routes"])
            hours["days"].push_back({{"driver", route["driver"]},
                                     {"day", route["day"]},
                                     {"workload", route["workload"]},
                                     {"reported", closed.contains({text_in(route, "driver"), text_in(route, "day")})}});
        return text_of(hours);
    }));
}

void Api::take_events(const Job& job, std::vector<StoredEvent> events, Exchange& exchange) {
    const int sent = count_of(events);
    const std::lock_guard lock(changing_);
    std::set<std::string> keys;
    for (const StoredEvent& event : store_.events_of(job.thread)) keys.insert(event.key);
    std::erase_if(events, [&](const StoredEvent& event) { return !keys.insert(event.key).second; });
    if (!events.empty()) {
        // The new ones come first, so that a fault's row is its place among them.
        std::vector<StoredEvent> all = events;
        std::ranges::copy(news_for(job), std::back_inserter(all));
        checked_with(job, all);
        store_.add_events(job.thread, events);
    }
    send_json(exchange.response, {{"added", events.size()}, {"known", sent - count_of(events)}});
}

void Api::add_actuals(Exchange& exchange) {
    const Job named = finished(exchange.id, "solve");
    const auto& files = exchange.submission.files;
    take_events(store_.latest_of(named.thread).value_or(named),
                events_in(files.size() == 1 ? files.begin()->second.content : ""), exchange);
}

void Api::list_actuals(Exchange& exchange) {
    send_json(exchange.response, list_of(store_.events_of(job_named(exchange.id).thread)));
}

void Api::withdraw_event(const Job& job, const std::string& key, Exchange& exchange) {
    const std::lock_guard lock(changing_);
    const std::vector<StoredEvent> news = news_for(store_.latest_of(job.thread).value_or(job));
    const auto event = std::ranges::find(news, key, &StoredEvent::key);
    if (event == news.end())
        throw Refusal(
            404,
            "no event with that key is waiting for a re-plan; to correct an older one, send it again as it should be");
    store_.forget_event(event->number);
    exchange.response.status = 204;
}

void Api::withdraw_actual(Exchange& exchange) {
    withdraw_event(finished(exchange.id, "solve"), exchange.submission.take("key"), exchange);
}

void Api::go_on_from(const Job& job, const std::string& role, Submission& submission, Job& next) {
    if (auto sent = submission.files.extract("problem")) {
        const std::string_view content = trim(sent.mapped().content);
        if (!content.empty() && content != "[]" && content != "{}")
            submission.add_file("add_orders", "the new orders") = std::move(sent.mapped().content);
    }
    submission.add_file(role, "the plan") = plan_of(job);
    std::vector<StoredEvent> news = news_for(job);
    next.shown["last_event"] = news.empty() ? job.shown.value("last_event", 0L) : news.back().number;
    // Events that come with the request hold for this plan alone, until it is published.
    Json supposed = job.shown.value("supposed", Json::array());
    if (const auto sent = submission.files.extract("actuals")) {
        for (const StoredEvent& event : events_in(sent.mapped().content)) {
            news.push_back(event);
            supposed.push_back(event.content);
        }
    }
    if (!supposed.empty()) next.shown["supposed"] = supposed;
    if (!news.empty()) submission.add_file("actuals", "the events") = text_of(list_of(news));
}

void Api::follow(const Job& source, Exchange& exchange, Files files) {
    Submission& submission = exchange.submission;
    if (!submission.fields.contains("now")) throw Refusal(400, "say from when to plan, as in ?now=Tue+11:00");
    Job job{.kind = "solve", .thread = source.thread};
    job.shown["follows"] = source.id;
    go_on_from(source, "initial", submission, job);
    // The rules and the carried hours are in its problem. How it was run is not.
    const Json options = source.shown.value("options", Json::object());
    const bool sets_effort = submission.fields.contains("time_limit") || submission.fields.contains("iterations");
    for (const std::string name : {"seed", "threads", "change_cost", "time_limit", "iterations"}) {
        const bool is_effort = name == "time_limit" || name == "iterations";
        if (options.contains(name) && !submission.fields.contains(name) && !(is_effort && sets_effort))
            submission.add_field(name, options[name][0]);
    }
    submission.add_field("from_job", source.id);
    accept(std::move(job), exchange, std::move(files));
}

void Api::fit(Exchange& exchange) {
    const Job job = finished(exchange.id, "solve");
    Submission& submission = exchange.submission;
    Job unused;
    go_on_from(job, "plan", submission, unused);
    submission.add_file("problem", "problem.json") = problem_of(job);
    submission.may_use_map = job.is_on_map();
    submission.map = job.shown.value("map", "");
    submission.allow_only({"solve"}, {"plan", "actuals"}, settings_);
    const Workspace workspace(settings_);
    std::vector<std::string> arguments = reading("fit", submission, workspace);
    std::ranges::copy(submission.options({"solve"}), std::back_inserter(arguments));
    arguments.emplace_back("--output=out/fit.json");
    const bool needs_roads = job.shown.value("on_roads", false) && submission.files.contains("add_orders");
    run_now(workspace, needs_roads ? settings_.on_roads(arguments) : arguments).require_result();
    send_json(exchange.response, Json::parse(workspace.outputs().at("fit.json")));
}

}  // namespace evenroute::serve
