#include "serve/http/submission.hpp"

#include "model/options.hpp"
#include "text/text.hpp"

namespace evenroute::serve {
namespace {

bool is_for_method(const Field& field) {
    return field.group == "run" || field.group == "solve" || field.group == "sweep";
}

const Field* field_named(const std::string& name) {
    const auto found = std::ranges::find(all_fields(), name, &Field::name);
    return found == all_fields().end() ? nullptr : &*found;
}

std::string fit_name(std::string name, const std::string& role) {
    name.erase(0, name.find_last_of("/\\") + 1);
    std::erase_if(name, [](unsigned char c) { return c < ' ' || c == 127; });
    const bool is_odd =
        name.empty() || name.size() > 120 || name == "out" || contains(std::string_view("-.[+"), name.front());
    return is_odd ? role : name;
}

void refuse_unless_speeds(const std::string& profiles) {
    for (const std::string_view item : split(profiles, ",")) {
        const std::size_t equals = item.find('=');
        if (equals == std::string_view::npos || !plain_number(trim(item.substr(equals + 1))))
            throw Refusal(400, "profiles can only give speeds here, as in bike=15; put their matrices in problem JSON");
    }
}

}  // namespace

const std::vector<Field>& all_fields() {
    static const std::vector<Field> fields = [] {
        constexpr std::array groups{"rules", "money", "hours", "trips", "travel", "tables", "replanning"};
        std::vector<Field> all;
        for (const Option& option : all_options) {
            const bool is_servers = option.name.starts_with("osrm") || option.name.starts_with("geocoder") ||
                                    option.name == "max_snap" || option.name == "map_area";
            if (is_servers || std::holds_alternative<std::filesystem::path ReadOptions::*>(option.field)) continue;
            all.push_back({std::string(option.name),
                           option.name == "profiles" ? "Each kind of vehicle's km/h" : option.help,
                           option.name == "profiles" ? "NAME=KMH,..." : option.placeholder,
                           groups.at(static_cast<std::size_t>(option.heading))});
        }
        all.insert(
            all.end(),
            {{"break", "Such as 30m at 11:30-14:00, 30m after 6h or 45m after 4.5h driving", "TEXT", "hours", true},
             {"traffic", "Slower hours, such as 7:00-9:30 1.5 Mon-Fri, or city", "TEXT", "travel", true},
             {"column", "The column for a role, or none", "ROLE=HEADER", "tables", true},
             {"time_limit", "Seconds for the whole run (default: what suits the size)", "SECONDS", "run"},
             {"iterations", "With the same seed and threads, gives the same plan", "N", "run"},
             {"seed", "Default: 1", "N", "run"},
             {"threads", "At most the server's share for a job, which is the default", "N", "run"},
             {"method", "search (the default), exact, milp or local-branching", "NAME", "run"},
             {"bound", "Spend part of the run on a proof of how good the plan is", "", "run"},
             {"gap", "With a bound, and stop once the plan is proved this near the best", "PERCENT", "run"},
             {"keep_until", "Freeze the initial plan up to and including this day", "DAY", "run"},
             {"now", "The initial plan has been driven up to then, such as Tue 11:00", "DAY TIME", "solve"},
             {"change_cost", "Charge this for each order that changes driver", "D", "run"},
             {"spreads", "The limits to try (default: fractions of a mean driver-day)", "D,D,...", "sweep"},
             {"vary", "Or drivers, volume (such as 120%), depot, or any rule with one figure", "NAME=A,B,...", "sweep"},
             {"consistency", "In their place: limits on the drivers that a customer sees", "N,N,...", "sweep"}});
        return all;
    }();
    return fields;
}

std::string option_for(std::string name, const std::string& value) {
    std::ranges::replace(name, '_', '-');
    return "--" + name + "=" + value;
}

void Submission::add_field(const std::string& name, const std::string& value) {
    if (value.size() > 10'000 || fields.size() >= 500) throw Refusal(400, "the options are too long");
    if (contains(value, '\0')) throw Refusal(400, fmt::format("{} holds a zero byte", quote(name)));
    const Field* field = field_named(replace_all(name, "-", "_"));
    if (!trim(value).empty()) fields.emplace(field != nullptr ? field->name : name, value);
}

std::string& Submission::add_file(const std::string& part, const std::string& name) {
    const std::string role = part == "orders" || part == "file" ? "problem" : replace_all(part, "-", "_");
    if (!contains(file_roles, role))
        throw Refusal(400, fmt::format("{} is no file that a request can have; they are {}", quote(part),
                                       fmt::join(file_roles, ", ")));
    if (files.contains(role)) throw Refusal(400, fmt::format("there are two files for {}", role));
    std::string fit = fit_name(name, role);
    while (std::ranges::any_of(files, [&](const auto& other) { return other.second.name == fit; }))
        fit.insert(0, role + " ");
    return (files[role] = {fit}).content;
}

std::string Submission::take(const std::string& name) {
    const auto found = fields.find(name);
    std::string value = found == fields.end() ? "" : found->second;
    fields.erase(name);
    return value;
}

Json Submission::json_body(int deepest) const {
    const auto is_shallow = [&](int depth, Json::parse_event_t /*event*/, const Json& /*parsed*/) {
        if (depth > deepest) throw Refusal(400, "the JSON is nested more deeply than this request takes");
        return true;
    };
    Json body = Json::parse(files.size() == 1 ? files.begin()->second.content : "", is_shallow, false);
    if (!body.is_object()) throw Refusal(400, "send a JSON object as the body");
    return body;
}

std::vector<std::string> Submission::options(const std::vector<std::string>& groups) const {
    std::vector<std::string> words;
    for (const auto& [name, value] : fields) {
        const Field* field = field_named(name);
        if (field != nullptr && (groups.empty() ? !is_for_method(*field) : contains(groups, field->group)))
            words.push_back(option_for(name, value));
    }
    return words;
}

void Submission::allow_only(const std::vector<std::string>& groups, const std::vector<std::string>& plans,
                            const Settings& settings) const {
    std::vector<std::string_view> names;
    for (const Field& field : all_fields()) {
        if (!is_for_method(field) || contains(groups, field.group)) names.push_back(field.name);
    }
    for (const auto& [name, value] : fields) {
        if (contains(file_roles, name)) throw Refusal(400, fmt::format("{} must be a file in the form", name));
        if (!contains(names, name))
            throw Refusal(400, fmt::format("{} is no option of this request{}", quote(name), suggestion(name, names)));
        if (name == "profiles") refuse_unless_speeds(value);
        if (name == "time_limit" && !(plain_number(value).value_or(unlimited) <= settings.max_seconds))
            throw Refusal(400, fmt::format("time_limit must be a number of seconds, up to this server's limit of {}",
                                           settings.max_seconds));
    }
    for (const char* role : {"initial", "plan", "actuals"}) {
        if (files.contains(role) && !contains(plans, role))
            throw Refusal(400, fmt::format("this request takes no file for {}", role));
    }
}

}  // namespace evenroute::serve
