#include "training/tasks/agents/agents_task.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/service/agents/joint_report.h"
#include "core/service/model/max_gap.h"
#include "core/service/report.h"
#include "training/tasks/agents/district_run.h"

namespace rondo::service {
namespace {

class AgentsTask : public Task {
 public:
  AgentsTask(ServiceProblem problem, ServiceSettings settings, c10::Device device,
             EarlierPlan earlier)
      : Task(settings.loop.counted),
        problem_(std::move(problem)),
        settings_(std::move(settings)),
        device_(device),
        earlier_(std::move(earlier)),
        bounded_(with_breach_penalties(open_part(problem_))),
        bounding_(bounded_, "agents.flow"),
        bound_(upper_bound(bounded_).value) {
    set_districts(find_districts(problem_));
    // An earlier plan may cross the borders of the districts.
    if (!earlier_.visits.empty() && districts_.size() > 1 && is_one_region(problem_)) {
      const Region whole = as_one_region(problem_);
      as_it_was_.challenge(problem_, joint_schedule_in(whole, ShortestPaths(problem_), earlier_));
    }
  }

  Json advance(StepContext& context) override {
    const RunTime time{.by_clock = by_clock(),
                       .search_seconds = seconds_searched(),
                       .seconds_left = context.seconds_left};
    const bool bound_may_fall = settings_.seeks_flow_bound && !meets(score().value, bound_);
    if (bound_may_fall && bounding_.wants_turn(time)) {
      bound_ = bounding_.advance(time, bound_);
      return nullptr;
    }
    if (bound_may_fall) context.seconds_left -= bounding_.seconds_owed(time);
    const JointScore before = score();
    std::optional<StepMetrics> metrics = next_run(context).advance(context, by_clock());
    const JointScore after = score();
    if (!metrics && after.beats(before)) metrics = {.step = SearchStep()};
    if (metrics) {
      metrics->best_value = after.value;
      metrics->best_work = after.work / after.agents;
    }
    return metrics_line(metrics);
  }

  void rehearse(StepContext& context) override {
    const auto size = [](const auto& run) { return run->region().problem.size(); };
    (*std::ranges::max_element(runs_, {}, size))->rehearse(context);
  }

  [[nodiscard]] bool finished() const override {
    return std::ranges::all_of(runs_, [&](const auto& run) { return run->finished(by_clock()); });
  }

  [[nodiscard]] double fraction_done() const override {
    double done = 0;
    for (const auto& run : runs_) done += run->fraction_done() / static_cast<double>(runs_.size());
    return by_clock() ? 0 : done;
  }

  [[nodiscard]] std::string status() const override {
    const JointScore best = score();
    return fmt::format("best {:.6g}  bound {:.6g}  agents {}  work {:.1f}%", best.value, bound_,
                       best.agents, 100 * best.work / best.agents);
  }

  [[nodiscard]] std::optional<double> best_value() const override { return score().value; }

  void extend() override {
    Task::extend();
    for (const auto& run : runs_) run->extend();
  }

  void save(Checkpoint& checkpoint) const override {
    checkpoint.put_number("agents.extended", extended_ ? 1 : 0);
    checkpoint.put_number("agents.bound", bound_);
    bounding_.save(checkpoint);
    put_districts(checkpoint, districts_);
    for (const auto& run : runs_) run->save(checkpoint);
  }

  void load(const Checkpoint& checkpoint) override {
    extended_ = checkpoint.number<int>("agents.extended") != 0;
    bound_ = checkpoint.number<double>("agents.bound");
    bounding_.load(checkpoint);
    // A stored run keeps its districts, though today's might differ.
    if (std::vector<District> stored = get_districts(checkpoint); stored != districts_)
      set_districts(std::move(stored));
    for (const auto& run : runs_) run->load(checkpoint);
  }

  [[nodiscard]] Learned learned() const override {
    Learned learned;
    for (const auto& run : runs_) run->add_learned(learned);
    return learned;
  }

  void offer(Checkpoint& finds) const override {
    finds.put_number("agents.bound", bound_);
    for (const auto& run : runs_) run->offer(finds);
  }

