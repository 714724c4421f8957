#pragma once

#include <optional>
#include <string>

#include "core/service/cycle/search/annealer.h"
#include "core/service/cycle/search/lap_annealer.h"

namespace rondo::service {

struct StagedAnnealerParams {
  double lap_share = 0.35;  ///< The share of the annealing that goes to the laps, if there are any.
  LapAnnealerParams laps;
  CycleAnnealerParams exact;
};

/// What one walker does in an epoch. It may first anneal laps, whose gaps are taken to be even.
/// Then it anneals a schedule, whose gaps are priced exactly.
class StagedAnnealer {
 public:
  /// The second stage goes on from the best laps, or from its own start if that is better.
  StagedAnnealer(const CycleSearchData& data, double lap_share, std::optional<LapAnnealer> laps,
                 CycleAnnealer exact);
  StagedAnnealer(const CycleSearchData& data, const StagedAnnealerParams& params,
                 const Checkpoint& checkpoint, const std::string& name);

  void anneal(const Advice& advice, double progress, WorkBudget& budget, Random& random);

  [[nodiscard]] const CycleIncumbent& best() const { return exact_.best(); }
  [[nodiscard]] const std::optional<LapAnnealer>& laps() const { return laps_; }
  void save(Checkpoint& checkpoint, const std::string& name) const;

 private:
  const CycleSearchData& data_;
  double lap_share_;
  std::optional<LapAnnealer> laps_;
  CycleAnnealer exact_;
};

}  // namespace rondo::service
