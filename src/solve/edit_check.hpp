#pragma once

#include "live/situation.hpp"

namespace evenroute {

/// `check` for a plan that someone has changed. It refuses a change to the original's past, or to its frozen days.
/// It is made once for many edits, and borrows the problem and the original.
class EditCheck {
public:
    EditCheck(const Problem& problem, const Plan& original, const std::optional<std::string>& keep_until);

    [[nodiscard]] Plan operator()(const Plan& edited) const;
    [[nodiscard]] const Model& model() const { return situation_ ? situation_->model : *model_; }

private:
    [[nodiscard]] bool is_frozen(const Route& route) const;
    [[nodiscard]] Plan with_frozen_days(const Plan& edited) const;
    void keep_reasons(Plan& plan) const;

    const Problem& problem_;
    const Plan& original_;
    std::unique_ptr<const live::Situation> situation_;  ///< once the period is being driven
    std::unique_ptr<const Model> model_;                ///< until then
    int frozen_days_ = 0;
};

}  // namespace evenroute
