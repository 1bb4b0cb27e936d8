#include "serve/jobs/workspace.hpp"

#include <fstream>

#include "formats/input/source.hpp"

namespace evenroute::serve {

Workspace::Workspace(const Settings& settings)
    : settings_(settings), folder_(settings.data_dir / "evenroute-work" / random_id()) {
    std::error_code failure;
    std::filesystem::create_directories(folder_ / "out", failure);
    if (failure) throw Refusal(503, "the server's data folder can't be written: " + failure.message());
}

Workspace::~Workspace() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
}

void Workspace::put(const std::string& name, const std::string& content) const {
    std::ofstream file(folder_ / name, std::ios::binary);
    if (!(file << content << std::flush)) throw Refusal(503, "the server's data folder can't be written");
}

Files Workspace::outputs() const {
    Files files;
    for (const auto& file : std::filesystem::directory_iterator(folder_ / "out")) {
        files[file.path().filename()] = read::load_bytes(file.path());
        std::filesystem::remove(file.path());
    }
    return files;
}

Outcome Workspace::run(const std::vector<std::string>& arguments, const Control& control) const {
    return Process(settings_, folder_, arguments, Process::Kind::one_task).listen(control);
}

}  // namespace evenroute::serve
