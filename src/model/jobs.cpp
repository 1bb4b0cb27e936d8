#include "model/jobs.hpp"

#include <set>
#include <variant>

#include "base/limits.hpp"
#include "base/wording.hpp"
#include "model/job_windows.hpp"
#include "model/links.hpp"

namespace evenroute {
namespace {

/// For an order or a shipment.
template <class Work>
Access narrowed(Access access, const Work& work) {
    for (const std::string& skill : work.skills) access.skills.push_back(lower(skill));
    access.banned.insert(access.banned.end(), work.not_drivers.begin(), work.not_drivers.end());
    if (!work.drivers.empty()) {
        if (!access.only_listed) access.listed = work.drivers;
        std::erase_if(access.listed, [&](const std::string& id) { return !contains(work.drivers, id); });
        access.only_listed = true;
    }
    for (auto* names : {&access.skills, &access.listed, &access.banned}) sort_unique(*names);
    return access;
}

void add_to(std::vector<double>& sum, const std::vector<double>& loads) {
    sum.resize(std::max(sum.size(), loads.size()));
    for (std::size_t i = 0; i < loads.size(); ++i) sum[i] += loads[i];
}

}  // namespace

class JobMaker {
public:
    explicit JobMaker(Model& model)
        : model_(model),
          problem_(model.problem),
          rules_(model.rules),
          jobs_(model.jobs),
          fleet_(problem_.roster.empty() ? std::vector{model.plain_driver("")} : model.fleet()),
          usual_(std::make_shared<JobExtras>(JobExtras{.max_late = rules_.max_late, .late_cost = rules_.late_cost})) {}

    void run(const Plan& plan) {
        if (plan.now) group_orders(plan);
        model_.accesses.emplace_back();
        const std::vector<JobLink> links = links_between_orders(model_);
        for (const JobLink& link : links) job_of_linked_.insert({{link.first, none}, {link.then, none}});
        for (const Order& order : problem_.orders) add_order(order);
        for (const JobLink& link : links)
            add_link(model_, {job_of_linked_.at(link.first), job_of_linked_.at(link.then), link.gap, link.drivers});
        for (int job = 0, orders = count_of(jobs_); job < orders && rules_.split; ++job) split(job);
        for (const Shipment& shipment : problem_.shipments) add_shipment(shipment);
        for (const std::vector<int>& jobs : model_.jobs_of_customer) tell_apart(jobs);
        if (problem_.in_minutes) repeat_windows_after_midnight(jobs_, fleet_);
        if (rules_.margin > 0) take_off_margins(jobs_, rules_.margin, fleet_);
    }

private:
    /// On a day that has begun, an order can't join a stop whose goods have left, nor stay in one once it is cancelled.
    void group_orders(const Plan& plan) {
        const int today = model_.day_named(plan.now.value_or(Moment{}).day);
        int group = 0;
        for (const Route& route : plan.routes) {
            if (model_.day_named(route.day) > today) continue;
            for (const Stop& stop : route.stops) {
                ++group;
                for (const StopOrder& order : stop.orders) group_of_[order.id] = group;
            }
        }
        for (const Actual& actual : plan.actuals) {
            if (actual.event == Event::cancelled && !actual.order.empty()) group_of_[actual.order] = ++group;
        }
    }

    [[nodiscard]] int group_of(const Job& job) const {
        if (group_of_.empty()) return 0;
        const auto found = group_of_.find(model_.order_id(job.orders.front()));
        return found == group_of_.end() ? 0 : found->second;
    }

    int customer_named(const std::string& name) {
        const auto [entry, is_new] = model_.customer_index_.try_emplace(name, count_of(model_.customers));
        if (is_new) {
            model_.customers.push_back(name);
            model_.jobs_of_customer.emplace_back();
        }
        return entry->second;
    }

    int number_of(const Access& access) {
        const int number = access_index_.try_emplace(access, count_of(model_.accesses)).first->second;
        if (number == count_of(model_.accesses)) model_.accesses.push_back(access);
        return number;
    }

