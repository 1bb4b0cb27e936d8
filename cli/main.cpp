#include <strings.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <utility>

#include "arguments.hpp"
#include "base/wording.hpp"
#include "console.hpp"
#include "conversation.hpp"
#include "formats/input/source.hpp"
#include "formats/json/order_sheet_json.hpp"
#include "formats/read/settings_sweep.hpp"
#include "formats/read/travel_choice.hpp"
#include "formats/sheet/corrections.hpp"
#include "formats/write/formats.hpp"
#include "job_files.hpp"
#include "map_command.hpp"
#include "solve/edit_check.hpp"
#include "solve/run.hpp"
#include "vroom_command.hpp"

namespace evenroute::cli {
namespace {

std::atomic<bool> interrupted = false;

/// The first signal asks for the best plan so far. A second one ends the program as usual.
void stop_gently_on_signal() {
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) { interrupted = true; };
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
    // The server holds it back until now, so that a job that is stopped at once still has a plan.
    sigset_t held;
    sigemptyset(&held);
    sigaddset(&held, SIGTERM);
    sigprocmask(SIG_UNBLOCK, &held, nullptr);
}

bool has_extension(const std::filesystem::path& file, const char* extension) {
    return strcasecmp(file.extension().c_str(), extension) == 0;
}

class Program {
public:
    explicit Program(Arguments arguments)
        : arguments_(std::move(arguments)), console_(arguments_.quiet, arguments_.for_server.is_worker) {
        arguments_.read.on_diagnostic = [this](const Diagnostic& remark) { console_.tell(remark); };
        arguments_.solve.on_diagnostic = arguments_.read.on_diagnostic;
        arguments_.read.on_progress = [this](double fraction) {
            console_.show_bar(fraction, arguments_.read.map.empty() ? "asking the server" : "");
            if (arguments_.for_server.is_worker) console_.report({{"fraction", std::round(1000 * fraction) / 1000}});
        };
    }

    ExitCode run() {
        check_outputs();
        const Command command = arguments_.command;
        const ForServer& server = arguments_.for_server;
        if (!server.corrections.empty()) arguments_.read.corrections = read::read_corrections(server.corrections);
        if (server.grid) {
            write_whole("out/grid.json", write::grid_json(read::load_book(arguments_.problem, arguments_.read)));
            return success;
        }
        if (command == Command::inspect) return deliver(inspect(arguments_.problem, arguments_.read));
        if (command == Command::convert && write_tables()) return success;
        problem_ = command == Command::generate ? generate(arguments_.generate)
                                                : read_problem(arguments_.problem, arguments_.read);
        if (server.converses) return converse(std::move(problem_), arguments_, console_);
        if (const std::size_t equals = server.setting.find('='); equals != std::string::npos)
            apply_setting(problem_, server.setting.substr(0, equals), server.setting.substr(equals + 1),
                          arguments_.read);
        for (const std::filesystem::path& output : arguments_.outputs) write::check_format_fits(output, problem_);
        if (!server.order_sheet.empty()) attach_order_sheet(problem_, read::load_bytes(server.order_sheet));
        if (!arguments_.actuals.empty())
            arguments_.solve.actuals = read_actuals(arguments_.actuals, problem_, arguments_.read);
        if (command == Command::check) return deliver(checked());
        if (command == Command::fit) return deliver(fit(problem_, solve_options()));
        if (!server.prepare.empty()) return prepare(server.prepare);
        if (!server.locks.empty())
            return deliver(solve_with_locks(problem_, solve_options(), read_locks(server.locks)));
        if (!arguments_.settings.empty())
            return deliver(sweep_settings(problem_, arguments_.settings, solve_options(), arguments_.read));
        if (!arguments_.most_drivers.empty())
            return deliver(sweep_consistency(problem_, arguments_.most_drivers, solve_options()));
        if (command == Command::solve) return deliver(solve(problem_, solve_options()));
        if (command == Command::sweep) return deliver(sweep(problem_, arguments_.spreads, solve_options()));
        write_each([&](const auto& file) { write_problem(file, problem_, arguments_.solve.formulation); });
        return success;
    }

private:
    [[nodiscard]] double elapsed() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    }

    [[nodiscard]] Plan checked() const {
        Plan given = read_plan(arguments_.plan, problem_, arguments_.read);
        const ForServer& server = arguments_.for_server;
        if (server.as_stated) return given;
        if (!server.original.empty()) {
            const Plan original = read_plan(server.original, problem_, arguments_.read);
            return EditCheck(problem_, original, arguments_.solve.keep_until)(given);
        }
        return check(problem_, given, arguments_.solve.actuals, arguments_.solve.now);
    }

