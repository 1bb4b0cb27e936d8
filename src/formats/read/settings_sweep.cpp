// From the text of a sweep's settings to a problem for each.

#include "formats/read/settings_sweep.hpp"

#include "base/limits.hpp"
#include "evenroute/solve.hpp"
#include "formats/input/overrides.hpp"
#include "formats/read/travel_choice.hpp"
#include "model/options.hpp"
#include "solve/variants.hpp"
#include "text/text.hpp"

namespace evenroute {
namespace {

constexpr int most_settings = 50;

/// A roster is cut short, or made longer with more like its last.
void set_drivers(Problem& problem, const std::string& text) {
    const double count = plain_number(text).value_or(0);
    if (count < 1 || count > limits::drivers || count != std::floor(count))
        refuse("--vary: {} is not a number of drivers", quote(text));
    std::vector<Driver>& roster = problem.roster;
    if (roster.empty()) {
        problem.rules.drivers = static_cast<int>(count);
        return;
    }
    Driver extra = roster.back();
    extra.optional = true;
    extra.carried = 0;
    extra.carried_measures.clear();
    extra.history.clear();
    for (int number = 1; count_of(roster) < count; ++number) {
        extra.id = fmt::format("Extra {}", number);
        roster.push_back(extra);
    }
    roster.resize(static_cast<std::size_t>(count));
}

void scale_volume(Problem& problem, const std::string& text) {
    const bool is_percent = text.ends_with('%');
    const double factor =
        plain_number(trim(text.substr(0, text.size() - (is_percent ? 1 : 0)))).value_or(0) / (is_percent ? 100 : 1);
    if (factor <= 0) refuse("--vary: {} is not a volume; write it like 120%", quote(text));
    if (problem.dimensions.empty()) refuse("--vary: the orders have no loads, so their volume can't change");
    const auto scale = [&](std::vector<double>& loads) {
        for (double& load : loads) load *= factor;
    };
    for (Order& order : problem.orders) {
        scale(order.demand);
        scale(order.pickup);
    }
    for (Shipment& shipment : problem.shipments) scale(shipment.demand);
}

void move_depot(Problem& problem, const std::string& text, const ReadOptions& options) {
    const int before = problem.depot;
    const std::size_t places = problem.locations.size();
    read::Reading reading(problem, options);
    reading.places.adopt();
    problem.depot = reading.places.find(text, "depot", read::Origin("--vary"));
    if (problem.depot == none)
        refuse("--vary: {} is neither a location nor a pair of coordinates; put | between pairs", quote(text));
    reading.places.settle();
    reading.findings.raise();
    std::ranges::replace(problem.rules.reload_at, before, problem.depot);
    for (Driver& driver : problem.roster) {
        if (driver.reload_at) std::ranges::replace(*driver.reload_at, before, problem.depot);
    }
    if (problem.locations.size() == places) return;
    read::make_room_for_new_places(problem, options, "--vary");
    read::set_travel(reading, false);
}

void set_rule(Problem& problem, const std::string& name, const std::string& text) {
    ReadOptions options;
    const auto* option = std::ranges::find(all_options, name, &Option::name);
    if (option != all_options.end() && (option->has_figure() || name == "capacity")) {
        options.*std::get<std::string ReadOptions::*>(option->field) = text;
    } else if (name == "max_drivers_per_customer" || name == "speed") {
        const std::optional<double> number = plain_number(text);
        if (!number || *number > limits::magnitude) refuse("--vary: {} is not a number", quote(text));
        if (name == "speed") {
            options.speed = number;
        } else {
            options.max_drivers_per_customer = static_cast<int>(*number);
        }
    } else {
        refuse("--vary: {} can't be varied; name drivers, volume, depot, or a rule with one figure such as max_day",
               quote(name));
    }
    read::apply_rules(problem, options);
}

}  // namespace

void apply_setting(Problem& problem, const std::string& name, const std::string& value, const ReadOptions& reading) {
    if (name == "drivers") {
        set_drivers(problem, value);
    } else if (name == "volume") {
        scale_volume(problem, value);
    } else if (name == "depot") {
        move_depot(problem, value, reading);
    } else if (name == "max_drivers_per_customer" && value == "none") {
        problem.rules.max_drivers_per_customer.reset();
    } else {
        set_rule(problem, name, value);
    }
}

Sweep sweep_settings(const Problem& problem, const std::string& settings, const SolveOptions& options,
                     const ReadOptions& reading) {
    const std::size_t equals = settings.find('=');
    if (equals == std::string::npos) refuse("--vary: write it like drivers=3,4,5");
    const std::string name = replace_all(trim(settings.substr(0, equals)), "-", "_");
    const std::vector<std::string> values = split_list(settings.substr(equals + 1));
    if (values.empty() || count_of(values) > most_settings) refuse("--vary takes from 1 to {} settings", most_settings);
    std::vector<SweepPoint> points;
    for (const std::string& value : values) {
        auto variant = std::make_shared<Problem>(problem);
        apply_setting(*variant, name, value, reading);
        points.push_back({.setting = fmt::format("{}={}", name, value), .problem = std::move(variant)});
    }
    return sweep_variants(std::move(points), options);
}

}  // namespace evenroute