    void keep(Job job, bool has_default_service = false) {
        if (count_of(jobs_) >= limits::visits) refuse("there are more stops than the limit of 2,000,000");
        model_.jobs_of_customer[job.customer].push_back(count_of(jobs_));
        jobs_.push_back(std::move(job));
        has_default_service_.push_back(has_default_service);
    }

    Job job_for(const Order& order) {
        Job job{.customer = customer_named(order.customer),
                .location = order.location,
                .patterns = order.patterns,
                .demand = order.demand,
                .service = order.service.value_or(rules_.service),
                .windows = order.windows.empty() ? std::vector{Window{}} : joined(order.windows),
                .access = number_of(narrowed({}, order)),
                .priority = order.priority,
                .extras = usual_};
        if (job.patterns.empty()) job.patterns = {{order.day}};
        for (std::vector<int>& pattern : job.patterns) {
            sort_unique(pattern);
            job.days.insert(job.days.end(), pattern.begin(), pattern.end());
        }
        sort_unique(job.patterns);
        sort_unique(job.days);
        job.demand.resize(model_.dimensions());
        if (order.pickup.empty() && order.windows_by_day.empty() && order.visit.empty() && !order.prize &&
            !order.max_late && !order.late_cost && order.ready == 0)
            return job;
        JobExtras& extras = job.own_extras() = {.pickup = order.pickup,
                                                .label = order.visit,
                                                .prize = order.prize,
                                                .max_late = order.max_late.value_or(rules_.max_late),
                                                .late_cost = order.late_cost.value_or(rules_.late_cost),
                                                .ready = order.ready};
        if (!extras.pickup.empty()) extras.pickup.resize(model_.dimensions());
        for (const auto& [day, windows] : order.windows_by_day) extras.windows_by_day[day] = joined(windows);
        return job;
    }

    [[nodiscard]] static bool holds(const ResolvedDriver& driver, const Job& job) {
        const auto fits = [&](const std::vector<double>& loads) {
            return loads.empty() || std::ranges::equal(loads, driver.capacity, [](double load, double most) {
                       return load <= most + tolerance;
                   });
        };
        return fits(job.demand) && fits(job.extras->pickup);
    }

    [[nodiscard]] bool is_open_to(const ResolvedDriver& driver, const Job& job) const {
        const Access& access = model_.accesses[job.access];
        const bool admitted = problem_.roster.empty()
                                  ? !access.only_listed || std::ranges::any_of(access.listed,
                                                                               [&](const std::string& id) {
                                                                                   return !contains(access.banned, id);
                                                                               })
                                  : access.admits(driver);
        return admitted && access.skilled(driver) &&
               std::ranges::any_of(job.days, [&](int day) { return driver.available[day]; });
    }

    /// Both as one stop, or else why they can't be one.
    std::variant<Job, const char*> merged(const Job& first, const Job& second, const Order& order) {
        const JobExtras& a = *first.extras;
        const JobExtras& b = *second.extras;
        if (first.patterns != second.patterns) return "choices of days";
        if (a.prize || b.prize) return "prizes";
        Job both = first;
        add_to(both.demand, second.demand);
        both.orders.push_back(second.orders.front());
        both.windows = overlap(first.windows, second.windows);
        both.priority = std::max(first.priority, second.priority);
        both.access = number_of(narrowed(model_.accesses[first.access], order));
        if (first.extras != second.extras) {
            JobExtras& extras = both.own_extras();
            add_to(extras.pickup, b.pickup);
            extras.max_late = std::min(a.max_late, b.max_late);
            extras.late_cost = std::max(a.late_cost, b.late_cost);
            extras.ready = std::max(a.ready, b.ready);
            if (!a.windows_by_day.empty() || !b.windows_by_day.empty()) {
                for (const int day : both.days)
                    extras.windows_by_day[day] = overlap(first.windows_on(day), second.windows_on(day));
            }
        }
        const auto is_lost = [&](int day) {
            return both.windows_on(day).empty() && !(first.windows_on(day).empty() && second.windows_on(day).empty());
        };
        if (std::ranges::any_of(both.days, is_lost)) return "windows";
        const auto is_open = [&](const ResolvedDriver& driver) { return is_open_to(driver, both); };
        if (both.access != first.access || both.access != second.access) {
            if (std::ranges::none_of(fleet_, is_open)) return "drivers";
        }
        const auto can_carry = [&](const ResolvedDriver& driver) { return is_open(driver) && holds(driver, both); };
        if (std::ranges::any_of(fleet_, is_open) && std::ranges::none_of(fleet_, can_carry)) return "loads";
        return both;
    }

