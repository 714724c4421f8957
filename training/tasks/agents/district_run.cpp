#include "training/tasks/agents/district_run.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/graph/counting.h"
#include "core/service/agents/joining.h"
#include "core/service/agents/trading.h"

namespace rondo::service {
namespace {

/// Of every so many trials, one goes to the convoy, two to a new division, and one to the leader.
constexpr int kTrialsInACycle = 4;

Region district_region(const ServiceProblem& whole, const District& district) {
  Region region = cut_region(whole, district.sites);
  region.problem.agents = district.agents;
  return region;
}

bool has_all_cycles(const Division& division) {
  return !division.empty() && std::ranges::none_of(division, [](const Territory& territory) {
    return territory.cycle.empty();
  });
}

}  // namespace

DistrictRun::DistrictRun(const ServiceProblem& whole, const District& district,
                         const ServiceSettings& settings, at::Device device, int number,
                         const EarlierPlan& earlier)
    : region_(district_region(whole, district)),
      settings_(settings),
      device_(device),
      number_(number),
      name_("district" + std::to_string(number)),
      convoy_agents_(district.convoy),
      paths_(problem()),
      bound_(upper_bound(problem()).value),
      convoy_(std::make_unique<TerritoryRun>(
          problem(), paths_, Territory{numbers_below(problem().size()), district.convoy}, settings,
          device, 2 * number)) {
  const JointSchedule joint = joint_schedule_in(region_, paths_, earlier);
  best_.challenge(problem(), joint);
  if (Division division = division_of(problem(), paths_, joint); division.size() == 1) {
    convoy_->start_from(problem(), division.front().cycle);
  } else if (!division.empty()) {
    leading_.score = challenge_with(division);
    leading_.division = std::move(division);
  }
  convoy_score_ = challenge_with({convoy_->best()});
}

const Splitter& DistrictRun::splitter() {
  return splitter_ ? *splitter_ : splitter_.emplace(problem(), paths_);
}

JointScore DistrictRun::challenge_with(const Division& division) {
  const JointSchedule joint = joined(problem(), division);
  const JointScore score = JointRanking::score(problem(), joint);
  best_.challenge(problem(), joint, score);
  return score;
}

int DistrictRun::counted_turns() const {
  return settings_.restarts + (problem().agents > 1 ? params_.extra_turns : 0);
}

bool DistrictRun::finished(bool by_clock) const {
  return by_clock ? state_.settled : state_.turns_done >= counted_turns();
}

double DistrictRun::fraction_done() const {
  const double territories = static_cast<double>(std::max<size_t>(1, last_.division.size()));
  return std::min(1.0, (state_.turns_done + state_.territory / territories) / counted_turns());
}

void DistrictRun::extend() {
  state_.settled = false;
  state_.endless = true;
  convoy_->run().extend();
}

bool DistrictRun::meets_bound() const {
  return best_.score.overdue == 0 && meets(best_.score.value, bound_);
}

bool DistrictRun::has_hope(const JointScore& score) const {
  const double stakes = bound_ - problem().neglect_value();
  return best_.score.overdue > 0 ||
         score.value >= best_.score.value - params_.hopeless_share * stakes;
}

double DistrictRun::trial_seconds() const {
  return params_.seconds_per_site * problem().size() *
         (1 + state_.turns_done / params_.turns_to_grow);
}

bool DistrictRun::has_time_for_trials(double seconds_left, bool by_clock) const {
  if (problem().agents == 1 || meets_bound()) return false;
  if (state_.turns_done < kTrialsInACycle - 1) return true;
  if (!by_clock) return state_.turns_done < counted_turns() - params_.leaders_turns;
  return state_.seconds < params_.trials_share * (state_.seconds + seconds_left) ||
         trial_seconds() < params_.cheap_share * seconds_left;
}

DistrictRun::Turn DistrictRun::next_turn(bool trial, bool by_clock) const {
  Turn turn = leading_.score.beats(convoy_score_) ? Turn::kBestDivision : Turn::kConvoy;
  if (trial) {
    const int step = state_.turns_done % kTrialsInACycle;
    if (step == 0 && (state_.turns_done == 0 || has_hope(convoy_score_))) turn = Turn::kConvoy;
    if (step == 1) turn = Turn::kNewDivision;
    if (step == 2 && has_hope(last_.score) && has_all_cycles(last_.division))
      turn = Turn::kLastDivision;
    // The territories of an earlier plan take the place of the first that would be drawn.
    if (state_.turns_done == 1 && !leading_.division.empty()) turn = Turn::kBestDivision;
  }
  const bool convoy_is_spent = by_clock && convoy_->run().finished(true) && problem().agents > 1;
  return turn == Turn::kConvoy && convoy_is_spent ? Turn::kNewDivision : turn;
}

double DistrictRun::turn_seconds(bool trial, double seconds_left) {
  if (!trial && state_.turn == Turn::kConvoy) return seconds_left;
  const double whole = state_.seconds + seconds_left;
  double seconds = trial ? std::min(trial_seconds(), params_.trial_share * whole)
                         : params_.leaders_share * whole;
  if (trial && state_.turns_done == 0 && splitter().has_one_pace()) seconds *= params_.head_start;
  return seconds_left < 2 * seconds ? seconds_left : seconds;
}

Division DistrictRun::new_division(Random& random) {
  const int most = problem().agents;
  if (state_.turns_done < kTrialsInACycle)
    return splitter().split(std::max(2, convoy_agents_), true, random);
  const int agents = random.chance(params_.any_number_chance)
                         ? 1 + random.below(most)
                         : std::min(most, convoy_agents_ + random.below(2));
  const bool keeps_convoys = random.chance(params_.convoys_chance);
  if (keeps_convoys && agents != convoy_agents_) return {{numbers_below(problem().size()), agents}};
  return splitter().split(agents, keeps_convoys, random);
}

void DistrictRun::begin_turn(StepContext& context, bool by_clock) {
  const bool trial = has_time_for_trials(context.seconds_left, by_clock);
  state_.turn = next_turn(trial, by_clock);
  state_.began_at_bound = meets_bound();
  const double seconds = by_clock ? turn_seconds(trial, context.seconds_left) : trial_seconds();
  state_.turn_ends = state_.territory_ends = state_.seconds + seconds;
  if (state_.turn == Turn::kConvoy) {
    convoy_->set_restarts(++state_.convoy_turns);
  } else if (state_.turn == Turn::kNewDivision) {
    last_ = {new_division(context.random)};
  } else {
    if (state_.turn == Turn::kBestDivision) last_ = leading_;
    WorkBudget budget(params_.trading_share * seconds, by_clock);
    last_.division =
        with_sites_traded(problem(), paths_, std::move(last_.division), budget, context.random);
  }
}

std::unique_ptr<TerritoryRun> DistrictRun::territory_run() const {
  ServiceSettings settings = settings_;
  settings.loop.seed =
      Random(settings.loop.seed).fork({state_.turns_done, state_.territory}).next();
  return std::make_unique<TerritoryRun>(problem(), paths_, last_.division.at(state_.territory),
                                        std::move(settings), device_, 2 * number_ + 1);
}

// The rest of the turn is shared out by the number of sites.
void DistrictRun::begin_territory() {
  double sites_left = 0;
  for (size_t at = state_.territory; at < last_.division.size(); ++at)
    sites_left += static_cast<double>(last_.division[at].sites.size());
  const auto sites = static_cast<double>(last_.division[state_.territory].sites.size());
  state_.territory_ends = std::lerp(state_.seconds, state_.turn_ends, sites / sites_left);
  territory_ = territory_run();
}

void DistrictRun::end_territory(bool by_clock) {
  last_.division[state_.territory] = std::exchange(territory_, nullptr)->best();
  if (++state_.territory < std::ssize(last_.division)) return;
  last_.score = challenge_with(last_.division);
  if (last_.score.beats(leading_.score)) leading_ = last_;
  end_turn(by_clock);
}

void DistrictRun::end_turn(bool by_clock) {
  // A convoy of all the agents has the same bound as any other way to use them.
  const bool convoy_is_best = convoy_agents_ == problem().agents && convoy_->run().finished(true);
  state_.settled =
      by_clock && !state_.endless && (convoy_is_best || (state_.began_at_bound && meets_bound()));
  if (!by_clock) state_.seconds = std::max(state_.seconds, state_.turn_ends);
  state_.turn = Turn::kNone;
  state_.territory = 0;
  ++state_.turns_done;
}

std::optional<StepMetrics> DistrictRun::advance(StepContext& context, bool by_clock) {
  const Stopwatch watch;
  std::optional<StepMetrics> metrics;
  if (state_.turn == Turn::kNone) {
    begin_turn(context, by_clock);
  } else if (state_.turn != Turn::kConvoy && territory_ == nullptr) {
    begin_territory();
  } else {
    RegionRun& run = (territory_ != nullptr ? territory_ : convoy_)->run();
    const Score before = run.best().score;
    if (by_clock) {
      context.seconds_left =
          std::max(0.0, std::min(context.seconds_left, state_.territory_ends - state_.seconds));
    }
    if (!run.finished(by_clock)) metrics = run.advance(context, by_clock);
    if (territory_ == nullptr && run.best().score.beats(before))
      convoy_score_ = challenge_with({convoy_->best()});
    if (run.finished(by_clock) || (by_clock && watch.seconds() >= context.seconds_left))
      territory_ != nullptr ? end_territory(by_clock) : end_turn(by_clock);
  }
  if (by_clock) state_.seconds += watch.seconds();
  return metrics;
}

JointSchedule DistrictRun::final_schedule(const Deadline& deadline) const {
  std::vector<Division> divisions{leading_.score.beats(convoy_score_) ? leading_.division
                                                                      : Division{convoy_->best()}};
  if (state_.turn > Turn::kConvoy) {
    divisions.push_back(last_.division);
    if (territory_ != nullptr) divisions.back()[state_.territory] = territory_->best();
  }
  JointIncumbent best = best_;
  for (Division& division : divisions) {
    if (!has_all_cycles(division)) continue;
    for (Territory& territory : division)
      territory = with_fewer_waits(problem(), paths_, std::move(territory), deadline);
    best.challenge(problem(), joined(problem(), std::move(division)));
  }
  return std::move(best.solution);
}

void DistrictRun::add_learned(Learned& learned) const {
  const auto add = [&](const char* part, const TerritoryRun& territory) {
    Learned own;
    territory.run().add_learned(own);
    for (LearnedArray& array : own) {
      // The name of a region means nothing outside a checkpoint.
      array.name.replace(0, array.name.find('.'), name_ + part);
      learned.push_back(std::move(array));
    }
  };
  add(".convoy", *convoy_);
  if (territory_ != nullptr) add(".territory", *territory_);
}

void DistrictRun::offer(Checkpoint& finds) const {
  put_joint_schedule(finds, name_ + ".best", best_.solution);
  put_division(finds, name_ + ".leading", leading_.division);
  put_state(finds, name_ + ".leading", leading_.score);
  convoy_->run().offer(finds);
}

void DistrictRun::take(const Checkpoint& finds) {
  best_.challenge(problem(), get_joint_schedule(finds, name_ + ".best"));
  if (const auto score = get_state<JointScore>(finds, name_ + ".leading");
      score.beats(leading_.score))
    leading_ = {get_division(finds, name_ + ".leading"), score};
  convoy_->run().take(finds);
  convoy_score_ = challenge_with({convoy_->best()});
}

void DistrictRun::save(Checkpoint& checkpoint) const {
  offer(checkpoint);
  put_state(checkpoint, name_, state_);
  put_state(checkpoint, name_ + ".convoy", convoy_score_);
  put_division(checkpoint, name_ + ".last", last_.division);
  put_state(checkpoint, name_ + ".last", last_.score);
  convoy_->run().save(checkpoint);
  checkpoint.put_number(name_ + ".in_territory", territory_ != nullptr ? 1 : 0);
  if (territory_ != nullptr) territory_->run().save(checkpoint);
}

void DistrictRun::load(const Checkpoint& checkpoint) {
  const auto scored = [&](const std::string& name) {
    return ScoredDivision{get_division(checkpoint, name), get_state<JointScore>(checkpoint, name)};
  };
  state_ = get_state<State>(checkpoint, name_);
  best_ = {};
  best_.challenge(problem(), get_joint_schedule(checkpoint, name_ + ".best"));
  leading_ = scored(name_ + ".leading");
  last_ = scored(name_ + ".last");
  convoy_score_ = get_state<JointScore>(checkpoint, name_ + ".convoy");
  convoy_->run().load(checkpoint);
  convoy_->set_restarts(std::max(1, state_.convoy_turns));
  territory_ = checkpoint.number<int>(name_ + ".in_territory") != 0 ? territory_run() : nullptr;
  if (territory_ != nullptr) territory_->run().load(checkpoint);
}

}  // namespace rondo::service
