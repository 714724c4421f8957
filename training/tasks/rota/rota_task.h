#pragma once

#include <optional>

#include "core/rota/read/match_rota.h"
#include "core/rota/search/search.h"
#include "training/tasks/rota/pattern_stage.h"
#include "training/tasks/rota/settings.h"

namespace rondo::rota {

/// Finds the best rota: the gradient proposes each site's days, and the search goes on from there.
class RotaTask : public Task {
 public:
  /// With an `earlier` rota, the search goes on from that instead.
  RotaTask(RotaProblem problem, std::vector<SiteFeasibility> feasibility,
           std::optional<EarlierRota> earlier, RotaSettings settings, at::Device device);

  /// The days in the cycle of a stored run.
  static int cycle_in(const Checkpoint& checkpoint, const RotaProblem& problem);

  void begin(const Cutoff& cutoff) override;
  void end_on_count() override;
  Json advance(StepContext& context) override;
  [[nodiscard]] bool finished() const override;
  [[nodiscard]] double fraction_done() const override;
  [[nodiscard]] std::string status() const override;
  void save(Checkpoint& checkpoint) const override;
  void load(const Checkpoint& checkpoint) override;
  void offer(Checkpoint& finds) const override { finds.put_lists("rota.best", best_.rota); }
  void take(const Checkpoint& finds) override;
  [[nodiscard]] double seconds_to_report(double time_limit) const override;
  [[nodiscard]] Json result(double seconds, Progress& progress) const override;

 private:
  [[nodiscard]] bool has_gradient_stage() const;
  PatternStage& stage();
  void migrate_from_format_1();
  Json propose(StepContext& context);
  Json search(const StepContext& context);

  RotaProblem problem_;
  std::optional<EarlierRota> earlier_;
  RotaSettings settings_;
  at::Device device_;
  RotaSearchData data_;
  std::optional<PatternStage> stage_;  ///< From its first step on.
  RotaSearch search_;
  BestRota best_;
  BestRota proposed_;
  bool begun_ = false;  ///< Whether a whole first rota has been built.
  bool proposing_;
  int steps_done_ = 0;
  int last_gain_in_leg_ = 0;
  double gradient_seconds_ = 0;  ///< Only in a run by the clock.
};

}  // namespace rondo::rota
