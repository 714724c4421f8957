#include "tools/export/patrol/drawing.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <map>

#include "core/run/random.h"
#include "core/search/geometric_schedule.h"
#include "tools/export/map_layout.h"
#include "tools/export/markup.h"

namespace rondo::patrol {
namespace {

using Spot = std::complex<double>;
using SiteNumbers = std::map<std::string, size_t>;

/// The time between any two sites along the strategy's passages, either way. A site that it never
/// comes to is as far from all as the farthest pair.
std::vector<std::vector<double>> times_between(const PatrolResult& result,
                                               const SiteNumbers& sites) {
  constexpr double kApart = std::numeric_limits<double>::infinity();
  std::vector times(sites.size(), std::vector(sites.size(), kApart));
  for (const Passage& passage : result.passages) {
    const size_t from = sites.at(passage.from);
    const size_t to = sites.at(passage.to);
    times[from][to] = times[to][from] =
        std::min(times[from][to], static_cast<double>(passage.time));
  }
  double farthest = 1;
  for (size_t via = 0; via < times.size(); ++via) {
    for (std::vector<double>& row : times) {
      for (size_t to = 0; to < row.size(); ++to)
        row[to] = std::min(row[to], row[via] + times[via][to]);
    }
  }
  for (const std::vector<double>& row : times) {
    for (const double time : row) farthest = time < kApart ? std::max(farthest, time) : farthest;
  }
  for (std::vector<double>& row : times) {
    for (double& time : row) time = std::min(time / farthest, 1.0);
  }
  return times;
}

/// Places the sites so that their distances are near their times, by stochastic gradient descent on
/// the stress (Zheng, Pawar and Goodman, 2018).
std::vector<service::Position> placed_by_time(const PatrolResult& result,
                                              const SiteNumbers& sites) {
  constexpr int kSweeps = 40;
  constexpr GeometricSchedule kStep{.first = 1, .last = 1e-5};
  const std::vector<std::vector<double>> times = times_between(result, sites);
  Random random(0);
  std::vector<Spot> spots;
  std::vector<std::pair<size_t, size_t>> pairs;
  for (size_t site = 0; site < sites.size(); ++site) {
    const double x = random.uniform();
    spots.emplace_back(x, random.uniform());
    for (size_t other = 0; other < site; ++other) pairs.emplace_back(site, other);
  }
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    const double step = kStep.at(static_cast<double>(sweep) / kSweeps);
    random.shuffle(pairs);
    for (const auto& [first, second] : pairs) {
      const double time = times[first][second];
      const Spot apart = spots[first] - spots[second];
      const double excess = 1 - time / std::max(std::abs(apart), 1e-9);
      const Spot shift = std::min(1.0, step / (time * time)) * excess / 2 * apart;
      spots[first] -= shift;
      spots[second] += shift;
    }
  }
  std::vector<service::Position> positions;
  positions.reserve(spots.size());
  for (const Spot spot : spots) positions.push_back({.x = spot.real(), .y = spot.imag()});
  return positions;
}

/// A move bends to its right, so that the two directions lie apart. One to the same site is a ring.
std::string passage_drawing(const Passage& passage, Spot from, Spot to, double busiest) {
  constexpr double kWidest = 5;
  constexpr double kBend = 0.1;
  constexpr double kRing = 11;
  const Spot bend = (from + to) / 2.0 + Spot(0, kBend) * (to - from);
  const std::string way = from == to ? fmt::format("a{0} {0} 0 1 1 .1 0", kRing)
                                     : fmt::format("Q{:.1f} {:.1f} {:.1f} {:.1f}", bend.real(),
                                                   bend.imag(), to.real(), to.imag());
  return fmt::format(
      "<path d='M{:.1f} {:.1f}{}' fill='none' stroke='{}' stroke-width='{:.2f}' "
      "opacity='.55'><title>{}</title></path>\n",
      from.real(), from.imag(), way, colour(0), std::max(0.3, kWidest * passage.share / busiest),
      html_text(fmt::format("{} to {}: {:.3g}% of all moves", passage.from, passage.to,
                            100 * passage.share)));
}

std::string site_drawing(const PatrolResult& result, const std::string& site, Spot spot,
                         bool labelled) {
  const auto target = std::ranges::find(result.targets, site, &TargetSummary::site);
  if (target == result.targets.end()) {
    return fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='3'><title>{}</title></circle>\n",
                       spot.real(), spot.imag(), html_text(site));
  }
  constexpr double kHueOfCertainty = 140;
  const double radius = 4 + 5 * std::sqrt(target->worth / result.greatest_worth);
  const std::string title =
      fmt::format("{}: {:.4g} of {:.6g} is protected", site, target->protection(), target->worth);
  std::string svg = fmt::format(
      "<circle cx='{:.1f}' cy='{:.1f}' r='{:.1f}' "
      "style='fill:hsl({:.0f},65%,42%){}'><title>{}</title></circle>\n",
      spot.real(), spot.imag(), radius, kHueOfCertainty * target->caught,
      site == result.weakest.target ? ";stroke:#000;stroke-width:2.5" : "", html_text(title));
  if (!labelled) return svg;
  return svg + fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}'>{} {:.0f}%</text>\n",
                           spot.real(), spot.imag() - radius - 2,
                           spot.real() > MapLayout::kWidth / 2 ? "end" : "start", html_text(site),
                           100 * target->caught);
}

}  // namespace

std::string strategy_drawing(const PatrolResult& result, const api::RunDescription& about) {
  constexpr size_t kMostLabelled = 40;
  SiteNumbers numbers;
  std::vector<service::Position> positions;
  for (const service::SiteDescription& site : about.sites) {
    numbers.emplace(site.site, positions.size());
    positions.push_back(site.position);
  }
  if (!numbers.contains(result.weakest.target)) throw std::out_of_range(result.weakest.target);
  MapLayout layout = map_layout(positions);
  const bool to_scale = layout.to_scale;
  if (!to_scale) layout = map_layout(placed_by_time(result, numbers));
  const auto spot_of = [&](const std::string& site) {
    const auto [x, y] = layout.points[numbers.at(site)];
    return Spot(x, y);
  };
  double busiest = 0;
  for (const Passage& passage : result.passages) busiest = std::max(busiest, passage.share);
  std::string svg = fmt::format("<svg class='map' viewBox='0 0 {} {}' role='img'>\n",
                                MapLayout::kWidth, MapLayout::kHeight);
  for (const Passage& passage : result.passages)
    svg += passage_drawing(passage, spot_of(passage.from), spot_of(passage.to), busiest);
  for (const service::SiteDescription& site : about.sites)
    svg +=
        site_drawing(result, site.site, spot_of(site.site), result.targets.size() <= kMostLabelled);
  return svg +
         fmt::format(
             "</svg>\n<p>{}A wider line is walked more often, and each bends to the guard's "
             "right. A target's colour, from red to green, is the chance that the best attack "
             "on it is caught. The weakest has a black rim.</p>\n",
             to_scale ? "" : "The sites have no positions, so they are placed by their times. ");
}

}  // namespace rondo::patrol
