#pragma once

#include "serve/http/guard.hpp"
#include "serve/http/submission.hpp"
#include "serve/jobs/editors.hpp"
#include "serve/jobs/workers.hpp"

namespace evenroute::serve {

/// One request, and its response.
struct Exchange {
    std::string id;         ///< of the job in its path
    std::string extension;  ///< at the end of its path
    Submission submission;  ///< a body that is no form is the file `problem`
    httplib::Response& response;
    std::string if_match;  ///< these two are headers
    std::string host;

    /// Throws 412 if the request was made for another version of the content.
    void require_match(const std::string& content, std::string_view what) const;
};

/// What each request does. openapi.json describes them, but for those under /desk and /d, which are the pages' own.
class Api {
public:
    struct Route {
        std::string_view method;
        std::string_view path;  ///< with ID and EXT for what varies
        void (Api::*handle)(Exchange&);
        bool is_public = false;  ///< it needs no token
    };

    explicit Api(const Settings& settings);

    /// Nothing if the path is unknown, or known only with other methods; `allowed` then gets those.
    static const Route* find(std::string_view method, const std::string& path, Exchange& exchange,
                             std::string& allowed);
    /// Ends the work that requests are waiting for.
    void close() { closing_.kill = downloading_.kill = true; }
    void forget_old_jobs() { store_.forget_older_than(settings_.keep_days); }

    void vroom(Exchange& exchange);

private:
    // routes.cpp
    void page(Exchange& exchange);
    void example(Exchange& exchange);
    void health(Exchange& exchange);
    void describe(Exchange& exchange);

    // reading_api.cpp: files that are read at once
    void inspect(Exchange& exchange);
    void inspect_for_desk(Exchange& exchange);
    void send_grid(Exchange& exchange);
    void check(Exchange& exchange);
    Files inspected(Submission& submission, const std::vector<std::string>& options);
    /// Puts the files in the workspace, and gives the command that reads them.
    std::vector<std::string> reading(const std::string& verb, Submission& submission, const Workspace& workspace);
    Outcome run_now(const Workspace& workspace, const std::vector<std::string>& arguments);

    // jobs_api.cpp
    void add_job(Exchange& exchange) { accept({.kind = "solve"}, exchange); }
    void add_sweep(Exchange& exchange) { accept({.kind = "sweep"}, exchange); }
    void list_jobs(Exchange& exchange);
    void show_job(Exchange& exchange);
    void stop_job(Exchange& exchange);
    void forget_job(Exchange& exchange);
    /// `job` has its kind, and for a re-plan its thread.
    void accept(Job job, Exchange& exchange, Files files = {});
    /// Gives a job the problem, the map and the frozen days of an earlier one.
    void inherit(Job& job, Submission& submission, const Job& source);
    Files prepared(Job& job, const Submission& submission, const Workspace& workspace,
                   const std::vector<std::string>& arguments);
    Job job_named(const std::string& id);
    Job finished(const std::string& id, const std::string& kind);
    Json json_of(const Job& job);

    // results_api.cpp
    void send_plan(Exchange& exchange);
    void send_sweep(Exchange& exchange);
    void send_report(Exchange& exchange);
    void try_plan(Exchange& exchange) { check_against_job(exchange, false); }
    void save_plan(Exchange& exchange) { check_against_job(exchange, true); }
    void restore_plan(Exchange& exchange);
    void check_against_job(Exchange& exchange, bool keep);
    void drop_edit(Job& job);
    /// These two are as they were last edited.
    std::string plan_of(const Job& job);
    std::string problem_of(const Job& job);
    /// The file that the command writes for that option.
    std::string written_from_plan(const Job& job, const std::string& option, const std::string& name);

    // live_api.cpp: a period that is being driven
    void add_actuals(Exchange& exchange);
    void list_actuals(Exchange& exchange);
    void withdraw_actual(Exchange& exchange);
    void replan(Exchange& exchange) { follow(finished(exchange.id, "solve"), exchange, {}); }
    void fit(Exchange& exchange);
    /// Keeps those that are new, if the job's plan can take them all, and says how many.
    void take_events(const Job& job, std::vector<StoredEvent> events, Exchange& exchange);
    void withdraw_event(const Job& job, const std::string& key, Exchange& exchange);
    /// Accepts a re-plan.
    void follow(const Job& source, Exchange& exchange, Files files);
    /// Those of its thread that its plan doesn't hold yet.
    std::vector<StoredEvent> news_for(const Job& job);
    /// Gives a request the job's plan as `role`, its news, and what was sent as new orders. Notes in `next` which
    /// events those were.
    void go_on_from(const Job& job, const std::string& role, Submission& submission, Job& next);
    /// The plan as `check` writes it with these events.
    std::string checked_with(const Job& job, const std::vector<StoredEvent>& events);
    /// With the days that drivers have closed as they were driven, and the others as planned.
    std::string driven_plan(const Job& job);
    /// Of each driver and day in that plan.
    Json hours_of(const Job& job);

    // desk_api.cpp
    void send_board(Exchange& exchange);
    void send_streets(Exchange& exchange);
    void price_move(Exchange& exchange);
    void change_board(Exchange& exchange);
    void change_locks(Exchange& exchange);
    void improve(Exchange& exchange);
    void compare(Exchange& exchange);
    void choose_point(Exchange& exchange);
    void send_status(Exchange& exchange);
    void send_hours(Exchange& exchange);
    void list_periods(Exchange& exchange);
    void send_document(Exchange& exchange);
    void keep_document(Exchange& exchange);
    /// What the desk shows of the job's plan, as JSON.
    std::string board_of(const Job& job, const std::string& plan);
    /// What `make` gives for that plan. It is made once.
    std::string cached(const Job& job, const std::string& name, const std::string& plan,
                       const std::function<std::string()>& make);

    // links_api.cpp: publishing, and drivers' phones
    void publish(Exchange& exchange);
    void list_links(Exchange& exchange);
    void withdraw_links(Exchange& exchange);
    void phone_page(Exchange& exchange);
    void phone_worker(Exchange& exchange);
    void send_routes(Exchange& exchange);
    void add_taps(Exchange& exchange);
    void withdraw_tap(Exchange& exchange);
    /// With the job that is published.
    std::pair<DriverLink, Job> link_named(const std::string& token);

    // maps_api.cpp
    void list_maps(Exchange& exchange);
    void upload_map(Exchange& exchange);
    void forget_map(Exchange& exchange);
    void offer_map(Exchange& exchange) { get_map(exchange, false); }
    void fetch_map(Exchange& exchange) { get_map(exchange, true); }
    void get_map(Exchange& exchange, bool download);
    /// Takes the field `map` from the request, and refuses a name that the server's folder lacks.
    void choose_map(Submission& submission) const;

    const Settings& settings_;
    Store store_;
    Workers workers_;
    Control closing_;
    Control downloading_{.waits_while_it_progresses = true};
    Editors editors_;
    std::mutex changing_;  ///< a plan or its events, from the test of a change until it is stored
    Turnstile quick_work_;
    Turnstile vroom_work_;
};

void send_file(httplib::Response& response, std::string_view content, const std::string& extension);
void send_json(httplib::Response& response, const Json& body);
/// openapi.json, with the options filled in.
Json api_description();

}  // namespace evenroute::serve
