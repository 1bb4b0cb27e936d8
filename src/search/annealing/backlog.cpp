#include "search/annealing/backlog.hpp"

namespace evenroute::search {
namespace {

// A change to any of these needs a benchmark.
constexpr double first_shelf_price = 10;  ///< in typical legs
constexpr double least_shelf_price = 0.1;
constexpr double served_share = 0.3;  ///< of the iterations, which the prices aim at
constexpr double shelf_rate = 0.1;
constexpr double rise_on_the_shelf = 1.05;

}  // namespace

void Backlog::begin(const Run& run, std::vector<int> missing) {
    run_ = &run;
    jobs_ = std::move(missing);
    retried_ = 0;
    weight_ = 0;
    for (const int job : jobs_) weight_ += instance_.missing_weight[job];
    if (run.squeeze) absences_.assign(instance_.model.jobs.size(), 1);
    prices_.assign(run.shelves ? instance_.model.jobs.size() : 0, 0);
    if (!run.shelves) return;
    for (const int job : instance_.jobs) {
        const int visit = instance_.visits_of_job[job].front();
        const int partner = instance_.visit_extras[visit].partner;
        const double service =
            instance_.visits[visit].service + (partner == none ? 0 : instance_.visits[partner].service);
        prices_[job] =
            instance_.missing_weight[job] * first_shelf_price * instance_.spacing + instance_.least_wage * service;
    }
}

void Backlog::pick_retried() {
    retried_ = 0;
    if (jobs_.empty()) return;
    retried_ = std::min(count_of(jobs_), run_->squeeze ? 12 : random_.between(1, 4));
    for (int i = 1; i <= retried_; ++i) {
        int& picked = jobs_[jobs_.size() - i];
        std::swap(picked, jobs_[random_.below(count_of(jobs_) - i + 1)]);
        if (run_->squeeze) ++absences_[picked];
    }
}

double Backlog::price_of(std::span<const int> jobs) const {
    double price = 0;
    for (const int job : jobs) price += prices_[job];
    return price;
}

double Backlog::weight_of(std::span<const int> jobs) const {
    double weight = 0;
    for (const int job : jobs) {
        if (!instance_.is_optional(job)) weight += run_->squeeze ? absences_[job] : instance_.missing_weight[job];
    }
    return weight;
}

double Backlog::allowance_for(std::span<const int> left_out, double allowance, double temperature) {
    if (run_->shelves) return allowance + price_of(retried()) - price_of(left_out);
    if (retried_ == 0) return allowance;
    const double before = weight_of(retried());
    const double after = run_->squeeze && count_of(left_out) < retried_ ? 0 : weight_of(left_out);
    if (after == before) return allowance;
    if (after < before) return ceiling;
    if (!instance_.weights_add_up || run_->squeeze) return -unlimited;
    // Where weights add up, the way to a better choice may lead through a slightly worse one.
    const double heat = temperature / std::max(run_->hot, tolerance);
    const double slack = -0.1 * before / retried_ * heat * std::log(1 - random_.unit());
    return after <= before + slack ? ceiling : -unlimited;
}

void Backlog::replace_retried(std::span<const int> left_out) {
    for (; retried_ > 0; --retried_, jobs_.pop_back()) weight_ -= instance_.missing_weight[jobs_.back()];
    for (const int job : left_out) {
        if (!instance_.is_optional(job)) weight_ += instance_.missing_weight[jobs_.emplace_back(job)];
    }
}

/// All prices rise while too little is served, and those of the jobs on the shelf rise most, so that others get a turn.
void Backlog::adapt_prices(int times_served, double progress) {
    if (!run_->shelves) return;
    const double target = served_share * std::min(1.0, 0.1 + 1.5 * progress);
    const double factor = 1 + shelf_rate * (target - 1.0 * times_served / stride);
    for (double& price : prices_)
        price = std::clamp(price * factor, least_shelf_price * instance_.spacing, ceiling / 100);
    for (const int job : jobs_) prices_[job] *= rise_on_the_shelf;
}

}  // namespace evenroute::search
