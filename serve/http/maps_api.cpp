// The maps that are chosen, uploaded and fetched on the desk.

#include "serve/http/api.hpp"
#include "text/text.hpp"

namespace evenroute::serve {
namespace {

constexpr int most_points = 100;

std::vector<std::string> names_of_maps(const Settings& settings) {
    std::vector<std::string> names;
    std::error_code absent;
    for (const auto& file : std::filesystem::directory_iterator(settings.maps_dir(), absent))
        names.push_back(file.path().filename());
    std::ranges::sort(names);
    return names;
}

/// Moves the file among the server's maps, and returns its name there. Earlier plans keep the map that they had.
std::string keep_map(const Settings& settings, const std::filesystem::path& file, const std::string& wanted) {
    std::string name = wanted;
    for (int copy = 2; contains(names_of_maps(settings), name); ++copy) name = fmt::format("{}-{}", copy, wanted);
    std::error_code failure;
    std::filesystem::create_directories(settings.maps_dir(), failure);
    if (!failure) std::filesystem::rename(file, settings.maps_dir() / name, failure);
    if (failure) throw Refusal(503, "the server's data folder can't be written: " + failure.message());
    return name;
}

}  // namespace

void Api::choose_map(Submission& submission) const {
    const std::string name = submission.take("map");
    if (name.empty()) return;
    if (!contains(names_of_maps(settings_), name))
        throw Refusal(400, fmt::format("map must be the name of one that the desk has, and {} is not", quote(name)));
    submission.map = name;
}

void Api::list_maps(Exchange& exchange) {
    send_json(exchange.response, {{"own", settings_.map.filename().string()},
                                  {"osrm", !settings_.osrm.empty()},
                                  {"maps", names_of_maps(settings_)}});
}

void Api::upload_map(Exchange& exchange) {
    const auto& files = exchange.submission.files;
    if (files.size() != 1) throw Refusal(400, "send the map as the one file in a form");
    const Submission::Upload& upload = files.begin()->second;
    const Workspace workspace(settings_);
    workspace.put(upload.name, upload.content);
    // This finds a file that is no map, and spares the first plan the wait.
    run_now(workspace, {"map", "prepare", upload.name}).require_result();
    send_json(exchange.response, {{"file", keep_map(settings_, workspace.folder() / upload.name, upload.name)}});
}

void Api::forget_map(Exchange& exchange) {
    choose_map(exchange.submission);
    if (exchange.submission.map.empty()) throw Refusal(400, "say which map, as in ?map=NAME");
    std::filesystem::remove(settings_.maps_dir() / exchange.submission.map);
    exchange.response.status = 204;
}

/// The body has the `points` to cover, each a latitude and a longitude.
void Api::get_map(Exchange& exchange, bool download) {
    const Json points = exchange.submission.json_body(3).value("points", Json());
    if (!points.is_array() || points.empty() || count_of(points) > most_points)
        throw Refusal(400, fmt::format("send from 1 to {} points", most_points));
    std::vector<std::string> arguments{"map", "get", "--output=out/map.osm.pbf"};
    if (download) arguments.emplace_back("--yes");
    if (!settings_.map_index.empty()) arguments.push_back("--map-index=" + settings_.map_index);
    arguments.emplace_back("--");
    for (const Json& point : points) {
        if (!point.is_array() || point.size() != 2 || !point[0].is_number() || !point[1].is_number())
            throw Refusal(400, "a point is a latitude and a longitude");
        arguments.push_back(fmt::format("{:.6f},{:.6f}", point[0].get<double>(), point[1].get<double>()));
    }
    const Workspace workspace(settings_);
    Outcome outcome = workspace.run(arguments, downloading_);
    outcome.require_result();
    if (download)
        outcome.figures["file"] = keep_map(settings_, workspace.folder() / "out/map.osm.pbf", outcome.figures["file"]);
    send_json(exchange.response, outcome.figures);
}

}  // namespace evenroute::serve
