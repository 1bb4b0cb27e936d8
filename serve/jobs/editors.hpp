#pragma once

#include <list>

#include "serve/jobs/store.hpp"
#include "serve/jobs/workspace.hpp"

namespace evenroute::serve {

/// A warm process for each of the last few jobs that were open on the desk, so that a drag is priced without reading
/// the problem again. cli/conversation.cpp is the other side. Any thread may call.
class Editors {
public:
    struct Answer {
        Json figures;
        Files files;
    };

    Editors(const Settings& settings, Store& store, const Control& closing)
        : settings_(settings), store_(store), closing_(closing) {}

    /// `plan` is the job's as it is now, and `events` a JSON list of its news. It throws what the process refuses.
    Answer ask(const Job& job, const std::string& plan, Json request, const std::string& events = "[]");
    void forget(const std::string& id);

private:
    struct Editor {
        Editor(const Settings& settings, std::string id) : job(std::move(id)), workspace(settings) {}

        std::string job;
        Workspace workspace;
        std::unique_ptr<Process> process;
        std::string plan_tag;  ///< of the plan that the process holds
        std::mutex busy;
    };

    std::shared_ptr<Editor> editor_of(const std::string& id);
    void start(Editor& editor, const Job& job);

    const Settings& settings_;
    Store& store_;
    const Control& closing_;
    std::mutex guard_;
    std::list<std::shared_ptr<Editor>> editors_;  ///< the last to be used comes first
};

}  // namespace evenroute::serve
