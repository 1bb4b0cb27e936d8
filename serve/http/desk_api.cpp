// The desk's own requests.

#include "serve/http/api.hpp"
#include "serve/http/events.hpp"
#include "text/text.hpp"

namespace evenroute::serve {
namespace {

/// The fleet, and the corrections that are remembered for each layout of a table.
std::string document_name(const Exchange& exchange) {
    if (exchange.id != "fleet" && exchange.id != "layouts") throw Refusal(404, "there is no such document");
    return exchange.id;
}

/// A job for the same period, which holds the same events.
Job successor_of(const Job& source) {
    Job job{.kind = "solve", .thread = source.thread};
    job.shown["follows"] = source.id;
    for (const char* key : {"last_event", "supposed", "chosen", "price_of_balance"}) {
        if (source.shown.contains(key)) job.shown[key] = source.shown[key];
    }
    return job;
}

void start_from(const Job& source, const std::string& plan, Submission& submission) {
    submission.files.clear();
    submission.add_field("from_job", source.id);
    submission.add_field("keep_until", source.option("keep_until"));
    submission.add_file("initial", "the plan") = plan;
}

/// As NAME=VALUE.
std::string setting_of(const Json& point, const Job& sweep) {
    if (!text_in(point, "setting").empty()) return text_in(point, "setting");
    const char* name = sweep.option("consistency").empty() ? "max_spread" : "max_drivers_per_customer";
    return fmt::format("{}={}", name, text_in(point, name).empty() ? "none" : text_in(point, name));
}

}  // namespace

std::string Api::cached(const Job& job, const std::string& name, const std::string& plan,
                        const std::function<std::string()>& make) {
    const std::string stamp = stamp_for(plan);
    if (const std::string kept = store_.file(job.id, name).value_or(""); kept.starts_with(stamp))
        return kept.substr(stamp.size());
    std::string made = make();
    store_.keep_file(job.id, name, stamp + made);
    return made;
}

std::string Api::board_of(const Job& job, const std::string& plan) {
    return cached(job, "board.json", plan, [&] {
        return editors_.ask(job, plan, {{"ask", "board"}}).files.at("board.json");
    });
}

void Api::send_board(Exchange& exchange) {
    const Job job = finished(exchange.id, "solve");
    const std::string plan = plan_of(job);
    send_file(exchange.response,
              fmt::format(R"({{"tag":{},"job":{},"locks":{},"board":{}}})", text_of(tag_of(plan)),
                          text_of(json_of(job)), store_.file(job.id, "locks.json").value_or("[]"), board_of(job, plan)),
              "json");
}

void Api::send_streets(Exchange& exchange) {
    const Job job = finished(exchange.id, "solve");
    std::optional<std::string> streets = job.is_on_map() ? store_.file(job.id, "streets.json") : "null";
    if (!streets) {
        streets = editors_.ask(job, plan_of(job), {{"ask", "streets"}}).files.at("streets.json");
        store_.keep_file(job.id, "streets.json", *streets);
    }
    send_file(exchange.response, *streets, "json");
}

void Api::price_move(Exchange& exchange) {
    const Job job = finished(exchange.id, "solve");
    const std::string plan = plan_of(job);
    exchange.require_match(plan, "the plan");
    send_json(exchange.response,
              editors_.ask(job, plan, {{"ask", "price"}, {"move", exchange.submission.json_body(3)}}).figures);
}

/// The body has a `move`, or the `routes` to go back to, or neither for the plan as it was made.
void Api::change_board(Exchange& exchange) {
    Json request = exchange.submission.json_body(8);
    const std::lock_guard lock(changing_);
    Job job = finished(exchange.id, "solve");
    const std::string plan = plan_of(job);
    exchange.require_match(plan, "the plan");
    if (!request.contains("move") && !request.contains("routes")) {
        drop_edit(job);
        return send_board(exchange);
    }
    request["ask"] = "change";
    Editors::Answer answer = editors_.ask(job, plan, std::move(request), text_of(list_of(news_for(job))));
    job.shown["edited"] = answer.figures["edited"];
    job.shown["rescheduled"] = answer.figures["rescheduled"];
    if (job.shown["rescheduled"] == 0) job.shown.erase("rescheduled");
    answer.files.at("board.json").insert(0, stamp_for(answer.files.at("edited.json")));
    store_.update(job, answer.files);
    send_board(exchange);
}

/// The body has the ids of orders to `lock` and to `unlock`, so that two tabs lose nothing of each other's.
void Api::change_locks(Exchange& exchange) {
    const Json request = exchange.submission.json_body(2);
    const std::lock_guard lock(changing_);
    const Job job = finished(exchange.id, "solve");
    std::set<std::string> locks = Json::parse(store_.file(job.id, "locks.json").value_or("[]"));
    for (const Json& id : request.value("lock", Json::array())) {
        if (id.is_string()) locks.insert(id.get<std::string>());
    }
    for (const Json& id : request.value("unlock", Json::array())) {
        if (id.is_string()) locks.erase(id.get<std::string>());
    }
    store_.keep_file(job.id, "locks.json", text_of(locks));
    send_json(exchange.response, locks);
}

void Api::improve(Exchange& exchange) {
    const Job source = finished(exchange.id, "solve");
    Submission& submission = exchange.submission;
    const std::string plan = plan_of(source);
    exchange.require_match(plan, "the plan");
    Files files;
    if (const std::string locks = store_.file(source.id, "locks.json").value_or("[]"); locks != "[]")
        files = {{"locks.json", locks}, {"held.json", locks}};
    if (submission.fields.contains("now")) return follow(source, exchange, std::move(files));
    start_from(source, plan, submission);
    accept(successor_of(source), exchange, std::move(files));
}

void Api::compare(Exchange& exchange) {
    const Job source = finished(exchange.id, "solve");
    start_from(source, plan_of(source), exchange.submission);
    Job job{.kind = "sweep"};
    job.shown["compares"] = source.id;
    accept(std::move(job), exchange);
}

/// A job that is done at once, with the very plan of a sweep's `point`, under the `setting` that this had.
void Api::choose_point(Exchange& exchange) {
    const Job sweep = finished(exchange.id, "sweep");
    const Json points = Json::parse(store_.file(sweep.id, "sweep.json").value_or(""))["points"];
    const double point = plain_number(exchange.submission.take("point")).value_or(-1);
    if (point < 0 || point >= count_of(points)) throw Refusal(400, "the sweep has no such point");
    const Json& chosen = points[static_cast<std::size_t>(point)];
    const std::string setting = setting_of(chosen, sweep);
    const Workspace workspace(settings_);
    workspace.put("problem.json", problem_of(sweep));
    std::vector<std::string> arguments{"solve", "problem.json", "--setting=" + setting, "--prepare=out"};
    if (sweep.shown.value("on_roads", false) && setting.starts_with("depot="))
        arguments = settings_.on_roads(arguments);
    run_now(workspace, sweep.with_map(settings_, arguments)).require_result();
    Files files = workspace.outputs();
    files["plan.json"] = text_of(chosen["plan"]);
    if (std::optional<std::string> sheet = store_.file(sweep.id, "sheet.jsonl"))
        files["sheet.jsonl"] = std::move(*sheet);

    const std::optional<Job> compared = store_.find(sweep.shown.value("compares", ""));
    Job job = compared ? successor_of(*compared) : Job{.kind = "solve"};
    job.id = random_id();
    if (job.thread.empty()) job.thread = job.id;
    job.state = "done";
    for (const char* key : {"name", "on_map", "on_roads", "map", "begins", "setup"}) {
        if (sweep.shown.contains(key)) job.shown[key] = sweep.shown[key];
    }
    for (const char* key : {"total_workload", "total_cost", "spread", "status", "days"})
        job.shown[key] = chosen["plan"].value(key, Json());
    if (compared) job.shown["options"] = compared->shown.value("options", Json::object());
    if (text_in(chosen, "setting").empty()) job.shown["price_of_balance"] = chosen["price_percent"];
    job.shown["chosen"].push_back(setting);
    job.shown.update({{"valid", job.shown["status"] == "feasible" || job.shown["status"] == "optimal"},
                      {"fraction", 1},
                      {"created", time_stamp()}});
    Outcome().add_remarks_to(job.shown);
    store_.add(job, files, std::numeric_limits<int>::max());
    send_json(exchange.response, json_of(job));
}

/// The plan as it stands at `now`, by the events so far.
void Api::send_status(Exchange& exchange) {
    const Job job = finished(exchange.id, "solve");
    const Json request{{"ask", "status"}, {"now", exchange.submission.take("now")}};
    send_file(exchange.response,
              editors_.ask(job, plan_of(job), request, text_of(list_of(news_for(job)))).files.at("board.json"), "json");
}

void Api::send_hours(Exchange& exchange) {
    const Job job = finished(exchange.id, "solve");
    Json hours = hours_of(job);
    const std::optional<Publication> publication = store_.publication_of(job.thread);
    hours["planned"] = publication ? publication->content["planned"] : Json();
    send_json(exchange.response, hours);
}

void Api::list_periods(Exchange& exchange) {
    Json jobs = Json::array();
    for (const Job& job : store_.periods(200)) {
        Json& json = jobs.emplace_back(json_of(job));
        for (const char* key : {"notes", "warnings", "diagnostics"}) json.erase(key);
    }
    send_json(exchange.response, jobs);
}

void Api::send_document(Exchange& exchange) {
    const std::string content = store_.document(document_name(exchange)).value_or("null");
    send_file(exchange.response, fmt::format(R"({{"tag":{},"content":{}}})", text_of(tag_of(content)), content),
              "json");
}

void Api::keep_document(Exchange& exchange) {
    const std::string name = document_name(exchange);
    const Json content = exchange.submission.json_body(8);
    if (!content.contains("version")) throw Refusal(400, "a document states its version");
    const std::lock_guard lock(changing_);
    exchange.require_match(store_.document(name).value_or("null"), "the document");
    store_.keep_document(name, text_of(content));
    send_document(exchange);
}

}  // namespace evenroute::serve
