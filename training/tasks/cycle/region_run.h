#pragma once

#include <string>

#include "core/service/cycle/search/search.h"
#include "training/tasks/cycle/gradient_stage.h"

namespace rondo::service {

/// All the work on one region: gradient steps and slices of search in turn, each feeding the other.
class RegionRun {
 public:
  RegionRun(Region region, const ServiceSettings& settings, at::Device device, int number);
  RegionRun(const RegionRun&) = delete;
  RegionRun& operator=(const RegionRun&) = delete;
  ~RegionRun() = default;

  /// `by_clock` is for a run that ends at its time limit, and not on a count of steps.
  Json advance(StepContext& context, bool by_clock);
  [[nodiscard]] bool finished(bool by_clock) const;
  [[nodiscard]] double fraction_done() const;
  /// Forgets that the search had stalled.
  void extend() { patient_until_ = std::numeric_limits<double>::infinity(); }

  [[nodiscard]] const Region& region() const { return region_; }
  [[nodiscard]] const GradientStage& gradient() const { return gradient_; }
  [[nodiscard]] const Champion& best() const;
  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] std::int64_t units() const { return units_; }

  void save(Checkpoint& checkpoint) const;
  void load(const Checkpoint& checkpoint);
  /// The part of what is saved that other islands can use.
  void offer(Checkpoint& finds) const;
  void take(const Checkpoint& finds);

 private:
  [[nodiscard]] bool first_restarts_done() const;
  [[nodiscard]] bool search_settled() const;
  [[nodiscard]] double search_owed() const;
  [[nodiscard]] bool gradients_turn(const StepContext& context, bool by_clock) const;
  void renew_patience();
  Json take_gradient_step(StepContext& context, bool by_clock);
  Json search(const StepContext& context, bool by_clock);
  void try_exact(const StepContext& context, bool by_clock);

  Region region_;
  const ServiceSettings& settings_;
  std::string name_;
  CycleSearchData data_;
  GradientStage gradient_;
  CycleSearch search_;
  Champion champion_;
  double bound_;

  std::int64_t units_ = 0;
  bool tried_exact_ = false;
  double gradient_seconds_ = 0;  ///< Only in a run by the clock.
  double search_seconds_ = 0;
  /// With the gap closed, the search goes on until both of these have passed without a gain.
  double patient_until_ = 0;
  int patient_until_leg_ = 0;
};

}  // namespace rondo::service
