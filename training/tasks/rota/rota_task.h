#pragma once

#include <optional>

#include "core/rota/read/match_rota.h"
#include "core/rota/search/search.h"
#include "core/search/patience.h"
#include "training/settings/rota.h"
#include "training/tasks/rota/pattern_stage.h"
#include "training/tasks/step_metrics.h"

namespace rondo::rota {

struct RotaTaskParams {
  /// By the clock, the gradient gets this share of the time, and the search gets the rest.
  double gradient_share = 0.05;
  /// A gradient step that takes more than this share of the time left is abandoned for the search.
  double longest_step_share = 0.15;
  /// The last epoch is planned to end within this share of the time left.
  double search_share = 0.99;
  /// The flow bound may take this share of the time left, and never more than so many seconds. A
  /// counted run gives it these nominal seconds for each visit.
  double bound_share = 0.06;
  double most_bound_seconds = 20;
  double bound_seconds_per_visit = 1e-3;
  /// This applies once a run by the clock has met its bound.
  PatienceParams patience{.epochs = 3};
  /// The result is expected to take these seconds for each visit.
  double report_seconds_per_visit = 3e-5;
  /// Where many sites may be late, their reasons get this much more, up to a share of the time
  /// limit.
  double reason_seconds_per_visit = 2e-4;
  double reasons_share = 0.03;
};

/// Finds the best rota: the gradient proposes each site's days, and the search goes on from there.
class RotaTask : public Task {
 public:
  /// With an `earlier` rota, the search goes on from that instead.
  RotaTask(RotaProblem problem, std::vector<SiteFeasibility> feasibility,
           std::optional<EarlierRota> earlier, RotaSettings settings, at::Device device);

  void begin(const Cutoff& cutoff) override;
  void end_on_count() override;
  Json advance(StepContext& context) override;
  [[nodiscard]] bool finished() const override;
  void rehearse(StepContext& context) override { stage().step(context.optimiser, 0); }
  [[nodiscard]] bool uses_device() const override { return has_gradient_stage(); }
  [[nodiscard]] double fraction_done() const override;
  [[nodiscard]] std::string status() const override;
  [[nodiscard]] std::optional<double> best_value() const override;
  void save(Checkpoint& checkpoint) const override;
  void load(const Checkpoint& checkpoint) override;
  [[nodiscard]] Learned learned() const override;
  void offer(Checkpoint& finds) const override;
  void take(const Checkpoint& finds) override;
  [[nodiscard]] double seconds_to_report(double time_limit) const override;
  [[nodiscard]] Result result(double seconds, Progress& progress) const override;

 private:
  struct State {
    bool begun = false;      ///< Whether a whole first rota has been built.
    bool proposing = false;  ///< Whether the gradient still has its turn.
    int steps_done = 0;
    double gradient_seconds = 0;  ///< These are counted only in a run by the clock.
  };
  /// The state, with what else a checkpoint keeps in the same arrays.
  struct StoredState;

  [[nodiscard]] bool has_gradient_stage() const;
  PatternStage& stage();
  void migrate_from_format_1();
  PatternStep propose(StepContext& context);
  /// Where travel has a price, the flow bound comes before the search. Elsewhere it waits for one
  /// epoch, which may well meet the plain bound.
  [[nodiscard]] bool wants_flow_bound() const;
  void prove_flow_bound(const StepContext& context);
  [[nodiscard]] double bound() const {
    return std::min(data_.bound.value, flow_bound_.value_or(data_.bound.value));
  }
  /// Returns nothing for a slice that neither gained nor ended an epoch.
  std::optional<SearchStep> search(const StepContext& context);
  [[nodiscard]] StepMetrics metrics_of(StepMetrics::Step step) const;

  RotaProblem problem_;
  std::optional<EarlierRota> earlier_;
  RotaSettings settings_;
  RotaTaskParams params_;
  at::Device device_;
  RotaSearchData data_;
  std::optional<PatternStage> stage_;  ///< It is built for its first step.
  RotaSearch search_;
  RotaIncumbent best_;
  RotaIncumbent proposed_;            ///< What the gradient found, before any search.
  std::optional<double> flow_bound_;  ///< It is there once it has had its turn.
  State state_;
  Patience patience_;
};

}  // namespace rondo::rota
