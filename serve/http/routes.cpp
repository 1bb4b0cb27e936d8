// Which request goes where, and the answers that need no work.

#include "serve/http/api.hpp"
#include "serve/http/pages.hpp"
#include "serve_files.hpp"

namespace evenroute::serve {
namespace {

const std::map<std::string, const char*>& media_types() {
    static const std::map<std::string, const char*> types{
        {"json", "application/json"},
        {"geojson", "application/geo+json"},
        {"html", "text/html; charset=utf-8"},
        {"csv", "text/csv; charset=utf-8"},
        {"gpx", "application/gpx+xml"},
        {"ics", "text/calendar; charset=utf-8"},
        {"sol", "text/plain; charset=utf-8"},
        {"xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}};
    return types;
}

bool matches(std::string_view pattern, std::string_view path, Exchange& exchange) {
    if (const std::size_t id = pattern.find("ID"); id != std::string_view::npos) {
        if (!path.starts_with(pattern.substr(0, id))) return false;
        exchange.id = path.substr(id, path.find('/', id) - id);
        path.remove_prefix(id + exchange.id.size());
        pattern.remove_prefix(id + 2);
    }
    if (!pattern.ends_with("EXT")) return pattern == path;
    pattern.remove_suffix(3);
    if (path.starts_with(pattern)) exchange.extension = path.substr(pattern.size());
    return path.starts_with(pattern) && media_types().contains(exchange.extension);
}

}  // namespace

void send_file(httplib::Response& response, std::string_view content, const std::string& extension) {
    response.set_content(content.data(), content.size(), media_types().at(extension));
}

void send_json(httplib::Response& response, const Json& body) { send_file(response, text_of(body) + "\n", "json"); }

void Exchange::require_match(const std::string& content, std::string_view what) const {
    if (!if_match.empty() && if_match != "*" && if_match.find(tag_of(content)) == std::string::npos)
        throw Refusal(412, fmt::format("{} has changed since you read it; read it again", what));
}

Api::Api(const Settings& settings)
    : settings_(settings),
      store_(settings.data_dir / "jobs.sqlite"),
      workers_(settings, store_),
      editors_(settings, store_, closing_),
      quick_work_(2 + 2 * settings.workers),
      vroom_work_(1 + settings.workers) {}

const Api::Route* Api::find(std::string_view method, const std::string& path, Exchange& exchange,
                            std::string& allowed) {
    static constexpr auto routes = std::to_array<Route>({
        {"GET", "/", &Api::page, true},
        {"GET", "/example.xlsx", &Api::example, true},
        {"GET", "/health", &Api::health, true},
        {"GET", "/openapi.json", &Api::describe, true},
        {"POST", "/", &Api::vroom},
        {"POST", "/optimization", &Api::vroom},
        {"POST", "/vroom/v0", &Api::vroom},
        {"POST", "/v1/inspect", &Api::inspect},
        {"POST", "/v1/check", &Api::check},
        {"POST", "/v1/jobs", &Api::add_job},
        {"POST", "/v1/sweeps", &Api::add_sweep},
        {"GET", "/v1/jobs", &Api::list_jobs},
        {"GET", "/v1/jobs/ID", &Api::show_job},
        {"DELETE", "/v1/jobs/ID", &Api::forget_job},
        {"POST", "/v1/jobs/ID/stop", &Api::stop_job},
        {"GET", "/v1/jobs/ID/plan.EXT", &Api::send_plan},
        {"GET", "/v1/jobs/ID/sweep.EXT", &Api::send_sweep},
        {"GET", "/v1/jobs/ID/report.json", &Api::send_report},
        {"POST", "/v1/jobs/ID/check", &Api::try_plan},
        {"PUT", "/v1/jobs/ID/edit", &Api::save_plan},
        {"DELETE", "/v1/jobs/ID/edit", &Api::restore_plan},
        {"POST", "/v1/jobs/ID/actuals", &Api::add_actuals},
        {"GET", "/v1/jobs/ID/actuals", &Api::list_actuals},
        {"DELETE", "/v1/jobs/ID/actuals", &Api::withdraw_actual},
        {"POST", "/v1/jobs/ID/replan", &Api::replan},
        {"POST", "/v1/jobs/ID/fit", &Api::fit},
        {"POST", "/v1/jobs/ID/publish", &Api::publish},
        {"GET", "/v1/jobs/ID/publish", &Api::list_links},
        {"DELETE", "/v1/jobs/ID/publish", &Api::withdraw_links},
        {"GET", "/d/worker.js", &Api::phone_worker, true},
        {"GET", "/d/ID", &Api::phone_page, true},
        {"GET", "/d/ID/routes", &Api::send_routes, true},
        {"POST", "/d/ID/actuals", &Api::add_taps, true},
        {"DELETE", "/d/ID/actuals", &Api::withdraw_tap, true},
        {"POST", "/desk/grid", &Api::send_grid},
        {"POST", "/desk/inspect", &Api::inspect_for_desk},
        {"GET", "/desk/documents/ID", &Api::send_document},
        {"PUT", "/desk/documents/ID", &Api::keep_document},
        {"GET", "/desk/periods", &Api::list_periods},
        {"GET", "/desk/jobs/ID/board", &Api::send_board},
        {"PUT", "/desk/jobs/ID/board", &Api::change_board},
        {"GET", "/desk/jobs/ID/streets", &Api::send_streets},
        {"POST", "/desk/jobs/ID/price", &Api::price_move},
        {"POST", "/desk/jobs/ID/locks", &Api::change_locks},
        {"POST", "/desk/jobs/ID/improve", &Api::improve},
        {"POST", "/desk/jobs/ID/compare", &Api::compare},
        {"POST", "/desk/jobs/ID/choose", &Api::choose_point},
        {"GET", "/desk/jobs/ID/status", &Api::send_status},
        {"GET", "/desk/jobs/ID/hours", &Api::send_hours},
        {"GET", "/desk/maps", &Api::list_maps},
        {"POST", "/desk/maps", &Api::upload_map},
        {"DELETE", "/desk/maps", &Api::forget_map},
        {"POST", "/desk/maps/offer", &Api::offer_map},
        {"POST", "/desk/maps/fetch", &Api::fetch_map},
    });
    for (const Route& route : routes) {
        if (!matches(route.path, path, exchange)) continue;
        if (route.method == method) return &route;
        allowed += (allowed.empty() ? "" : ", ") + std::string(route.method);
    }
    return nullptr;
}

void Api::page(Exchange& exchange) { send_file(exchange.response, desk_html, "html"); }
void Api::example(Exchange& exchange) { send_file(exchange.response, example_xlsx, "xlsx"); }
void Api::health(Exchange& exchange) {
    send_json(exchange.response,
              {{"status", "ok"}, {"osrm", !settings_.osrm.empty()}, {"map", !settings_.map.empty()}});
}
void Api::describe(Exchange& exchange) { send_json(exchange.response, api_description()); }

}  // namespace evenroute::serve
