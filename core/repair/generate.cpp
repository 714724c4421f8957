#include "core/repair/generate.h"

#include <fmt/format.h>

#include <cmath>

#include "core/io/options.h"
#include "core/repair/fleet.h"
#include "core/run/random.h"

namespace rondo::repair {

std::string fleet_config(int assets, int crews, std::uint64_t seed) {
  expect_option_within<int>("assets", assets, 1, kMostAssets);
  std::string yaml = fmt::format("problem: repair\nhorizon: 100\nbudget: {}\ncrews: {}\nassets:\n",
                                 5 * assets, crews > 0 ? crews : (3 * assets + 9) / 10);
  Random random(seed);
  for (int asset = 1; asset <= assets; ++asset) {
    const double shape = std::lerp(1.4, 3.0, random.uniform());
    const double scale = std::lerp(3.0, 10.0, random.uniform());
    yaml +=
        fmt::format("  - {{id: robot{}, wear: {{weibull: {{shape: {:.2f}, scale: {:.2f}}}}}}}\n",
                    asset, shape, scale);
  }
  return yaml;
}

}  // namespace rondo::repair
