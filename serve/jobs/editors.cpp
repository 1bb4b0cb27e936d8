#include "serve/jobs/editors.hpp"

namespace evenroute::serve {
namespace {

constexpr std::size_t most_kept_warm = 3;

}  // namespace

std::shared_ptr<Editors::Editor> Editors::editor_of(const std::string& id) {
    const std::lock_guard lock(guard_);
    const auto found = std::ranges::find_if(editors_, [&](const auto& editor) { return editor->job == id; });
    if (found != editors_.end()) {
        editors_.splice(editors_.begin(), editors_, found);
    } else {
        editors_.push_front(std::make_shared<Editor>(settings_, id));
    }
    if (editors_.size() > most_kept_warm) editors_.pop_back();
    return editors_.front();
}

void Editors::forget(const std::string& id) {
    const std::lock_guard lock(guard_);
    editors_.remove_if([&](const auto& editor) { return editor->job == id; });
}

void Editors::start(Editor& editor, const Job& job) {
    editor.workspace.put("problem.json", store_.file(job.id, "problem.json").value_or(""));
    editor.workspace.put("original.json", store_.file(job.id, "plan.json").value_or(""));
    std::vector<std::string> arguments{"check", "problem.json", "--plan=plan.json", "--edit-of=original.json",
                                       "--converse"};
    if (const std::string day = job.option("keep_until"); !day.empty()) arguments.push_back("--frozen-until=" + day);
    if (job.shown.value("on_roads", false) && !settings_.osrm.empty())
        arguments.push_back("--lines-from=" + settings_.osrm);
    editor.process = std::make_unique<Process>(settings_, editor.workspace.folder(), job.with_map(settings_, arguments),
                                               Process::Kind::conversation);
    editor.plan_tag.clear();
}

Editors::Answer Editors::ask(const Job& job, const std::string& plan, Json request, const std::string& events) {
    const std::shared_ptr<Editor> editor = editor_of(job.id);
    const std::lock_guard lock(editor->busy);
    const std::string tag = tag_of(plan);
    const auto ask_once = [&] {
        if (!editor->process || editor->process->has_ended()) start(*editor, job);
        request["plan_is_new"] = editor->plan_tag != tag;
        if (editor->plan_tag != tag) editor->workspace.put("plan.json", plan);
        editor->workspace.put("events.json", events);
        return editor->process->ask(request, closing_);
    };
    const bool was_warm = editor->process && !editor->process->has_ended();
    Outcome outcome = ask_once();
    // It leaves after a long silence.
    if (was_warm && editor->process->has_ended() && !outcome.was_killed) outcome = ask_once();
    if (closing_.kill) throw Refusal(503, "the server is shutting down");
    Answer answer{outcome.figures, editor->workspace.outputs()};
    editor->plan_tag.clear();
    outcome.require_result();
    editor->plan_tag = answer.files.contains("edited.json") ? tag_of(answer.files.at("edited.json")) : tag;
    return answer;
}

}  // namespace evenroute::serve
