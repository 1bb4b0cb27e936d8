// The requests that are answered at once, from the files that they bring.

#include "formats/vroom/vroom.hpp"
#include "serve/http/api.hpp"

namespace evenroute::serve {

Outcome Api::run_now(const Workspace& workspace, const std::vector<std::string>& arguments) {
    const Turnstile::Pass pass(quick_work_);
    Outcome outcome = workspace.run(arguments, closing_);
    if (closing_.kill) throw Refusal(503, "the server is shutting down");
    return outcome;
}

std::vector<std::string> Api::reading(const std::string& verb, Submission& submission, const Workspace& workspace) {
    if (!submission.files.contains("problem"))
        throw Refusal(400, "send the problem as the body, or as the file `problem` in a form");
    std::vector<std::string> arguments{verb, submission.files.at("problem").name};
    for (const auto& [role, upload] : submission.files) {
        workspace.put(upload.name, upload.content);
        if (role != "problem") arguments.push_back(option_for(role, upload.name));
    }
    append(arguments, submission.options());
    if (!settings_.geocoder.empty()) arguments.push_back("--geocoder=" + settings_.geocoder);
    return submission.may_use_map ? settings_.on_map(arguments, submission.map) : arguments;
}

Files Api::inspected(Submission& submission, const std::vector<std::string>& options) {
    choose_map(submission);
    submission.allow_only({}, {}, settings_);
    const Workspace workspace(settings_);
    std::vector<std::string> arguments = reading("inspect", submission, workspace);
    append(arguments, options);
    arguments.emplace_back("--output=out/inspection.json");
    const Outcome outcome = run_now(workspace, arguments);
    Files outputs = workspace.outputs();
    // What is wrong with the files is part of the answer.
    if (!outputs.contains("inspection.json")) outcome.require_result();
    return outputs;
}

void Api::inspect(Exchange& exchange) {
    send_file(exchange.response, inspected(exchange.submission, {}).at("inspection.json"), "json");
}

void Api::inspect_for_desk(Exchange& exchange) {
    const Files files = inspected(exchange.submission, {"--for-desk"});
    send_file(exchange.response,
              fmt::format(R"({{"inspection":{},"streets":{}}})", files.at("inspection.json"), files.at("streets.json")),
              "json");
}

void Api::send_grid(Exchange& exchange) {
    send_file(exchange.response, inspected(exchange.submission, {"--grid"}).at("grid.json"), "json");
}

void Api::check(Exchange& exchange) {
    Submission& submission = exchange.submission;
    submission.allow_only({"solve"}, {"plan", "actuals"}, settings_);
    if (!submission.files.contains("plan")) throw Refusal(400, "send a form with the files `problem` and `plan`");
    const Workspace workspace(settings_);
    std::vector<std::string> arguments = reading("check", submission, workspace);
    if (!settings_.osrm.empty() && !submission.fields.contains("speed")) {
        std::vector<std::string> converting = arguments;
        converting.front() = "convert";
        std::erase_if(converting, [](const std::string& word) {
            return word.starts_with("--plan=") || word.starts_with("--actuals=");
        });
        converting.emplace_back("--output=out/problem.json");
        const Outcome converted = run_now(workspace, converting);
        converted.require_result();
        if (converted.says(codes::great_circles)) arguments = settings_.on_roads(arguments);
    }
    append(arguments, submission.options({"solve"}));
    arguments.emplace_back("--output=out/plan.json");
    run_now(workspace, arguments).require_result();
    send_file(exchange.response, workspace.outputs().at("plan.json"), "json");
}

void Api::vroom(Exchange& exchange) {
    const Turnstile::Pass pass(vroom_work_);
    const Workspace workspace(settings_);
    workspace.put("request", exchange.submission.files["problem"].content);
    std::vector<std::string> arguments{"vroom", "--input=request", "--output=out/answer",
                                       fmt::format("--threads={}", settings_.threads),
                                       fmt::format("--longest-run={}", settings_.max_seconds)};
    // One OSRM server has one kind of vehicle, whatever it is asked for. These are clients' names for a car.
    for (const char* profile : {"car", "driving", "driving-car", "auto"}) {
        if (!settings_.osrm.empty()) arguments.push_back(fmt::format("--server={}={}", profile, settings_.osrm));
    }
    if (!settings_.map.empty()) arguments.push_back("--map=" + settings_.map.string());
    for (const std::string& server : settings_.profile_servers) arguments.push_back("--server=" + server);
    const Outcome outcome = workspace.run(arguments, closing_);
    const Files outputs = workspace.outputs();
    if (outputs.empty() || outcome.code > vroom::too_large) throw Refusal(closing_.kill ? 503 : 500, outcome.error);
    exchange.response.status = std::array{200, 500, 400, 500, 413}.at(outcome.code);
    send_file(exchange.response, outputs.begin()->second, "json");
}

}  // namespace evenroute::serve
