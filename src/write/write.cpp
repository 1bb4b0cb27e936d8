#include "evenroute/write.hpp"

#include "model/basics.hpp"
#include "model/whole_file.hpp"
#include "read/text.hpp"
#include "write/formats.hpp"

namespace evenroute {
namespace {

std::string extension_of(const std::filesystem::path& file, Output kind) {
    using Names = std::vector<std::string_view>;
    const Names allowed = kind == Output::plan    ? Names{".json", ".sol", ".csv", ".xlsx", ".geojson", ".html"}
                          : kind == Output::sweep ? Names{".json", ".csv", ".html"}
                                                  : Names{".json", ".lp", ".mps"};
    std::string extension = read::lower(file.extension().string());
    if (!contains(allowed, extension)) refuse("{}: the extension picks the format, and must be one of {}", file.string(), fmt::join(allowed, " "));
    return extension;
}

}  // namespace

void check_output(const std::filesystem::path& file, Output kind) {
    extension_of(file, kind);
    std::error_code ignored;
    // Opening a pipe would use up its reader.
    if (!std::filesystem::is_fifo(file, ignored)) const StagedFile never_published(file);
}

void write_plan(const std::filesystem::path& file, const Problem& problem, const Plan& plan) {
    const std::string extension = extension_of(file, Output::plan);
    write_whole(file, extension == ".json" ? to_json(plan) : write::plan_sol(problem, plan));
}

void write_sweep(const std::filesystem::path& file, const Problem&, const Sweep& sweep) {
    write_whole(file, write::sweep_json(sweep));
}

void write_problem(const std::filesystem::path& file, const Problem& problem, Formulation) {
    write_whole(file, to_json(problem));
}

}  // namespace evenroute
