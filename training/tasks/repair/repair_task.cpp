#include "training/tasks/repair/repair_task.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/options.h"
#include "core/repair/integer_plan.h"
#include "core/repair/report.h"
#include "core/run/parallel.h"

namespace rondo::repair {
namespace {

/// The streams of luck that do not belong to one unit of work.
enum Stream : std::uint8_t { kMeta, kPlain, kTeams, kExams, kGroups, kReport };

/// Where a checkpoint has the agent that `act` runs.
constexpr const char* kBestAgent = "agent.best";
constexpr const char* kPrior = "repair.prior";
constexpr const char* kRiskAversion = "repair.risk_aversion";

constexpr int kMetaWidth = 32;
constexpr int kPlainWidth = 64;
constexpr int kMostAssetsForPlain = 2000;
constexpr int kUpdatesBetweenExams = 10;
/// As multiples of a rollout's work.
constexpr double kTuningWork = 1.5;
constexpr double kExamWork = 4;
/// Of a time limit, at most.
constexpr double kTuningShare = 0.3;
constexpr double kPlanningShare = 0.05;
constexpr double kReportShare = 0.15;
constexpr double kLargestReportShare = 0.5;  // Where a single trial takes longer than that.
/// However late it is, the report may take this long; and this long after a stop request.
constexpr double kLeastSecondsToReport = 0.3;
constexpr double kSecondsAfterAStop = 0.6;

}  // namespace

RepairTask::RepairTask(Fleet fleet, RepairSettings settings, std::optional<Checkpoint> earlier,
                       at::Device device)
    : Task(settings.loop.counted),
      fleet_(std::move(fleet)),
      settings_(settings),
      random_(Random(settings.loop.first_seed).fork({-1})),
      groups_(diverse_groups(fleet_)),
      earlier_(std::move(earlier)),
      plain_observer_(fleet_),
      meta_("agent", GroupObserver::kShape, kMetaWidth, random_.fork({kMeta}), device) {
  if (settings.baselines && settings.plain_share > 0 && fleet_.size() <= kMostAssetsForPlain)
    plain_.emplace("plain_ppo", plain_observer_.shape(), kPlainWidth, random_.fork({kPlain}),
                   device);
}

std::optional<Checkpoint> RepairTask::agent_in(const Checkpoint& run) {
  if (run.names_after(kBestAgent).empty()) return std::nullopt;
  Checkpoint agent;
  for (const std::string& part : run.names_after(kBestAgent))
    agent.put(kBestAgent + part, run.array<float>(kBestAgent + part));
  agent.put(kPrior, run.array<int>(kPrior));
  return agent;
}

double RepairTask::risk_aversion_in(const Checkpoint& run) {
  return run.number<double>(kRiskAversion);
}

GroupObserver RepairTask::observer(const Groups& groups, bool lending) const {
  return {fleet_, groups, lending, risk_tuning(prior_)};
}

Survival RepairTask::examine(const RepairPolicy& policy, double rollouts) const {
  const int trials = trials_within(fleet_, rollouts * settings_.ppo.rollout, 2);
  return measure(fleet_, {policy}, trials, random_.fork({kExams})).front();
}

std::optional<UpdateMetrics> RepairTask::prepare(const StepContext& context) {
  const bool in_time = !by_clock() || seconds_ < kTuningShare * (seconds_ + context.seconds_left);
  const bool tune_threshold = settings_.baselines && !threshold_tuner_.done();
  if (tune_threshold && in_time) {
    threshold_tuner_.report(
        examine(worst_first(fleet_, threshold_tuner_.next().front()), kTuningWork).merit(0));
  }
  if (!risk_tuner_.done() && in_time) {
    const GroupObserver tried(fleet_, groups_, settings_.lending, risk_tuning(risk_tuner_.next()));
    risk_tuner_.report(examine(riskiest_first(tried), kTuningWork).merit(settings_.risk_aversion));
    prior_ = risk_tuner_.best();
  }
  if (in_time && (tune_threshold || !risk_tuner_.done())) return std::nullopt;

  if (settings_.baselines && context.team.leads() && why_no_integer_plan(fleet_).empty()) {
    integer_plan_ =
        integer_plan(fleet_, {{}, (by_clock() ? kPlanningShare : 1) * context.seconds_left});
  }
  prepared_ = true;
  return pick_first_agent();
}

UpdateMetrics RepairTask::pick_first_agent() {
  Survival first = examine(meta_.latest().policy(observer()), kExamWork);
  UpdateMetrics metrics{.stage = "agent"};
  if (earlier_) {
    // An agent corrects the rule as that was tuned for it, so the two move together.
    const std::vector<int> its_prior = earlier_->array<int>(kPrior);
    Agent guest(GroupObserver::kShape, kMetaWidth, random_, at::kCPU);
    guest.load(*earlier_, kBestAgent);
    const GroupObserver its_observer(fleet_, groups_, settings_.lending, risk_tuning(its_prior));
    Survival warm = examine(guest.policy(its_observer), kExamWork);
    metrics.earlier_agent = warm.mean();
    if (warm.merit(settings_.risk_aversion) > first.merit(settings_.risk_aversion)) {
      meta_.start_from(*earlier_, kBestAgent);
      prior_ = its_prior;
      first = std::move(warm);
    }
  }
  meta_.grade(first, settings_.risk_aversion);
  metrics.survival = metrics.best_value = first.mean();
  return metrics;
}

bool RepairTask::plain_is_behind() const {
  if (!plain_) return false;
  if (by_clock()) return plain_seconds_ < settings_.plain_share * seconds_;
  return static_cast<double>(plain_->updates()) <
         settings_.plain_share * static_cast<double>(plain_->updates() + meta_.updates());
}

UpdateMetrics RepairTask::train(Learner& learner, const std::vector<Exercise>& exercises,
                                const RepairPolicy& policy, StepContext& context) {
  const double progress =
      by_clock() ? seconds_ / (seconds_ + context.seconds_left) : fraction_done();
  UpdateMetrics metrics = learner.update(exercises, settings_.ppo, context, progress);
  const bool last = !by_clock() && meta_.updates() >= settings_.steps;
  if (learner.updates() % kUpdatesBetweenExams == 0 || last) {
    const Survival survival = examine(policy, kExamWork);
    learner.grade(survival, &learner == &meta_ ? settings_.risk_aversion : 0);
    metrics.survival = survival.mean();
  }
  metrics.best_value = meta_.best_survival();
  return metrics;
}

Json RepairTask::advance(StepContext& context) {
  const Stopwatch watch;
  std::optional<UpdateMetrics> metrics;
  if (!prepared_) {
    metrics = prepare(context);
  } else if (plain_ && plain_is_behind()) {
    const std::vector<Exercise> exercises(4, {&plain_observer_, fleet_.start().budget});
    metrics = train(*plain_, exercises, plain_->latest().exploring(plain_observer_), context);
    if (by_clock()) plain_seconds_ += context.team.broadcast(watch.seconds());
  } else {
    if (!curriculum_) {
      curriculum_.emplace(fleet_, groups_, settings_.lending, risk_tuning(prior_),
                          random_.fork({kTeams}));
    }
    const std::vector<Exercise> exercises = curriculum_->draw(context.random);
    metrics = train(meta_, exercises, meta_.latest().policy(curriculum_->whole_fleet()), context);
  }
  if (by_clock()) seconds_ += context.team.broadcast(watch.seconds());
  return metrics ? to_json(*metrics) : Json();
}

bool RepairTask::finished() const {
  return !by_clock() && prepared_ && meta_.updates() >= settings_.steps && !plain_is_behind();
}

double RepairTask::fraction_done() const {
  if (by_clock()) return 0;
  return std::min(1.0, (static_cast<double>(meta_.updates()) + 0.5) / (settings_.steps + 0.5));
}

std::string RepairTask::status() const {
  if (!prepared_) return "tuning the rules";
  return fmt::format("survival {:.2f} of {} steps  update {}", meta_.best_survival(),
                     fleet_.horizon, meta_.updates());
}

void RepairTask::save(Checkpoint& checkpoint) const {
  meta_.save(checkpoint);
  if (plain_) plain_->save(checkpoint);
  risk_tuner_.save(checkpoint, "repair.risk");
  threshold_tuner_.save(checkpoint, "repair.threshold");
  checkpoint.put(kPrior, prior_);
  checkpoint.put_number(kRiskAversion, settings_.risk_aversion);
  checkpoint.put_lists("repair.groups", groups_);
  if (integer_plan_) checkpoint.put_lists("repair.plan", *integer_plan_);
  checkpoint.put("repair.flags", std::vector<int>{prepared_, extended_, integer_plan_.has_value()});
  checkpoint.put("repair.seconds", std::vector{seconds_, plain_seconds_});
}

void RepairTask::load(const Checkpoint& checkpoint) {
  meta_.load(checkpoint);
  if (plain_) plain_->load(checkpoint);
  risk_tuner_.load(checkpoint, "repair.risk");
  threshold_tuner_.load(checkpoint, "repair.threshold");
  prior_ = checkpoint.array<int>(kPrior);
  groups_ = checkpoint.lists("repair.groups");
  const auto flags = checkpoint.array<int>("repair.flags");
  prepared_ = flags.at(0) != 0;
  extended_ = flags.at(1) != 0;
  curriculum_.reset();
  integer_plan_.reset();
  if (flags.at(2) != 0) integer_plan_ = checkpoint.lists("repair.plan");
  const auto seconds = checkpoint.array<double>("repair.seconds");
  seconds_ = seconds.at(0);
  plain_seconds_ = seconds.at(1);
}

double RepairTask::seconds_to_report(double time_limit) const {
  const double wanted = repair_report_seconds(fleet_, settings_.baselines ? 6 : 1) / thread_count();
  return std::max(
      std::min(kLargestReportShare * time_limit, shortest_repair_report_seconds(fleet_)),
      std::min(kReportShare * time_limit, wanted));
}

std::optional<double> RepairTask::best_value() const {
  if (!prepared_) return std::nullopt;
  return meta_.best_survival();
}

Result RepairTask::result(double seconds, Progress& progress) const {
  const Cutoff cutoff{{{}, std::max(seconds, kLeastSecondsToReport)}, kSecondsAfterAStop};
  const Groups by_chance = random_groups(fleet_, random_.fork({kGroups}));
  const GroupObserver own = observer();
  std::deque<GroupObserver> others;
  std::vector<Baseline> baselines;
  const auto add_rules = [&] {
    others.emplace_back(fleet_, groups_, settings_.lending, risk_tuning(risk_tuner_.best()));
    baselines = {{"no_repairs", no_repairs()},
                 {"worst_first", worst_first(fleet_, threshold_tuner_.best().front())},
                 {"riskiest_first", riskiest_first(others.back())}};
    for (const auto& [name, groups] :
         {std::pair{"no_lending", &groups_}, {"random_groups", &by_chance}}) {
      others.emplace_back(fleet_, *groups, false, risk_tuning(prior_));
      baselines.push_back({name, agent().policy(others.back())});
    }
  };
  // The agent's own trials come first, and the baselines get what time those leave.
  constexpr double kRoomForBaselines = 1.5;
  const bool has_time =
      cutoff.deadline.seconds_left() > kRoomForBaselines * shortest_repair_report_seconds(fleet_);
  const bool has_rules = settings_.baselines && has_time && finishes_before(cutoff, add_rules);
  if (plain_) baselines.push_back({"plain_ppo", plain_->best().exploring(plain_observer_)});
  if (integer_plan_) baselines.push_back({"integer_programme", following(*integer_plan_)});

  RepairResult result = repair_report(fleet_, groups_, agent().policy(own), baselines,
                                      random_.fork({kReport}), cutoff);
  if (result.steps_simulated) {
    progress.note(fmt::format(
        "there was time to simulate only {} of the {} steps, so the value is a lower bound; "
        "resume with a longer {} for all of it",
        *result.steps_simulated, fleet_.horizon, option_name("time_limit")));
  }
  result.diversity = {diversity(fleet_, groups_), diversity(fleet_, by_chance)};
  TrainingSummary training = meta_.report();
  training.untrained = agent().actor.is_blank();
  result.training = training;
  for (auto& [name, baseline] : result.baselines) {
    if (plain_ && name == "plain_ppo") baseline.training = plain_->report();
    if (name == "worst_first") baseline.threshold = threshold_tuner_.best().front();
  }
  if (settings_.baselines) {
    if (!has_rules || result.baselines.size() < baselines.size())
      progress.note("some baselines are left out, since there was no time to simulate them");
    if (const std::string obstacle = why_no_integer_plan(fleet_); !obstacle.empty())
      progress.note("the integer programme is left out: " + obstacle);
  }
  return result;
}

}  // namespace rondo::repair
