#include "solve/edit_check.hpp"

#include "base/diagnostics.hpp"
#include "solve/replan.hpp"

namespace evenroute {

EditCheck::EditCheck(const Problem& problem, const Plan& original, const std::optional<std::string>& keep_until)
    : problem_(problem), original_(original) {
    if (original.now) {
        situation_ = std::make_unique<const live::Situation>(problem, original, std::vector<Actual>{}, std::nullopt);
        return;
    }
    model_ = std::make_unique<const Model>(problem);
    if (keep_until) frozen_days_ = days_until(*model_, *keep_until);
}

Plan EditCheck::operator()(const Plan& edited) const {
    Plan plan;
    if (situation_) {
        plan = situation_->judged(situation_->open_part_of(edited));
        note_changes(original_, plan);
    } else if (frozen_days_ > 0) {
        plan = judge(*model_, with_frozen_days(edited), {.frozen_days = frozen_days_});
    } else {
        plan = judge(*model_, edited);
    }
    keep_reasons(plan);
    return with_faulty_rows(problem_, std::move(plan));
}

bool EditCheck::is_frozen(const Route& route) const {
    const int day = model_->day_named(route.day);
    return day != none && day < frozen_days_;
}

/// Those days get the original's routes, which have their times.
Plan EditCheck::with_frozen_days(const Plan& edited) const {
    const auto frozen_part = [&](const Plan& plan) {
        std::map<std::pair<std::string, std::string>, std::vector<int>> stops;
        for (const Route& route : named_in_full(*model_, plan).routes) {
            if (!is_frozen(route)) continue;
            for (const Stop& stop : route.stops)
                stops[{route.day, route.driver}].push_back(model_->job_of(stop, model_->day_named(route.day)));
        }
        return stops;
    };
    if (frozen_part(edited) != frozen_part(original_))
        refuse_as(codes::past_changed,
                  fmt::format("the days up to {} are frozen, and can't be changed", problem_.days[frozen_days_ - 1]));
    const auto stands = [&](const Route& route) { return is_frozen(route); };
    Plan plan = edited;
    std::erase_if(plan.routes, stands);
    std::ranges::copy_if(original_.routes, std::back_inserter(plan.routes), stands);
    return plan;
}

/// Only the search knows that an order didn't fit. The checker sees no more than that it is on no route.
void EditCheck::keep_reasons(Plan& plan) const {
    const auto key_of = [](const Unassigned& order) {
        return std::tie(order.day, order.customer, order.visit, order.shipment);
    };
    std::map<decltype(key_of({})), const Unassigned*> earlier;
    for (const Unassigned& order : original_.unassigned) earlier[key_of(order)] = &order;
    for (Unassigned& order : plan.unassigned) {
        const auto found = earlier.find(key_of(order));
        if (order.reason != "not_planned" || found == earlier.end()) continue;
        order.reason = found->second->reason;
        order.message = found->second->message;
    }
}

}  // namespace evenroute
