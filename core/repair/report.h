#pragma once

#include <string>
#include <vector>

#include "core/repair/grouping.h"
#include "core/repair/result.h"
#include "core/repair/simulator.h"

namespace rondo::repair {

/// A policy to set beside the one that is reported.
struct Baseline {
  std::string name;
  RepairPolicy policy;
};

/// The result of a repair run: the policy and the baselines, in the same fresh trials. A baseline
/// that there is no time for is left out.
RepairResult repair_report(const Fleet& fleet, const Groups& groups, const RepairPolicy& policy,
                           const std::vector<Baseline>& baselines, Random luck,
                           const Cutoff& cutoff);

std::vector<std::string> asset_ids(const Fleet& fleet, const std::vector<int>& assets);

/// About how long `repair_report` takes on one core, if it is given the time.
double repair_report_seconds(const Fleet& fleet, int policies);

/// About how long it takes for the policy alone, in the fewest trials.
double shortest_repair_report_seconds(const Fleet& fleet);

}  // namespace rondo::repair
