#include "core/contractors/coordination.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/run/cutoff.h"

namespace rondo::contractors {
namespace {

constexpr int kPolicyFormat = 2;
/// A policy with no searched group is still stored in this format, which every release reads.
constexpr int kFormatOfTables = 1;
constexpr const char* kSearched = "contractors.searched";
constexpr const char* kResponses = "contractors.responses";
/// The best responses get this share of a time limit, and the bound and the report get the rest.
/// Small problems are never cut short.
constexpr double kShareForResponses = 0.8;
constexpr double kLeastSecondsForResponses = 0.2;
/// If the search fails, the rest of a time limit is left for the bound.
constexpr double kShareForSearch = 0.9;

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
    if (was_solved) {
      restore(group, for_policies, stored);
    } else if (!settings.try_exact || !solve_exactly(group, settings, for_policies)) {
      group.upper = upper_bound(group.members, alone, for_policies);
    }
    if (group.is_exact())
      group.welfare = group.upper =
          group.searched ? group.searched->welfare() : group.best->welfare();
  }
  if (cut_after_responses_ && !is_exact()) stopped_ = SolverLimits::out_of_time();
  progress.clear();
}

const JointPolicy* Coordination::policy_of(const std::vector<int>& members,
                                           const SolverLimits& limits, const Checkpoint& stored) {
  if (const auto known = policies_.find(members); known != policies_.end()) return &known->second;
  JointPolicy policy(works_, members);
  if (bytes_used_ + bytes_searched_ + policy.bytes() > limits.bytes || std::isinf(policy.bytes())) {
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

bool Coordination::solve_exactly(Group& group, const CoordinationSettings& settings,
                                 const SolverLimits& limits) {
  const StopReason before = stopped_;
  const bool alone = group.members.size() == 1;
  if ((settings.try_tables || alone) && tabulate(group, limits, {})) return true;
  if (alone || !search(group, limits)) return false;
  stopped_ = before;
  return true;
}

void Coordination::restore(Group& group, const SolverLimits& limits, const Checkpoint& stored) {
  const auto lists_it = [&](const char* name) {
    return stored.has(name) &&
           std::ranges::count(stored.array<int>(name), group.members.front()) > 0;
  };
  if (lists_it("contractors.exact")) tabulate(group, {.stoppable = false}, stored);
  if (!lists_it(kSearched)) return;
  group.searched = std::make_shared<SearchedPolicy>(
      works_, group.members, SolverLimits{.bytes = limits.bytes, .stoppable = false});
  group.searched->load(stored);
}

bool Coordination::search(Group& group, SolverLimits limits) {
  limits.bytes -= bytes_used_ + bytes_searched_;
  if (limits.deadline.limit) *limits.deadline.limit *= kShareForSearch;
  try {
    auto policy = std::make_shared<SearchedPolicy>(works_, group.members, limits);
    policy->solve(limits);
    bytes_searched_ += policy->bytes();
    group.searched = std::move(policy);
    return true;
  } catch (const RegretSearch::Stopped& stopped) {
    // A search that was refused for its size must not hide that the tables only lacked time.
    if (stopped_ == StopReason::kFinished || stopped.reason != StopReason::kMemoryLimit)
      stopped_ = stopped.reason;
    return false;
  }
}

bool Coordination::tabulate(Group& group, const SolverLimits& limits, const Checkpoint& stored) {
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

bool Coordination::is_exact() const { return std::ranges::all_of(groups_, &Group::is_exact); }

Checkpoint Coordination::saved() const {
  constexpr double kLargestStored = 200e6;
  Checkpoint checkpoint;
  std::vector<int> exact;
  std::vector<int> searched;
  for (const Group& group : groups_) {
    if (group.best != nullptr) exact.push_back(group.members.front());
    if (!group.searched) continue;
    searched.push_back(group.members.front());
    group.searched->save(checkpoint);
  }
  checkpoint.put_number("contractors.format", searched.empty() ? kFormatOfTables : kPolicyFormat);
  if (!searched.empty()) checkpoint.put(kSearched, searched);
  checkpoint.put("contractors.exact", exact);
  if (cut_after_responses_) checkpoint.put_number(kResponses, *cut_after_responses_);
  if (bytes_used_ > kLargestStored) return checkpoint;
  for (const auto& [members, policy] : policies_) policy.save(checkpoint);
  return checkpoint;
}

}  // namespace rondo::contractors
