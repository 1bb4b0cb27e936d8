#pragma once

#include "model/model.hpp"

namespace evenroute {

/// The problem's links, with the numbers of orders in place of those of jobs. It refuses any that could never be kept
/// for what they name: an unknown order, two days, a cycle.
std::vector<JobLink> links_between_orders(const Model& model);

/// Between two of the model's jobs.
void add_link(Model& model, const JobLink& link);

/// A further member's job, made from the leader's. The leader carries the load and bears the cost of lateness.
Job crew_member(Job job, int leader, int member);

/// The job and all that links tie to it, however far away, in order.
std::vector<int> linked_group(const Model& model, int job);

}  // namespace evenroute
