#include "core/service/model/generate.h"

#include <fmt/format.h>

#include <vector>

#include "core/graph/counting.h"
#include "core/io/errors.h"
#include "core/run/random.h"

namespace rondo::service {

std::string grid_config(int k, std::uint64_t seed) {
  constexpr int kSide = 12;
  constexpr int kCellTime = 10;
  constexpr int kDepot = 6 * kSide + 6;
  if (k < 1 || k > kLargestGrid) {
    throw InputError(fmt::format("k is {}; the grid has room for k from 1 to {}", k, kLargestGrid));
  }
  std::vector<int> cells = numbers_below(kSide * kSide);
  std::erase(cells, kDepot);
  Random(seed).shuffle(cells);

  std::string yaml = fmt::format(
      "# A grid after Klaška, Kučera, Musil and Řehák (IJCAI 2023): k = {}, seed {}.\n"
      "problem: service\nunit: minute\ntravel: {{metric: manhattan}}\nsites:\n",
      k, seed);
  const auto add = [&](const std::string& id, int cell, std::string_view payoff) {
    yaml += fmt::format("  - {{id: {}, x: {}, y: {}, payoff: {{{}}}}}\n", id,
                        cell / kSide * kCellTime, cell % kSide * kCellTime, payoff);
  };
  add("depot", kDepot, "points: [[480, 0]], slope_after: -100");
  for (int at = 0; at < k; ++at) {
    add(fmt::format("long{}", at), cells[at], "from: 6000, to: 7800, pays: 6000, late: 1");
  }
  for (int at = 0; at < 3 * k; ++at) {
    add(fmt::format("short{}", at), cells[k + at], "from: 20, to: 40, pays: 1");
  }
  return yaml;
}

}  // namespace rondo::service
