#pragma once

#include <string>
#include <vector>

#include "core/rota/search/working_rota.h"
#include "core/run/checkpoint.h"
#include "core/run/geometric_schedule.h"
#include "core/run/work_budget.h"

namespace rondo::rota {

/// One run of simulated annealing over rotas.
class RotaAnnealer {
 public:
  /// Draws its own temperatures and prices, so that walkers differ. They are lower for a walk that
  /// has few `seconds` for the size of its rota.
  RotaAnnealer(const RotaSearchData& data, Rota start, double seconds, Random& random);
  RotaAnnealer(const RotaSearchData& data, const Checkpoint& checkpoint, const std::string& name);

  /// Walks for a while, at the temperature for `progress`, which goes from 0 to 1.
  void walk(const RotaSearchData& data, double progress, WorkBudget& budget, Random& random);

  [[nodiscard]] const BestRota& best() const { return best_; }
  void save(Checkpoint& checkpoint, const std::string& name) const;

 private:
  [[nodiscard]] double energy(const WorkingRota& working, const Prices& prices) const;

  Rota current_;
  BestRota best_;
  GeometricSchedule heat_;  ///< The temperature, as travel time.
  GeometricSchedule work_price_;
  /// As travel time. These rise while the walk breaks their rule, and fall while it does not.
  double overload_price_ = 0;
  double missing_move_price_ = 0;
  /// For each site, what leaving it out costs if it is required. It rises while the site is out.
  std::vector<double> absence_prices_;
};

}  // namespace rondo::rota
