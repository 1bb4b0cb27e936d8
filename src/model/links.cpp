#include "model/links.hpp"

#include "base/limits.hpp"
#include "base/wording.hpp"

namespace evenroute {
namespace {

std::string order_text(const Model& model, int order) {
    const int row = model.problem.orders[order].row;
    return fmt::format("order '{}'{}", model.order_id(order), row > 0 ? fmt::format(" (row {})", row) : "");
}

int day_of(const Order& order) { return order.patterns.empty() ? order.day : order.patterns.front().front(); }

void require_linkable(const Model& model, int number) {
    const Order& order = model.problem.orders[number];
    if (order.patterns.size() > 1 || (order.patterns.size() == 1 && order.patterns.front().size() > 1))
        refuse("{} has a link or a crew, so it needs one fixed day", order_text(model, number));
    if (order.prize) refuse("{} has a link or a crew, so it can't have a prize", order_text(model, number));
}

/// Orders that wait for none are struck off until no more can be. Each that is left waits for another that is.
void refuse_cycles(const Model& model, const std::vector<JobLink>& links) {
    const std::size_t orders = model.problem.orders.size();
    std::vector<int> awaited(orders);
    std::vector<std::vector<int>> followers(orders);
    for (const JobLink& link : links) {
        ++awaited[link.then];
        followers[link.first].push_back(link.then);
    }
    std::vector<int> free;
    for (int order = 0; order < count_of(awaited); ++order) {
        if (awaited[order] == 0) free.push_back(order);
    }
    for (std::size_t next = 0; next < free.size(); ++next) {
        for (const int follower : followers[free[next]]) {
            if (--awaited[follower] == 0) free.push_back(follower);
        }
    }
    if (free.size() == orders) return;
    std::vector<int> before(orders, none);
    int order = none;
    for (const JobLink& link : links) {
        if (awaited[link.first] > 0) order = before[link.then] = link.first;
    }
    for (std::size_t step = 0; step < orders; ++step) order = before[order];
    std::string cycle = order_text(model, order);
    for (int at = before[order], shown = 1; at != order && shown < limits::faults_shown; at = before[at], ++shown)
        cycle += " comes after " + order_text(model, at) + ", which";
    refuse("the links form a cycle: {} comes after {}", cycle, order_text(model, order));
}

}  // namespace

std::vector<JobLink> links_between_orders(const Model& model) {
    const Problem& problem = model.problem;
    std::unordered_map<std::string_view, int> numbers;
    for (int order = 0; order < count_of(problem.orders); ++order) {
        if (problem.orders[order].crew > 1) require_linkable(model, order);
        if (!problem.links.empty()) numbers.emplace(model.order_id(order), order);
    }
    std::vector<JobLink> links;
    for (const Link& link : problem.links) {
        const auto named = [&](const std::string& id) {
            return numbers.contains(id) ? order_text(model, numbers.at(id)) : fmt::format("order '{}'", id);
        };
        const auto require = [&](bool holds, std::string_view cause) {
            if (!holds) refuse("the link from {} to {}: {}", named(link.first), named(link.then), cause);
        };
        for (const std::string& id : {link.first, link.then}) {
            require(numbers.contains(id), fmt::format("there is no order '{}'", id));
            require_linkable(model, numbers.at(id));
        }
        const JobLink& made =
            links.emplace_back(JobLink{numbers.at(link.first), numbers.at(link.then), link.gap, link.drivers});
        require(day_of(problem.orders[made.first]) == day_of(problem.orders[made.then]), "they are on different days");
        require(link.gap.from <= link.gap.to, "the least gap is more than the most");
        require(link.gap.from <= limits::magnitude && link.gap.to >= -limits::magnitude, "the gap is too long");
    }
    if (!links.empty()) refuse_cycles(model, links);
    return links;
}

void add_link(Model& model, const JobLink& link) {
    for (const int end : {link.first, link.then}) model.jobs[end].own_extras().links.push_back(count_of(model.links));
    model.links.push_back(link);
}

Job crew_member(Job job, int leader, int member) {
    std::ranges::fill(job.demand, 0);
    JobExtras& extras = job.own_extras();
    extras.label = fmt::format("{}{}crew {}", extras.label, extras.label.empty() ? "" : " ", member + 1);
    extras.crew_of = leader;
    extras.pickup.clear();
    extras.ready = extras.late_cost = 0;
    return job;
}

std::vector<int> linked_group(const Model& model, int job) {
    std::vector<int> group{job};
    for (std::size_t next = 0; next < group.size(); ++next) {
        for (const int link : model.jobs[group[next]].extras->links) {
            const int other = model.links[link].other_than(group[next]);
            if (!contains(group, other)) group.push_back(other);
        }
    }
    std::ranges::sort(group);
    return group;
}

}  // namespace evenroute
