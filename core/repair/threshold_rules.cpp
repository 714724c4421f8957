#include "core/repair/threshold_rules.h"

#include "core/repair/rules.h"

namespace rondo::repair {
namespace {

constexpr const char* kWorstFirstTuner = "repair.threshold";
constexpr const char* kOpportunisticTuner = "repair.opportunistic";
constexpr const char* kNoSparesTuner = "repair.without_spares";

}  // namespace

ThresholdRules::ThresholdRules(const Fleet& fleet) : fleet_(fleet) {
  if (needed_assets(fleet).size() < fleet.assets.size()) without_spares_ = opportunistic_tuner();
}

bool ThresholdRules::tune_worst_first(const Merit& merit) {
  if (worst_first_.done()) return false;
  worst_first_.report(merit(worst_first(fleet_, worst_first_.next().front())));
  return true;
}

bool ThresholdRules::tune_opportunistic(const Merit& merit) {
  const auto tune = [&](Tuner& tuner, Spares spares) {
    if (tuner.done()) return false;
    tuner.report(merit(opportunistic(fleet_, tuner.next(), spares)));
    return true;
  };
  if (fleet_.is_plain()) return false;
  const bool tried = tune(opportunistic_, Spares::kKept);
  return (without_spares_ && tune(*without_spares_, Spares::kGivenUp)) || tried;
}

Spares ThresholdRules::best_use_of_spares() const {
  return without_spares_ && without_spares_->merit() > opportunistic_.merit() ? Spares::kGivenUp
                                                                              : Spares::kKept;
}

std::vector<Baseline> ThresholdRules::opportunistic_baselines() const {
  std::vector<Baseline> baselines{{"opportunistic", opportunistic(fleet_, opportunistic_.best())}};
  if (without_spares_) {
    baselines.push_back(
        {"without_spares", opportunistic(fleet_, without_spares_->best(), Spares::kGivenUp)});
  }
  return baselines;
}

void ThresholdRules::save(Checkpoint& checkpoint) const {
  worst_first_.save(checkpoint, kWorstFirstTuner);
  if (!fleet_.is_plain()) opportunistic_.save(checkpoint, kOpportunisticTuner);
  if (without_spares_) without_spares_->save(checkpoint, kNoSparesTuner);
}

void ThresholdRules::load(const Checkpoint& checkpoint) {
  worst_first_.load(checkpoint, kWorstFirstTuner);
  if (!fleet_.is_plain()) opportunistic_.load(checkpoint, kOpportunisticTuner);
  // A run that began without this rule goes on without it.
  if (checkpoint.names_after(kNoSparesTuner).empty()) without_spares_.reset();
  if (without_spares_) without_spares_->load(checkpoint, kNoSparesTuner);
}

}  // namespace rondo::repair
