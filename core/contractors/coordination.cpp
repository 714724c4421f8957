#include "core/contractors/coordination.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/run/cutoff.h"

namespace rondo::contractors {
namespace {

constexpr int kPolicyFormat = 1;
constexpr const char* kResponses = "contractors.responses";
/// The best responses get this share of a time limit, and the bound and the report get the rest.
/// Small problems are never cut short.
constexpr double kShareForResponses = 0.8;
constexpr double kLeastSecondsForResponses = 0.2;

}  // namespace

Coordination::Coordination(const RoadNetwork& network, const Situation& from,
                           const CoordinationSettings& settings, const SolverLimits& limits,
                           Progress& progress, const Checkpoint& stored)
    : works_(network, from),
      responses_(works_),
      welfare_alone_(responses_.welfare(network.everyone())) {
  // From here on there is a plan, and the budget decides how far it is improved.
  const CutoffScope uncut(nullptr);
  const Responses alone = responses_;
  const Stopwatch since_first_plan;
  SolverLimits for_policies = limits;
  for (const ContractorModel& model : works_.models) for_policies.bytes -= model.bytes();
  const bool was_solved = !stored.names_after("contractors.exact").empty();
  if (was_solved)
    expect_known_format("the contractors' policy", stored.number<int>("contractors.format"),
                        kPolicyFormat);
  // A stored plan that was cut short must be cut at the same response again.
  const bool was_cut = !stored.names_after(kResponses).empty();
  SolverLimits for_responses = limits;
  if (for_responses.deadline.limit) *for_responses.deadline.limit *= kShareForResponses;
  responses_.respond(settings.rounds, Random(settings.seed), [&](std::int64_t made) {
    if (was_solved
            ? was_cut && made == stored.number<std::int64_t>(kResponses)
            : for_responses.spent() && since_first_plan.seconds() > kLeastSecondsForResponses)
      cut_after_responses_ = made;
    return cut_after_responses_.has_value();
  });
  for (std::vector<int>& members : network.groups(network.everyone()))
    groups_.push_back({std::move(members)});
  // The small groups come first, so that a large one cannot starve them.
  std::ranges::stable_sort(
      groups_, {}, [&](const Group& group) { return JointPolicy(works_, group.members).pairs(); });
  for (Group& group : groups_) {
    progress.update(
        static_cast<double>(&group - groups_.data()) / static_cast<double>(groups_.size()),
        fmt::format("a group of {} contractors", group.members.size()));
    group.welfare = responses_.welfare(group.members);
    // A group that was exact when it was stored must be exact again, whatever the budget.
    const bool wanted = was_solved ? std::ranges::count(stored.array<int>("contractors.exact"),
                                                        group.members.front()) > 0
                                   : settings.try_exact;
    const SolverLimits room = was_solved ? SolverLimits{.stoppable = false} : for_policies;
    if (wanted && solve_exactly(group, room, stored)) {
      group.welfare = group.upper = group.best->welfare();
    } else if (!was_solved) {
      group.upper = upper_bound(group.members, alone, for_policies);
    }
  }
  if (cut_after_responses_ && !is_exact()) stopped_ = SolverLimits::out_of_time();
  progress.clear();
}

const JointPolicy* Coordination::policy_of(const std::vector<int>& members,
                                           const SolverLimits& limits, const Checkpoint& stored) {
  if (const auto known = policies_.find(members); known != policies_.end()) return &known->second;
  JointPolicy policy(works_, members);
  if (bytes_used_ + policy.bytes() > limits.bytes || std::isinf(policy.bytes())) {
    stopped_ = StopReason::kMemoryLimit;
    return nullptr;
  }
  constexpr double kSomeMinutes = 4e11;
  // The work so far shows early whether the whole would fit.
  const auto give_up = [&](double share, double work) {
    return limits.spent() || work > limits.work_allowed(kSomeMinutes) * std::max(share, 0.03);
  };
  if (!policy.load(stored) && !policy.solve(give_up)) {
    stopped_ = SolverLimits::out_of_time();
    return nullptr;
  }
  bytes_used_ += policy.bytes();
  return &policies_.emplace(members, std::move(policy)).first->second;
}

bool Coordination::solve_exactly(Group& group, const SolverLimits& limits,
                                 const Checkpoint& stored) {
  // Following the policy for the report takes time too.
  SolverLimits shorter = limits;
  if (shorter.deadline.limit) *shorter.deadline.limit *= 0.75;
  if (group.members.size() == 1) shorter = {.stoppable = false};
  const JointPolicy* best = policy_of(group.members, shorter, stored);
  if (best == nullptr) return false;
  for (const int absent : group.members) {
    std::vector<int> others = group.members;
    std::erase(others, absent);
    auto& policies = group.without.emplace_back();
    for (const std::vector<int>& part : network().groups(others)) {
      policies.push_back(policy_of(part, shorter, stored));
      if (policies.back() == nullptr) return false;
    }
  }
  group.best = best;
  return true;
}

bool Coordination::is_exact() const {
  return std::ranges::all_of(groups_, [](const Group& group) { return group.best != nullptr; });
}

Checkpoint Coordination::saved() const {
  constexpr double kLargestStored = 200e6;
  Checkpoint checkpoint;
  checkpoint.put_number("contractors.format", kPolicyFormat);
  std::vector<int> exact;
  for (const Group& group : groups_) {
    if (group.best != nullptr) exact.push_back(group.members.front());
  }
  checkpoint.put("contractors.exact", exact);
  if (cut_after_responses_) checkpoint.put_number(kResponses, *cut_after_responses_);
  if (bytes_used_ > kLargestStored) return checkpoint;
  for (const auto& [members, policy] : policies_) policy.save(checkpoint);
  return checkpoint;
}

}  // namespace rondo::contractors