    void check_outputs() const {
        const Command command = arguments_.command;
        const bool makes_plan = command == Command::solve || command == Command::check;
        const ReadOptions& read = arguments_.read;
        std::vector inputs{arguments_.problem, arguments_.plan, read.roster, read.locations,    read.matrix,
                           read.distances,     read.carry_from, read.map,    arguments_.actuals};
        inputs.insert(inputs.end(), read.add_orders.begin(), read.add_orders.end());
        for (const auto& [name, source] : read::profile_sources(read)) inputs.emplace_back(source);
        for (const std::string& timed : read.by_departure) inputs.emplace_back(timed.substr(timed.find('=') + 1));
        for (const std::filesystem::path& output : arguments_.outputs) {
            for (const std::filesystem::path& input : inputs) {
                std::error_code absent;
                if (!std::filesystem::equivalent(output, input, absent)) continue;
                throw InputError(output.string() +
                                 ": this file is also an input, and would be lost; choose another name for the output");
            }
            check_output(output, makes_plan                                                     ? Output::plan
                                 : command == Command::sweep                                    ? Output::sweep
                                 : command == Command::inspect || command == Command::fit       ? Output::inspection
                                 : command == Command::convert && has_extension(output, ".csv") ? Output::located
                                                                                                : Output::problem);
        }
    }

    /// These need no whole problem. True if there is nothing else to write.
    bool write_tables() {
        std::erase_if(arguments_.outputs, [&](const std::filesystem::path& file) {
            if (!has_extension(file, ".csv")) return false;
            write_located(file, arguments_.problem, arguments_.read);
            console_.wrote(file);
            return true;
        });
        return arguments_.outputs.empty();
    }

    ExitCode prepare(const std::filesystem::path& folder) {
        const SolveOptions options = solve_options();
        validate_run(Model(problem_), options);
        if (std::ranges::any_of(arguments_.most_drivers, [](int most) { return most < 1; }))
            throw InputError("--consistency must be counts from 1 up");
        if (problem_.sheet) write_whole(folder / "sheet.jsonl", order_sheet_json(problem_));
        if (options.initial) write_whole(folder / "initial.json", to_json(*options.initial));
        if (!options.actuals.empty())
            write_whole(folder / "actuals.json", to_json(Plan{.now = Moment{}, .actuals = options.actuals}));
        write_for_job(folder / "problem.json", std::move(problem_));
        return success;
    }

    void report(const Progress& progress) {
        if (!arguments_.for_server.reports) return;
        console_.report({{"seconds", std::round(100 * elapsed()) / 100},
                         {"fraction", std::round(1000 * progress.fraction) / 1000},
                         {"total_workload", figure_json(progress.total_workload)},
                         {"total_cost", figure_json(progress.total_cost)},
                         {"valid", progress.valid}});
    }

    SolveOptions solve_options() {
        SolveOptions options = arguments_.solve;
        if (!arguments_.plan.empty()) options.initial = read_plan(arguments_.plan, problem_, arguments_.read);
        if (options.time_limit > 0) {
            const double writing = static_cast<double>(arguments_.outputs.size()) *
                                   (0.002 + 6e-6 * static_cast<double>(problem_.orders.size()));
            options.time_limit = std::max(0.0, options.time_limit.value_or(0) - elapsed() - writing);
        }
        options.on_log = [this](const std::string& line) {
            if (arguments_.verbose) console_.say(line);
        };
        options.on_progress = [this](const Progress& progress) {
            report(progress);
            if (progress.valid && !std::exchange(seen_valid_, true) && arguments_.verbose)
                console_.say(fmt::format("first valid plan after {:.3f} s", elapsed()));
            const std::string best = progress.total_workload
                                         ? fmt::format("total {:.1f}{}", progress.total_cost.value_or(0),
                                                       progress.valid ? "" : ", not yet valid")
                                         : "";
            console_.show_bar(progress.fraction, fmt::format("{:.1f} s  {}", progress.seconds, best));
        };
        options.interrupt = &interrupted;
        stop_gently_on_signal();
        return options;
    }

    /// One output that fails doesn't cost the others.
    template <class Write>
    void write_each(const Write& write) {
        for (const std::filesystem::path& file : arguments_.outputs) {
            try {
                write(file);
                console_.wrote(file);
            } catch (const InputError& error) {
                std::ranges::copy(error.diagnostics(), std::back_inserter(failures_));
            }
        }
        std::string message;
        for (const Diagnostic& failure : failures_) message += (message.empty() ? "" : "\n") + failure.message;
        if (!failures_.empty()) throw InputError(message, failures_);
    }

    void follow_roads(Plan& plan) {
        const auto has_map = [](const std::filesystem::path& file) {
            return has_extension(file, ".html") || has_extension(file, ".geojson") || has_extension(file, ".gpx");
        };
        const bool wants_map =
            !arguments_.for_server.report.empty() || std::ranges::any_of(arguments_.outputs, has_map);
        if (!arguments_.for_server.lines_from.empty()) arguments_.read.osrm = arguments_.for_server.lines_from;
        try {
            if (!interrupted && wants_map) fetch_paths(plan, problem_, arguments_.read);
        } catch (const RoutingError& error) {
            console_.warn(fmt::format("routes are drawn as straight lines, because {}", error.what()));
        }
    }

    void print(const std::string& text) {
        console_.clear_bar();
        if (interrupted) console_.say("interrupted: this is the best found so far");
        // A reader that has seen enough, such as head, is no failure.
        if ((std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0) && errno != EPIPE)
            failures_.push_back(
                {Severity::error, "", fmt::format("standard output can't be written: {}", std::strerror(errno))});
    }