  void take(const Checkpoint& finds) override {
    bound_ = std::min(bound_, finds.number<double>("agents.bound"));
    for (const auto& run : runs_) run->take(finds);
  }

  [[nodiscard]] double seconds_to_report(double time_limit) const override {
    constexpr double kSecondsPerVisit = 8e-6;
    constexpr double kSecondsPerSite = 1e-4;
    constexpr double kLargestShare = 0.2;
    double seconds = kSecondsPerSite * problem_.size();
    for (const auto& run : runs_) {
      for (const TimedSchedule& agent : run->best().solution)
        seconds += kSecondsPerVisit * static_cast<double>(agent.stops.size());
    }
    return std::min(seconds, kLargestShare * time_limit);
  }

  /// Throws Infeasible if the best schedules so far break a `max_gap`.
  [[nodiscard]] Result result(double seconds, Progress& /*progress*/) const override {
    constexpr double kLeastSecondsToTidy = 0.1;
    const Deadline deadline{{}, std::max(seconds / 2, kLeastSecondsToTidy)};
    JointSchedule joint;
    for (const auto& run : runs_) {
      for (auto& [stops, start] : run->final_schedule(deadline))
        joint.push_back({in_whole_problem(run->region(), std::move(stops)), start});
    }
    JointIncumbent best = as_it_was_;
    best.challenge(problem_, joint);
    JointScorer scorer(problem_);
    scorer(best.solution);
    std::vector<std::string> reasons;
    for (const AgentBreach& breach : scorer.worst_breaches())
      reasons.push_back(describe_agent_breach(problem_, breach));
    refuse_breaches(reasons);
    CycleResult result = joint_report(problem_, best.solution);
    result.set_bound(bound_);
    return result;
  }

 private:
  void set_districts(std::vector<District> districts) {
    districts_ = std::move(districts);
    runs_.clear();
    for (const District& district : districts_) {
      check_cutoff();
      runs_.push_back(std::make_unique<DistrictRun>(problem_, district, settings_, device_,
                                                    runs_.size(), earlier_));
    }
  }

  /// Each district's value takes all the other sites to be neglected.
  [[nodiscard]] JointScore score() const {
    const double neglect = problem_.neglect_value();
    JointScore all{.value = neglect};
    for (const auto& run : runs_) {
      const JointScore& own = run->best().score;
      all.value += own.value - neglect;
      all.overdue += own.overdue;
      all.work += own.work;
      all.agents += own.agents;
    }
    return as_it_was_.score.beats(all) ? as_it_was_.score : all;
  }

  [[nodiscard]] double seconds_searched() const {
    double seconds = 0;
    for (const auto& run : runs_) seconds += run->seconds();
    return seconds;
  }

  /// The districts that are not finished share the time by their sites. This picks the one that is
  /// furthest behind, and leaves in the context what is due to it.
  DistrictRun& next_run(StepContext& context) const {
    std::vector<DistrictRun*> open;
    double seconds = context.seconds_left;
    double sites = 0;
    for (const auto& run : runs_) {
      if (run->finished(by_clock())) continue;
      open.push_back(run.get());
      seconds += run->seconds();
      sites += run->region().problem.size();
    }
    DistrictRun& next = *std::ranges::min(open, {}, [](const DistrictRun* run) {
      return run->seconds() / run->region().problem.size();
    });
    context.seconds_left = std::min(
        context.seconds_left, seconds * next.region().problem.size() / sites - next.seconds());
    return next;
  }

  ServiceProblem problem_;
  ServiceSettings settings_;
  c10::Device device_;
  EarlierPlan earlier_;
  ServiceProblem bounded_;  ///< The problem as the bounds see it.
  BoundStage bounding_;
  double bound_;
  JointIncumbent as_it_was_;  ///< The earlier plan, if no one district holds it.
  std::vector<District> districts_;
  std::vector<std::unique_ptr<DistrictRun>> runs_;
};

}  // namespace

std::unique_ptr<Task> agents_task(ServiceProblem problem, ServiceSettings settings,
                                  c10::Device device, EarlierPlan earlier) {
  return std::make_unique<AgentsTask>(std::move(problem), std::move(settings), device,
                                      std::move(earlier));
}

}  // namespace rondo::service