    void add_order(const Order& order) {
        Job fresh = job_for(order);
        fresh.orders = {static_cast<int>(&order - problem_.orders.data())};
        const bool is_linked = order.crew > 1 || job_of_linked_.contains(fresh.orders.front());
        const char* obstacle = nullptr;
        for (const int index : model_.jobs_of_customer[fresh.customer]) {
            Job& job = jobs_[index];
            if (job.location != order.location)
                refuse("customer '{}' has orders at two different places", order.customer);
            if (is_linked || job_of_linked_.contains(job.orders.front())) continue;
            if (std::ranges::find_first_of(job.days, fresh.days) == job.days.end() ||
                job.extras->label != order.visit || group_of(job) != group_of(fresh))
                continue;
            std::variant<Job, const char*> both = merged(job, fresh, order);
            if (std::holds_alternative<const char*>(both)) {
                obstacle = std::get<const char*>(both);
                continue;
            }
            job = std::move(std::get<Job>(both));
            job.service += order.service.value_or(has_default_service_[index] ? 0 : rules_.service);
            if (!order.service) has_default_service_[index] = true;
            return;
        }
        if (obstacle != nullptr)
            remark(fresh, fmt::format("has orders whose {} rule out one stop, so it gets several", obstacle));
        if (is_linked) job_of_linked_[fresh.orders.front()] = count_of(jobs_);
        keep(std::move(fresh), !order.service);
        if (order.crew > 1) add_crew(count_of(jobs_) - 1, order.crew);
    }

    /// The leader is the last job so far.
    void add_crew(int leader, int size) {
        const Job unlinked = jobs_[leader];
        for (int member = 1; member < size; ++member) {
            keep(crew_member(unlinked, leader, member));
            for (int other = 0; other < member; ++other)
                add_link(model_, {leader + other, leader + member, {0, 0}, Link::Drivers::different});
        }
    }

    [[nodiscard]] std::string named(const Job& job) const {
        return fmt::format("customer '{}'{}", model_.customers[job.customer],
                           job.fixed() ? ", on day " + problem_.days[job.days.front()] + "," : "");
    }

    void remark(const Job& job, const std::string& text) {
        const std::string line = named(job) + " " + text;
        if (count_of(model_.remarks) < limits::faults_shown && !contains(model_.remarks, line))
            model_.remarks.push_back(line);
    }

    /// The share of the job that each vehicle can carry, the largest first.
    [[nodiscard]] std::vector<std::pair<double, const ResolvedDriver*>> shares_of(const Job& job) const {
        std::vector<std::pair<double, const ResolvedDriver*>> shares;
        for (const ResolvedDriver& driver : fleet_) {
            double share = 1;
            for (int i = 0; i < model_.dimensions(); ++i) {
                const double load = std::max(job.demand[i], job.extras->pickup.empty() ? 0 : job.extras->pickup[i]);
                if (load > driver.capacity[i] + tolerance) share = std::min(share, driver.capacity[i] / load);
            }
            if (is_open_to(driver, job)) shares.emplace_back(share, &driver);
        }
        std::ranges::stable_sort(shares, std::greater{}, [](const auto& entry) { return entry.first; });
        return shares;
    }

