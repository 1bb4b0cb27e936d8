// Publishing a plan, and the requests of drivers' phones.

#include "serve/http/api.hpp"
#include "serve/http/driver_view.hpp"
#include "serve/http/events.hpp"
#include "serve/http/pages.hpp"

namespace evenroute::serve {
namespace {

constexpr std::size_t most_bytes_of_taps = 200'000;
constexpr std::size_t most_taps_each = 10;  // for an order or a day

Json planned_hours(const Json& plan) {
    Json hours = Json::array();
    for (const Json& route : plan["routes"]) hours.push_back(picked(route, {"driver", "day", "workload"}));
    return hours;
}

/// No driver's key can stand in the way of another's.
std::string key_prefix(const DriverLink& link) { return fmt::format("phone {} ", text_of(link.driver)); }

/// Refuses an event that is not the driver's to tell.
void make_own(StoredEvent& tap, const DriverLink& link) {
    Json& event = tap.content;
    const std::string kind = text_in(event, "event");
    const bool is_visit = kind == "done" || kind == "failed";
    if (!is_visit && kind != "left" && kind != "back" && kind != "break")
        throw Refusal(403, "a link takes only the events left, back, done, failed and break");
    if (event.contains("driver") && text_in(event, "driver") != link.driver)
        throw Refusal(403, "a link takes only its own driver's events");
    if (is_visit && !contains(link.content["orders"], Json(text_in(event, "order"))))
        throw Refusal(403, "that order is not on this driver's routes");
    tap.key.insert(0, key_prefix(link));
    event["driver"] = link.driver;
    event["key"] = tap.key;
}

}  // namespace

void Api::publish(Exchange& exchange) {
    const std::lock_guard lock(changing_);
    const Job job = finished(exchange.id, "solve");
    const std::string plan = plan_of(job);
    exchange.require_match(plan, "the plan");
    const Json board = Json::parse(board_of(job, plan));
    std::vector<DriverLink> links = store_.links_of(job.thread);
    for (const Json& driver : board["plan"]["drivers"]) {
        const std::string name = driver["id"];
        const bool has_link = std::ranges::find(links, name, &DriverLink::driver) != links.end();
        if (!has_link && (driver["counted"] == true || driver["workload"] > 0))
            links.push_back({random_id() + random_id(), job.thread, name, Json()});
    }
    for (DriverLink& link : links) link.content = driver_view(board, link.driver, link.content);

    // Once the period is under way, what was planned stands as the yardstick for what is driven.
    const std::optional<Publication> earlier = store_.publication_of(job.thread);
    const bool is_under_way = board["plan"].contains("now") || !store_.events_of(job.thread).empty();
    const Json planned = earlier && is_under_way ? earlier->content["planned"] : planned_hours(board["plan"]);
    store_.publish({job.thread, job.id, {{"tag", tag_of(plan)}, {"published", time_stamp()}, {"planned", planned}}},
                   links, events_in(text_of(job.shown.value("supposed", Json::array()))));
    list_links(exchange);
}

void Api::list_links(Exchange& exchange) {
    const Job job = finished(exchange.id, "solve");
    const std::string base = settings_.public_url.empty() ? "http://" + exchange.host : settings_.public_url;
    Json answer{{"links", Json::object()}, {"job", nullptr}, {"published", nullptr}, {"is_current", false}};
    for (const DriverLink& link : store_.links_of(job.thread)) answer["links"][link.driver] = base + "/d/" + link.token;
    if (const std::optional<Publication> publication = store_.publication_of(job.thread)) {
        answer["job"] = publication->job;
        answer["published"] = publication->content["published"];
        answer["is_current"] = publication->job == job.id && publication->content["tag"] == tag_of(plan_of(job));
    }
    send_json(exchange.response, answer);
}

void Api::withdraw_links(Exchange& exchange) {
    const std::lock_guard lock(changing_);
    const std::string driver = exchange.submission.take("driver");
    std::vector<DriverLink> links = store_.links_of(job_named(exchange.id).thread);
    std::erase_if(links, [&](const DriverLink& link) { return !driver.empty() && link.driver != driver; });
    if (links.empty() && !driver.empty()) throw Refusal(404, "that driver has no link");
    for (const DriverLink& link : links) store_.withdraw_link(link.token);
    exchange.response.status = 204;
}

std::pair<DriverLink, Job> Api::link_named(const std::string& token) {
    std::optional<DriverLink> link = store_.link(token);
    const std::optional<Publication> publication = link ? store_.publication_of(link->thread) : std::nullopt;
    if (!link || !publication) throw Refusal(404, "this link doesn't work; ask your dispatcher for a new one");
    return {std::move(*link), job_named(publication->job)};
}

/// The page holds no data. For a link that doesn't work, it says so and clears what the phone has kept.
void Api::phone_page(Exchange& exchange) {
    if (!store_.link(exchange.id)) exchange.response.status = 404;
    exchange.response.set_header("Referrer-Policy", "no-referrer");
    send_file(exchange.response, phone_html, "html");
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): the table of routes takes members
void Api::phone_worker(Exchange& exchange) {
    exchange.response.set_content(phone_worker_js.data(), phone_worker_js.size(), "text/javascript");
}

void Api::send_routes(Exchange& exchange) {
    const auto [link, job] = link_named(exchange.id);
    Json view = link.content;
    view.erase("orders");
    view["begins"] = job.shown.value("begins", Json());
    view["events"] = Json::array();
    const long planned_up_to = store_.latest_of(link.thread).value_or(job).shown.value("last_event", 0L);
    for (const StoredEvent& event : store_.events_of(link.thread)) {
        if (text_in(event.content, "driver") != link.driver) continue;
        Json shown = picked(event.content, {"day", "event", "order", "customer", "time", "until"});
        if (event.key.starts_with(key_prefix(link))) {
            shown.update(picked(event.content, {"note"}));
            shown["is_final"] = event.number <= planned_up_to;
            shown["key"] = event.key.substr(key_prefix(link).size());
        }
        view["events"].push_back(std::move(shown));
    }
    try {
        view["hours"] = own_hours(hours_of(job), link.driver);
    } catch (const Refusal&) {
        // Events that contradict each other are the dispatcher's to mend, and the route must still be shown.
        view["hours"] = nullptr;
    }
    send_json(exchange.response, view);
}

void Api::add_taps(Exchange& exchange) {
    const auto [link, job] = link_named(exchange.id);
    const auto& files = exchange.submission.files;
    const std::string body = files.size() == 1 ? files.begin()->second.content : "";
    if (body.size() > most_bytes_of_taps) throw Refusal(413, "send fewer events at once");
    std::vector<StoredEvent> taps = events_in(body);
    for (StoredEvent& tap : taps) make_own(tap, link);
    const auto is_own = [prefix = key_prefix(link)](const StoredEvent& event) { return event.key.starts_with(prefix); };
    const auto allowed =
        static_cast<long>(most_taps_each * (link.content["orders"].size() + link.content["days"].size()));
    if (std::ranges::count_if(store_.events_of(link.thread), is_own) > allowed)
        throw Refusal(403, "this link has sent more events than its routes can have");
    try {
        take_events(job, std::move(taps), exchange);
    } catch (const Refusal& refusal) {
        // The command's own words may tell of other drivers.
        if (refusal.status != 400) throw Refusal(refusal.status, "the server can't take this now");
        throw Refusal(400, "this doesn't fit with what has been reported; tell your dispatcher");
    }
}

void Api::withdraw_tap(Exchange& exchange) {
    const auto [link, job] = link_named(exchange.id);
    withdraw_event(job, key_prefix(link) + exchange.submission.take("key"), exchange);
}

}  // namespace evenroute::serve
