#pragma once

#include <filesystem>
#include <string>
#include <vector>

/// The server. It parses no user's file itself: each piece of work is a run of the command, in a process of its own.
namespace evenroute::serve {

struct Settings {
    std::string host = "127.0.0.1";
    int port = 3000;
    std::filesystem::path data_dir;
    std::filesystem::path token_file;
    std::vector<std::string> hosts;
    std::vector<std::string> origins;
    std::string osrm;
    std::vector<std::string> profile_servers;  ///< each PROFILE=URL
    int max_snap = 1000;
    std::string geocoder;
    std::filesystem::path map;
    std::string map_index;   ///< empty for the usual one
    std::string public_url;  ///< with no slash at its end
    int workers = 0;         ///< 0 for half the cores
    int max_queue = 256;
    int max_body_megabytes = 50;
    int max_seconds = 600;
    int max_megabytes = 4096;
    int keep_days = 90;
    int threads = 1;  ///< of each job

    /// The command's words, with the options that give it the server's roads.
    [[nodiscard]] std::vector<std::string> on_roads(std::vector<std::string> words) const {
        words.insert(words.end(), {"--osrm=" + osrm, "--max-snap=" + std::to_string(max_snap)});
        return words;
    }

    /// Of the maps that were fetched or uploaded on the desk.
    [[nodiscard]] std::filesystem::path maps_dir() const { return data_dir / "maps"; }

    /// The same for one of those, or else for the server's own map, if it has one.
    [[nodiscard]] std::vector<std::string> on_map(std::vector<std::string> words, const std::string& name) const {
        const std::filesystem::path file = name.empty() ? map : maps_dir() / name;
        if (file.empty()) return words;
        words.insert(words.end(),
                     {"--map=" + file.string(), "--keeps-own-travel", "--max-snap=" + std::to_string(max_snap)});
        return words;
    }
};

/// Until SIGTERM or SIGINT.
void run(Settings settings);

}  // namespace evenroute::serve
