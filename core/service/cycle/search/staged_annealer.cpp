#include "core/service/cycle/search/staged_annealer.h"

#include <utility>

namespace rondo::service {

StagedAnnealer::StagedAnnealer(const CycleSearchData& data, double lap_share,
                               std::optional<LapAnnealer> laps, CycleAnnealer exact)
    : data_(data), lap_share_(lap_share), laps_(std::move(laps)), exact_(std::move(exact)) {}

StagedAnnealer::StagedAnnealer(const CycleSearchData& data, const StagedAnnealerParams& params,
                               const Checkpoint& checkpoint, const std::string& name)
    : data_(data), lap_share_(params.lap_share), exact_(data, params.exact, checkpoint, name) {
  if (LapAnnealer::is_in(checkpoint, name + ".laps"))
    laps_.emplace(data, params.laps, checkpoint, name + ".laps");
}

void StagedAnnealer::save(Checkpoint& checkpoint, const std::string& name) const {
  if (laps_) laps_->save(checkpoint, name + ".laps");
  exact_.save(checkpoint, name);
}

void StagedAnnealer::anneal(const Advice& advice, double progress, WorkBudget& budget,
                            Random& random) {
  if (!laps_) {
    exact_.anneal(advice, progress, budget, random);
  } else if (progress < lap_share_) {
    laps_->anneal(progress / lap_share_, budget, random);
    exact_.offer_start(schedule_of(data_.paths, laps_->best().solution));
  } else {
    exact_.anneal(advice, (progress - lap_share_) / (1 - lap_share_), budget, random);
  }
}

}  // namespace rondo::service
