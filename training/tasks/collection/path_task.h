#pragma once

#include "core/collection/answer.h"
#include "core/collection/search/horizon_bound.h"
#include "core/collection/search/path_search.h"
#include "training/loop/task.h"
#include "training/settings/service.h"

namespace rondo::collection {

struct PathTaskParams {
  /// The exact solver is tried first, within this memory, where the edges times the horizon are no
  /// more than this.
  double exact_bytes = 2e7;
  double most_exact_edge_steps = 2e6;
  double exact_share = 0.1;  ///< By the clock, it gets at most this share of the time.
  /// By the clock, the bound may take this share of the whole time, and else these nominal seconds.
  double bound_share = 0.15;
  double counted_bound_seconds = 1;
  /// What writing down a visit of the path takes.
  double report_seconds_a_visit = 2e-6;
};

/// Finds the best path over a horizon, with no opponent. After a first path by beam search, it
/// tries the exact solver briefly, tightens its bound, and anneals.
class PathTask : public Task {
 public:
  /// Throws Infeasible if the problem has no whole path.
  PathTask(CollectionProblem problem, service::ServiceSettings settings);

  void begin(const Cutoff& cutoff) override;
  Json advance(StepContext& context) override;
  [[nodiscard]] bool finished() const override;
  [[nodiscard]] bool uses_device() const override { return false; }
  [[nodiscard]] double fraction_done() const override;
  [[nodiscard]] std::string status() const override;
  [[nodiscard]] std::optional<double> best_value() const override;
  void save(Checkpoint& checkpoint) const override;
  void load(const Checkpoint& checkpoint) override;
  void offer(Checkpoint& finds) const override;
  void take(const Checkpoint& finds) override;
  [[nodiscard]] double seconds_to_report(double time_limit) const override;
  [[nodiscard]] Result result(double seconds, Progress& progress) const override;

 private:
  struct State {
    bool tried_exact = false;
    bool extended = false;
    /// They are real by the clock, and else nominal.
    double bound_seconds = 0, search_seconds = 0;

    template <typename Archive>
    void lay_out(Archive& archive) {
      archive.template array<double>(".state", tried_exact, extended, bound_seconds,
                                     search_seconds);
    }
  };

  [[nodiscard]] const CollectionProblem& problem() const { return data_.problem(); }
  [[nodiscard]] CollectionAnswer bounds() const {
    return {.lower = best_.score.total, .upper = upper_};
  }
  [[nodiscard]] bool wants_exact() const;
  [[nodiscard]] bool wants_bound(double seconds_left) const;
  void try_exact(double seconds_left);
  void tighten_bound();
  /// Returns whether the slice has news for the metrics log.
  bool search(const StepContext& context);

  PathTaskParams params_;
  service::ServiceSettings settings_;
  PathSearchData data_;
  HorizonBound bound_;
  PathSearch search_;
  BestPath best_;
  double upper_;  ///< The lowest bound from any source.
  State state_;
};

}  // namespace rondo::collection
