#pragma once

#include <vector>

#include "core/contractors/network.h"

namespace rondo::contractors {

/// What the authority can expect of a plan.
struct Forecast {
  std::vector<std::vector<double>> works_on;  ///< The chance of work, by period and activity.
  std::vector<std::vector<double>> payments;  ///< By period and contractor.
  std::vector<double> profits;                ///< The profits before payments.
};

inline Forecast empty_forecast(const RoadNetwork& network) {
  return {std::vector(network.horizon, std::vector<double>(network.activities.size())),
          std::vector(network.horizon, std::vector<double>(network.size())),
          std::vector<double>(network.size())};
}

struct Decision {
  std::vector<int> activities;  ///< What each contractor works on.
  std::vector<double> payments;
  bool guaranteed = true;
};

}  // namespace rondo::contractors
