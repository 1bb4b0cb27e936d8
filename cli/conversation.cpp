#include "conversation.hpp"

#include <poll.h>

#include <fstream>
#include <iostream>

#include "formats/input/json_node.hpp"
#include "formats/write/page_data.hpp"
#include "job_files.hpp"
#include "solve/editor.hpp"

namespace evenroute::cli {
namespace {

using read::JsonNode;

constexpr int longest_silence_ms = 15 * 60 * 1000;

Move move_in(const JsonNode& node) {
    const auto text_of = [](const JsonNode& value) { return value ? value.text() : ""; };
    Move move{.day = text_of(node["day"]), .driver = text_of(node["driver"])};
    if (node["position"]) move.position = node["position"].whole();
    const JsonNode stops = node["stops"];
    for (const JsonNode& stop : stops.items())
        move.stops.push_back({text_of(stop["day"]), text_of(stop["driver"]), stop["position"].whole()});
    return move;
}

/// Only the server reads these, and at once, so they need not reach the disk.
void put_out(const std::string& name, const std::string& content) {
    std::ofstream file("out/" + name, std::ios::binary);
    if (!(file << content << std::flush)) refuse_as(codes::disk_full, name + " can't be written");
}

class Desk {
public:
    Desk(Editor editor, const Arguments& arguments, Console& console)
        : editor_(std::move(editor)), arguments_(arguments), console_(console) {}

    void answer(const std::string& line) {
        const std::string name = "the request";
        const nlohmann::json document = read::parse_json(line, name);
        const JsonNode request(document, name);
        if (request["plan_is_new"].flag()) plan_ = read_plan(arguments_.plan, editor_.problem_for(plan_));
        const std::string ask = request["ask"].text();
        if (ask == "board") {
            put_board(plan_);
        } else if (ask == "streets") {
            put_out("streets.json", write::streets_json(editor_.problem_for(plan_)));
        } else if (ask == "price") {
            price(move_in(request["move"]));
        } else if (ask == "change") {
            change(request);
        } else {
            const Problem& problem = editor_.problem_for(plan_);
            put_board(check(problem, plan_, news(problem), request["now"].text()));
        }
    }

private:
    [[nodiscard]] std::vector<Actual> news(const Problem& problem) const {
        return read_actuals("events.json", problem);
    }

    void put_board(Plan plan) {
        const Problem& problem = editor_.problem_for(plan_);
        try {
            if (!arguments_.for_server.lines_from.empty()) {
                ReadOptions options = arguments_.read;
                options.osrm = arguments_.for_server.lines_from;
                fetch_paths(plan, problem, options);
            }
        } catch (const RoutingError& error) {
            console_.warn(fmt::format("routes are drawn as straight lines, because {}", error.what()));
        }
        put_out("board.json", write::board_json(problem, plan));
    }

    void price(const Move& move) {
        const Editor::Moved moved = editor_.moved(plan_, move);
        const Plan plan = editor_.checked(moved.plan);
        Console::Json price = figures_of(plan);
        price["position"] = moved.first_position;
        price["violations"] = Console::Json::array();
        for (const Violation& broken : plan.violations)
            price["violations"].push_back({{"rule", broken.rule}, {"message", broken.message}});
        for (const Route& route : plan.routes) {
            if (route.day == move.day && route.driver == move.driver && moved.first_position < count_of(route.stops))
                price["start"] = route.stops[moved.first_position].start;
        }
        console_.report(price);
    }

    /// By a move, or to the routes that undo one.
    void change(const JsonNode& request) {
        const Plan plan = editor_.checked(request["move"] ? editor_.moved(plan_, move_in(request["move"])).plan
                                                          : parse_plan(request.raw().dump(), "the routes"));
        const Problem& problem = editor_.problem_for(plan);
        // What drivers have reported must still make sense.
        if (const std::vector<Actual> reported = news(problem); !reported.empty())
            static_cast<void>(check(problem, plan, reported));
        const Editor::OtherDays other_days = editor_.other_days_in(plan);
        if (!other_days.empty() && other_days != editor_.other_days_in(plan_))
            write_for_job("out/edited-problem.json", problem);
        put_out("edited.json", to_json(plan));
        plan_ = plan;
        put_board(plan);
        console_.report({{"edited", figures_of(plan)}, {"rescheduled", other_days.size()}});
    }

    Editor editor_;
    const Arguments& arguments_;
    Console& console_;
    Plan plan_;
};

}  // namespace

ExitCode converse(Problem problem, const Arguments& arguments, Console& console) {
    Plan original = read_plan(arguments.for_server.original, problem);
    Desk desk(Editor(std::move(problem), std::move(original), arguments.solve.keep_until), arguments, console);
    pollfd input{STDIN_FILENO, POLLIN, 0};
    for (std::string line; poll(&input, 1, longest_silence_ms) > 0 && std::getline(std::cin, line);) {
        try {
            desk.answer(line);
            console.answered(success);
        } catch (const InputError& error) {
            console.fail(error.what(), error.diagnostics());
            console.answered(bad_input);
        }
    }
    return success;
}

}  // namespace evenroute::cli
