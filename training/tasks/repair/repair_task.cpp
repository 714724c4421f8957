#include "training/tasks/repair/repair_task.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/options.h"
#include "core/repair/bound.h"
#include "core/repair/integer_plan.h"
#include "core/repair/report.h"
#include "core/run/parallel.h"
#include "training/settings/stored_agent.h"

namespace rondo::repair {
namespace {

/// The streams of luck that do not belong to one unit of work.
enum Stream : std::uint8_t { kMeta, kPlain, kTeams, kExams, kGroups, kReport };

/// An older checkpoint lacks these.
constexpr const char* kSplitPrior = "repair.split_prior";
constexpr const char* kBound = "repair.bound";

constexpr NetworkSize kPlainSize{.width = 64};
constexpr int kPlainExercises = 4;
constexpr int kMostAssetsForPlain = 2000;
constexpr int kUpdatesBetweenExams = 10;
/// By the clock, every update is examined once the time left is that of so many, since any may be
/// the last.
constexpr double kUpdatesLeftForLastExams = 6;
/// These are multiples of a rollout's work.
constexpr double kTuningWork = 1.5;
constexpr double kSplitTuningWork = 0.25;
constexpr double kExamWork = 4;
/// Tuning takes at most this share of a time limit.
constexpr double kTuningShare = 0.3;
/// The bound, the integer plan and the split's rule may each take this share of it.
constexpr double kPlanningShare = 0.05;
/// The report takes this share, or up to the larger one where a single trial needs that.
constexpr double kReportShare = 0.15;
constexpr double kLargestReportShare = 0.5;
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
      meta_("agent", shape_for(settings.design.prior), settings.design.size, random_.fork({kMeta}),
            device) {
  if (settings.baselines && settings.plain_share > 0 && fleet_.size() <= kMostAssetsForPlain)
    plain_.emplace("plain_ppo", plain_observer_.shape(), kPlainSize, random_.fork({kPlain}),
                   device);
}

ViewRecipe RepairTask::recipe(const std::vector<int>& tuning) const {
  return {settings_.design.prior, settings_.sharing, risk_tuning(tuning), spares_};
}

std::unique_ptr<Observer> RepairTask::rule_observer(const std::vector<int>& tuning,
                                                    Sharing sharing) const {
  return make_observer(fleet_, groups_, {Prior::kRule, sharing, risk_tuning(tuning)});
}

Curriculum RepairTask::curriculum(const std::vector<int>& tuning) const {
  return {fleet_, groups_, recipe(tuning), settings_.range, random_.fork({kTeams})};
}

Curriculum& RepairTask::lessons() {
  return curriculum_ ? *curriculum_ : curriculum_.emplace(curriculum(prior_));
}

Survival RepairTask::examine(const Fleet& fleet, const RepairPolicy& policy,
                             double rollouts) const {
  const int trials = trials_within(fleet, rollouts * settings_.ppo.rollout, 2);
  return measure(fleet, {policy}, trials, random_.fork({kExams})).front();
}

Survival RepairTask::examine(const Agent& agent, const Curriculum& curriculum) const {
  const std::vector<const Observer*> observers = curriculum.exam();
  const double rollouts = kExamWork / static_cast<double>(observers.size());
  std::vector<Survival> parts;
  parts.reserve(observers.size());
  for (const Observer* observer : observers)
    parts.push_back(examine(observer->fleet(), agent.policy(*observer), rollouts));
  return over_fleets(parts);
}

Survival RepairTask::examine_rule(const std::vector<int>& tuning, Sharing sharing,
                                  double rollouts) const {
  return examine(fleet_, riskiest_first(*rule_observer(tuning, sharing)), rollouts);
}

bool RepairTask::tune_baselines() {
  const auto merit = [&](const RepairPolicy& rule) {
    return examine(fleet_, rule, kTuningWork).merit(0);
  };
  const bool tried = settings_.baselines && rules_.tune_worst_first(merit);
  const bool agent_asks = rules_.has_spares() && settings_.may_give_up_spares;
  return ((settings_.baselines || agent_asks) && rules_.tune_opportunistic(merit)) || tried;
}

std::optional<UpdateMetrics> RepairTask::prepare(const StepContext& context) {
  const bool in_time = !by_clock() || seconds_ < kTuningShare * (seconds_ + context.seconds_left);
  const bool tried_a_baseline = in_time && tune_baselines();
  const bool needs_rule = settings_.baselines || settings_.design.prior == Prior::kRule;
  if (needs_rule && !risk_tuner_.done() && in_time) {
    const Survival tried = examine_rule(risk_tuner_.next(), settings_.sharing, kTuningWork);
    risk_tuner_.report(tried.merit(settings_.risk_aversion));
    prior_ = risk_tuner_.best();
  }
  if (tried_a_baseline || (in_time && needs_rule && !risk_tuner_.done())) return std::nullopt;

  const double seconds = (by_clock() ? kPlanningShare : 1) * context.seconds_left;
  if (settings_.baselines && context.team.leads()) {
    finishes_before(Cutoff::after(seconds), [&] { bound_ = survival_bound(fleet_); });
    const auto merit = [&](const RepairPlan& plan) {
      return examine(fleet_, following(plan), kTuningWork).mean();
    };
    if (why_no_integer_plan(fleet_).empty())
      integer_plan_ = tuned_integer_plan(fleet_, {{}, seconds}, merit);
    if (fleet_.is_plain() && fleet_.crews > 1 && settings_.design.prior == Prior::kRule &&
        settings_.sharing != Sharing::kNothing)
      finishes_before(Cutoff::after(seconds), [&] { tune_split_prior(); });
  }
  prepared_ = true;
  return pick_first_agent();
}

void RepairTask::tune_split_prior() {
  for (Tuner tuner = risk_tuner(); !tuner.done(); split_prior_ = tuner.best())
    tuner.report(examine_rule(tuner.next(), Sharing::kNothing, kSplitTuningWork).mean());
}

UpdateMetrics RepairTask::pick_first_agent() {
  // An agent seldom finds by itself that a spare is not worth its repairs, since it first learns to
  // keep the whole bank in turn, and giving up any one repair only does harm.
  if (earlier_) {
    spares_ = spares_in(*earlier_);
  } else if (settings_.may_give_up_spares) {
    spares_ = rules_.best_use_of_spares();
  }
  Survival first = examine(meta_.latest(), lessons());
  UpdateMetrics metrics{.stage = "agent"};
  if (earlier_) {
    // An agent corrects the rule as that was tuned for it, so the two move together.
    const std::vector<int> its_prior = earlier_->array<int>(kPrior);
    Agent guest(shape_for(settings_.design.prior), settings_.design.size, random_, at::kCPU);
    guest.load(*earlier_, kBestAgent);
    Survival warm = examine(guest, curriculum(its_prior));
    metrics.earlier_agent = warm.mean();
    if (warm.merit(settings_.risk_aversion) > first.merit(settings_.risk_aversion)) {
      meta_.start_from(*earlier_, kBestAgent);
      prior_ = its_prior;
      curriculum_.reset();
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

bool RepairTask::is_exam_due(const Learner& learner, double update_seconds,
                             StepContext& context) const {
  if (learner.updates() % kUpdatesBetweenExams == 0) return true;
  if (!by_clock()) return meta_.updates() >= settings_.steps;
  return context.seconds_left < kUpdatesLeftForLastExams * context.team.broadcast(update_seconds);
}

UpdateMetrics RepairTask::train(Learner& learner, const std::vector<Exercise>& exercises,
                                const std::function<Survival()>& exam, StepContext& context) {
  const Stopwatch watch;
  const double progress =
      by_clock() ? seconds_ / (seconds_ + context.seconds_left) : fraction_done();
  UpdateMetrics metrics = learner.update(exercises, settings_.ppo, context, progress);
  if (is_exam_due(learner, watch.seconds(), context)) {
    const Survival survival = exam();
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
    const std::vector<Exercise> exercises(kPlainExercises,
                                          {&plain_observer_, fleet_.start().budget});
    const auto exam = [&] {
      return examine(fleet_, plain_->latest().exploring(plain_observer_), kExamWork);
    };
    metrics = train(*plain_, exercises, exam, context);
    if (by_clock()) plain_seconds_ += context.team.broadcast(watch.seconds());
  } else {
    const auto exam = [&] { return examine(meta_.latest(), lessons()); };
    metrics = train(meta_, lessons().draw(context.random), exam, context);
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
  rules_.save(checkpoint);
  checkpoint.put(kPrior, prior_);
  checkpoint.put_number(kRiskAversion, settings_.risk_aversion);
  const auto [prior, size] = settings_.design;
  checkpoint.put(kDesign, std::vector{static_cast<int>(prior), size.width, size.layers});
  if (split_prior_) checkpoint.put(kSplitPrior, *split_prior_);
  if (bound_) checkpoint.put_number(kBound, *bound_);
  if (spares_ == Spares::kGivenUp) checkpoint.put_number(kSparesGivenUp, 1);
  checkpoint.put_lists("repair.groups", groups_);
  if (integer_plan_) checkpoint.put_lists("repair.plan", *integer_plan_);
  checkpoint.put("repair.flags", std::vector<int>{prepared_, extended_, integer_plan_.has_value()});
  checkpoint.put("repair.seconds", std::vector{seconds_, plain_seconds_});
}

void RepairTask::load(const Checkpoint& checkpoint) {
  meta_.load(checkpoint);
  if (plain_) plain_->load(checkpoint);
  risk_tuner_.load(checkpoint, "repair.risk");
  rules_.load(checkpoint);
  prior_ = checkpoint.array<int>(kPrior);
  groups_ = checkpoint.lists("repair.groups");
  const auto flags = checkpoint.array<int>("repair.flags");
  prepared_ = flags.at(0) != 0;
  extended_ = flags.at(1) != 0;
  curriculum_.reset();
  integer_plan_.reset();
  bound_.reset();
  split_prior_.reset();
  if (checkpoint.has(kSplitPrior)) split_prior_ = checkpoint.array<int>(kSplitPrior);
  spares_ = spares_in(checkpoint);
  if (checkpoint.has(kBound)) bound_ = checkpoint.number<double>(kBound);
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
  const std::unique_ptr<Observer> own = observer();
  std::vector<std::unique_ptr<Observer>> others;
  std::vector<Baseline> baselines;
  const auto add_rules = [&] {
    others.push_back(rule_observer(risk_tuner_.best(), settings_.sharing));
    baselines = {{"no_repairs", no_repairs()},
                 {"worst_first", worst_first(fleet_, rules_.worst_first_threshold())},
                 {"riskiest_first", riskiest_first(*others.back())}};
    if (!fleet_.is_plain()) {
      std::ranges::move(rules_.opportunistic_baselines(), std::back_inserter(baselines));
      return;
    }
    ViewRecipe as_in_the_paper = recipe(split_prior_.value_or(prior_));
    as_in_the_paper.sharing = Sharing::kNothing;
    for (const auto& [name, groups] :
         {std::pair{"no_lending", &groups_}, {"random_groups", &by_chance}}) {
      others.push_back(make_observer(fleet_, *groups, as_in_the_paper));
      baselines.push_back({name, agent().policy(*others.back())});
    }
  };
  // The agent's own trials come first, and the baselines get what time those leave.
  constexpr double kRoomForBaselines = 1.5;
  const bool has_time =
      cutoff.deadline.seconds_left() > kRoomForBaselines * shortest_repair_report_seconds(fleet_);
  const bool has_rules = settings_.baselines && has_time && finishes_before(cutoff, add_rules);
  if (plain_) baselines.push_back({"plain_ppo", plain_->best().exploring(plain_observer_)});
  if (integer_plan_) baselines.push_back({"integer_programme", following(*integer_plan_)});

  RepairResult result = repair_report(fleet_, groups_, agent().policy(*own), baselines,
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
  training.from_nothing = settings_.design.prior == Prior::kNone;
  result.training = training;
  result.bound = bound_;
  for (auto& [name, baseline] : result.baselines) {
    if (plain_ && name == "plain_ppo") baseline.training = plain_->report();
    if (name == "worst_first") baseline.threshold = rules_.worst_first_threshold();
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
