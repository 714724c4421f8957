#pragma once

#include "core/rota/dates/agenda.h"
#include "core/rota/dates/plan_annealer.h"
#include "core/run/stopping.h"

namespace rondo::rota {

struct PlanSearchParams {
  /// The first epoch takes these nominal seconds for each site that is not settled, and each later
  /// one twice as long as the one before.
  double seconds_for_a_site = 0.002;
  double shortest_epoch = 0.005;
  double longest_first_epoch = 0.5;
  /// The search ends after so many epochs in a row that do not gain half a change. It waits longer
  /// if it has a time limit, and otherwise also ends after these nominal seconds.
  int patience = 2;
  int patience_with_a_limit = 4;
  double most_seconds = 2;
  int annealers = 2;
  PlanAnnealerParams annealer;
};

struct FoundPlan {
  Rota rota;
  StopReason stopped = StopReason::kFinished;
};

/// Finds the rota for a dated problem that the agenda prices lowest, and of those the one with the
/// least travel. It starts from the `booked` tours, which may break rules. Its work is counted, so
/// the result depends on `random` alone unless the deadline cuts it short.
FoundPlan search_plan(const RotaSearchData& data, const Agenda& agenda, const WrittenRota& booked,
                      const Deadline& deadline, Random random, const PlanSearchParams& params = {});

}  // namespace rondo::rota