    /// Into full loads and a rest. A vehicle that can't reload takes one part, and the next largest another.
    void split(int index) {
        const Job whole = jobs_[index];
        if (!whole.extras->links.empty()) return;
        const auto shares = shares_of(whole);
        if (shares.empty() || shares.front().first >= 1 || shares.front().first * limits::parts < 1) return;
        if (whole.extras->prize)
            refuse("{} has an order with a prize, which can't be split; give its parts as orders", named(whole));
        double left = 1;
        int parts = 0;
        for (std::size_t next = 0; left > 1e-12; ++parts) {
            const auto [most, driver] = shares[next];
            if (driver->reload_at.empty() && next + 1 < shares.size() && shares[next + 1].first * limits::parts >= 1)
                ++next;
            const double share = std::min(most, left);
            left -= share;
            Job part = whole;
            JobExtras& extras = part.own_extras();
            for (std::vector<double>* loads : {&part.demand, &extras.pickup}) {
                for (double& load : *loads) load = std::round(load * share * 1e9) / 1e9;
            }
            extras.whole = index;
            extras.label = fmt::format("{}{}part {}", extras.label, extras.label.empty() ? "" : " ", parts + 1);
            if (parts == 0) {
                jobs_[index] = std::move(part);
            } else {
                keep(std::move(part));
            }
        }
        remark(whole, fmt::format("has an order too large for any vehicle, so it gets {} stops", parts));
    }

    void add_shipment(const Shipment& shipment) {
        const int first = count_of(jobs_);
        for (const Shipment::End* end : {&shipment.pickup, &shipment.delivery}) {
            Job job = job_for({.customer = end->customer,
                               .location = end->location,
                               .day = shipment.day,
                               .service = end->service,
                               .windows = end->windows,
                               .priority = shipment.priority});
            job.access = number_of(narrowed({}, shipment));
            JobExtras& extras = job.own_extras();
            extras.shipped = shipment.demand;
            extras.shipped.resize(model_.dimensions());
            extras.shipment = shipment.id;
            extras.details = &shipment.details;
            extras.prize = shipment.prize;
            extras.kind = end == &shipment.pickup ? StopKind::pickup : StopKind::delivery;
            extras.partner = end == &shipment.pickup ? first + 1 : first;
            keep(std::move(job));
        }
    }

    /// A plan names a stop by its day, customer and label, so stops that share those get numbers, in order of time.
    void tell_apart(std::vector<int> jobs) {
        std::ranges::stable_sort(
            jobs, {}, [&](int job) { return jobs_[job].windows.empty() ? 0 : jobs_[job].windows.front().from; });
        std::map<std::string, int> series;
        std::set<std::pair<std::string, int>> taken;
        for (const int index : jobs) {
            Job& job = jobs_[index];
            const std::string given = job.extras->label;
            const auto is_taken = [&](int day) { return taken.contains({job.extras->label, day}); };
            for (int number = 2; job.extras->shipment.empty() && std::ranges::any_of(job.days, is_taken); ++number)
                job.own_extras().label = fmt::format("{}{}{}", given, given.empty() ? "" : " ", number);
            if (job.extras->shipment.empty() && jobs.size() > 1) {
                for (const int day : job.days) taken.emplace(job.extras->label, day);
            }
            job.series = job.extras->shipment.empty()
                             ? series.try_emplace(job.extras->label, model_.series).first->second
                             : model_.series;
            if (job.series == model_.series) ++model_.series;
        }
    }

    Model& model_;
    const Problem& problem_;
    const Rules& rules_;
    std::vector<Job>& jobs_;
    std::vector<ResolvedDriver> fleet_;
    std::shared_ptr<const JobExtras> usual_;
    std::map<Access, int> access_index_{{Access{}, 0}};
    std::vector<bool> has_default_service_;
    std::unordered_map<int, int> job_of_linked_;     ///< by order; such a one has a stop to itself
    std::unordered_map<std::string, int> group_of_;  ///< by the id of an order; only those of one group share a stop
};

void make_jobs(Model& model, const Plan& plan) { JobMaker(model).run(plan); }

}  // namespace evenroute