    template <class Result>
    void write_report_data(const Result& result) const {
        const std::filesystem::path& file = arguments_.for_server.report;
        if (!file.empty()) write_whole(file, write::report_json(problem_, result));
    }

    ExitCode deliver(Plan plan) {
        follow_roads(plan);
        if (arguments_.for_server.reports) console_.report(figures_of(plan));
        if (arguments_.for_server.for_desk && plan.unbalanced_cost.value_or(0) > 0)
            console_.report(
                {{"price_of_balance", figure_json(100 * (plan.total_cost / plan.unbalanced_cost.value_or(1) - 1))}});
        if (arguments_.for_server.for_desk) write_for_desk(problem_, plan);
        write_report_data(plan);
        print(summary(problem_, plan));
        write_each([&](const auto& file) {
            write_plan(file, problem_, plan);
            if (has_extension(file, ".ics") && !write::has_dates(problem_))
                console_.warn(file.string() + " begins on the next day that fits, as the orders have no dates");
            if (has_extension(file, ".geojson") && !problem_.travel.geographic)
                console_.warn(file.string() + " has x and y as they are, where maps expect longitude and latitude");
        });
        return plan.valid() ? success : plan_incomplete;
    }

    ExitCode deliver(const std::vector<Offer>& offers) {
        print(summary(problem_, offers));
        write_each([&](const auto& file) { write_whole(file, to_json(offers)); });
        return offers.empty() ? plan_incomplete : success;
    }

    ExitCode deliver(Inspection inspection) {
        print(summary(inspection));
        if (arguments_.for_server.for_desk) write_for_desk(inspection, arguments_.read);
        write_each([&](const auto& file) { write_inspection(file, inspection); });
        if (!inspection.error.empty()) throw InputError(inspection.error);
        return success;
    }

    ExitCode deliver(const Sweep& result) {
        write_report_data(result);
        print(summary(problem_, result));
        write_each([&](const auto& file) { write_sweep(file, problem_, result); });
        // That some setting leaves orders out is a part of the answer.
        if (!arguments_.settings.empty() && std::ranges::any_of(result.points, &Plan::valid, &SweepPoint::plan))
            return success;
        return std::ranges::all_of(result.points, [](const SweepPoint& point) { return point.plan.valid(); })
                   ? success
                   : plan_incomplete;
    }

    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    Arguments arguments_;
    Console console_;
    Problem problem_;
    std::vector<Diagnostic> failures_;
    bool seen_valid_ = false;
};

bool runs_as_worker = false;

ExitCode fail(ExitCode code, const std::string& message, const std::vector<Diagnostic>& faults = {}) {
    Console(true, runs_as_worker).fail(message, faults);
    return code;
}

/// It takes no memory.
ExitCode fail_for_memory() {
    std::fprintf(stderr, runs_as_worker ? "{\"error\":\"%s\"}\n" : "error: %s\n",
                 "the input is too large for the memory available");
    return bad_input;
}

ExitCode fail_by_own_fault(const std::exception& error) {
    return fail(internal_fault, fmt::format("a fault in evenroute itself; please report it: {}", error.what()));
}

/// A JSON document needs memory even to be freed, where no exception can get out.
[[noreturn]] void on_terminate() {
    try {
        if (std::current_exception()) throw;
    } catch (const std::bad_alloc&) {
        std::_Exit(fail_for_memory());
    } catch (const std::exception& error) {
        fail_by_own_fault(error);
    }
    std::abort();
}

}  // namespace
}  // namespace evenroute::cli

int main(int count, char** words) {
    using namespace evenroute::cli;
    // A closed pipe or a limit on file size must end in a message, with the other outputs written.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    runs_as_worker = is_worker(count, words);
    std::set_terminate(on_terminate);
    try {
        auto parsed = parse_arguments(count, words);
        if (const ExitCode* code = std::get_if<ExitCode>(&parsed)) return *code;
        const Arguments& arguments = std::get<Arguments>(parsed);
        if (arguments.command == Command::vroom) return run_vroom(arguments.vroom, runs_as_worker);
        if (arguments.command >= Command::prepare_map) return run_map(arguments);
        if (arguments.command == Command::serve) return evenroute::serve::run(arguments.serve), success;
        const evenroute::Method method = arguments.solve.method;
        const ExitCode code = Program(std::move(std::get<Arguments>(parsed))).run();
        // Everything is written. A normal exit would wait for a HiGHS that is slow to notice its time is up.
        if (method == evenroute::Method::milp || method == evenroute::Method::local_branching) std::_Exit(code);
        return code;
    } catch (const evenroute::InputError& error) {
        return fail(bad_input, error.what(), error.diagnostics());
    } catch (const evenroute::RoutingError& error) {
        return fail(server_failed, error.what());
    } catch (const std::bad_alloc&) {
        return fail_for_memory();
    } catch (const std::exception& error) {
        return fail_by_own_fault(error);
    }
}
