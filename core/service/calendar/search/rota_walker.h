#pragma once

#include <string>
#include <vector>

#include "core/run/allowance.h"
#include "core/run/checkpoint.h"
#include "core/run/fading.h"
#include "core/service/calendar/search/board.h"

namespace rondo {

/// One run of simulated annealing over rotas.
class RotaWalker {
 public:
  /// Draws its own temperatures and prices, so that walkers differ. They are lower for a walk that
  /// has few `seconds` for the size of its rota.
  RotaWalker(const Ground& ground, Rota start, double seconds, Random& random);
  RotaWalker(const Ground& ground, const Checkpoint& checkpoint, const std::string& name);

  /// Walks for a while, at the temperature for `progress`, which goes from 0 to 1.
  void walk(const Ground& ground, double progress, Allowance& allowance, Random& random);

  [[nodiscard]] const BestRota& best() const { return best_; }
  void save(Checkpoint& checkpoint, const std::string& name) const;

 private:
  [[nodiscard]] double energy(const Board& board, const Prices& prices) const;

  Rota current_;
  BestRota best_;
  Fading heat_;  ///< The temperature, as travel time.
  Fading work_price_;
  /// As travel time. These rise while the walk breaks their rule, and fall while it does not.
  double overload_price_ = 0;
  double missing_move_price_ = 0;
  /// For each site, what leaving it out costs if it is required. It rises while the site is out.
  std::vector<double> absence_prices_;
};

}  // namespace rondo
