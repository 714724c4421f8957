#include "training/tasks/cycle/bound_stage.h"

#include <algorithm>
#include <utility>

#include "core/run/cutoff.h"

namespace rondo::service {

BoundStage::BoundStage(const ServiceProblem& problem, std::string name)
    : name_(std::move(name)), flow_(problem) {}

double BoundStage::whole_seconds(const RunTime& time) const {
  return time.search_seconds + time.other_seconds + seconds_ + time.seconds_left;
}

double BoundStage::seconds_owed(const RunTime& time) const {
  if (flow_.converged()) return 0;
  if (!time.by_clock) return std::max(0.0, params_.counted_share * time.search_seconds - seconds_);
  const double owed = std::max(0.0, params_.share * whole_seconds(time) - seconds_);
  // A long run that is extended by a little must not give all of that to the bound.
  return owed < time.seconds_left / 2 ? owed : 0;
}

bool BoundStage::wants_turn(const RunTime& time) const {
  const double head_start =
      std::min(params_.search_head_start * whole_seconds(time), params_.longest_head_start_seconds);
  return seconds_owed(time) > 0 && (!time.by_clock || time.search_seconds >= head_start);
}

double BoundStage::advance(const RunTime& time, double known) {
  if (time.by_clock) {
    const Stopwatch watch;
    finishes_before(Cutoff::after(seconds_owed(time)), [&] { flow_.advance(known); });
    seconds_ += watch.seconds();
  } else {
    seconds_ += flow_.advance(known);
  }
  return std::min(known, flow_.value());
}

void BoundStage::save(Checkpoint& checkpoint) const {
  flow_.save(checkpoint, name_);
  checkpoint.put_number(name_ + ".seconds", seconds_);
}

void BoundStage::load(const Checkpoint& checkpoint) {
  flow_.load(checkpoint, name_);
  const std::string seconds = name_ + ".seconds";
  seconds_ = checkpoint.has(seconds) ? checkpoint.number<double>(seconds) : 0;
}

}  // namespace rondo::service
