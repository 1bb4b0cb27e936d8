#pragma once

#include "base/whole_file.hpp"
#include "evenroute/evenroute.hpp"
#include "formats/input/json_node.hpp"
#include "formats/input/source.hpp"
#include "formats/read/map_travel.hpp"
#include "formats/write/page_data.hpp"

/// Files that only the server asks for.
namespace evenroute::cli {

/// A map gives a large table again sooner than JSON does.
inline void write_for_job(const std::filesystem::path& file, Problem problem) {
    if (problem.locations.size() > 1000) read::forget_tables_from_map(problem);
    write_problem(file, problem);
}

/// So that the plan opens at once. A very large one is left until someone asks for it.
inline void write_for_desk(const Problem& problem, const Plan& plan) {
    if (problem.orders.size() + problem.shipments.size() > 20'000) return;
    write_whole("out/board.json", write::board_json(problem, plan));
    write_whole("out/streets.json", write::streets_json(problem));
}

inline void write_for_desk(Inspection& inspection, const ReadOptions& options) {
    write::warn_of_obstacles(inspection);
    try {
        write_whole("out/streets.json", write::streets_json(inspection.problem, options));
    } catch (const InputError&) {
        // The inspection says what is wrong with the map.
        write_whole("out/streets.json", "null");
    }
}

inline std::vector<std::string> read_locks(const std::filesystem::path& file) {
    const std::string name = file.string();
    const nlohmann::json document = read::parse_json(read::load_bytes(file), name);
    return read::JsonNode(document, name).texts();
}

}  // namespace evenroute::cli
