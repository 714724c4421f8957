#include "core/service/model/warnings.h"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <numbers>

#include "core/io/text/unicode.h"
#include "core/io/text/words.h"
#include "core/run/statistics.h"
#include "core/service/bound/bound.h"

namespace rondo::service {
namespace {

void warn_of_positions(const ServiceProblem& problem, bool on_earth,
                       std::vector<std::string>& warnings) {
  constexpr double kKilometresInDegree = 111.2;
  constexpr double kStray = 25;
  std::vector<const Site*> sites;
  std::vector<double> firsts;
  std::vector<double> seconds;
  for (const Site& site : problem.sites) {
    const auto [first, second] =
        on_earth ? std::pair(site.lat, site.lon) : std::pair(site.x, site.y);
    if (!first || !second) continue;
    sites.push_back(&site);
    firsts.push_back(*first);
    seconds.push_back(*second);
  }
  if (sites.empty()) return;
  const std::pair middle(median_of(firsts), median_of(seconds));
  if (on_earth && (middle.first < -58 || middle.first > 72) && std::abs(middle.second) < 72)
    warnings.push_back(fmt::format(
        "the sites lie at latitude {:.0f}, in the polar ice; you may need to swap lat and lon",
        middle.first));
  const auto from_middle = [&](double first, double second) {
    if (!on_earth) return std::hypot(first - middle.first, second - middle.second);
    const double east = std::remainder(second - middle.second, 360) *
                        std::cos(middle.first * std::numbers::pi / 180);
    return kKilometresInDegree * std::hypot(first - middle.first, east);
  };
  std::vector<double> distances(sites.size());
  std::ranges::transform(firsts, seconds, distances.begin(), from_middle);
  const double usual = median_of(distances);
  const double far = kStray * std::max(usual, on_earth ? 1 : 1e-9);
  // The first site that draws each piece of advice has a warning, which names the others.
  std::map<std::string, std::pair<size_t, std::vector<std::string>>> strays;
  for (size_t at = 0; at < sites.size() && sites.size() > 2; ++at) {
    if (distances[at] <= far || (!on_earth && usual == 0)) continue;
    const char* names = on_earth ? "lat and lon" : "x and y";
    std::string advice = fmt::format("check its {}", names);
    if (from_middle(seconds[at], firsts[at]) <= far)
      advice = fmt::format("it would be among them if you swap its {}", names);
    if (on_earth && firsts[at] == 0 && seconds[at] == 0)
      advice = "0, 0 often stands for an address that was not found";
    const auto [stray, is_first] = strays.try_emplace(advice, at, std::vector<std::string>());
    if (!is_first) stray->second.second.push_back(sites[at]->id);
  }
  for (const auto& [advice, stray] : strays) {
    const auto& [at, others] = stray;
    warnings.push_back(fmt::format("\"{}\" is {:.0f}{} from the middle of the other sites; {}{}",
                                   sites[at]->id, distances[at], on_earth ? " km" : "", advice,
                                   others.empty() ? "" : " (likewise " + some_names(others) + ')'));
  }
}

bool asks_for_visits(const Site& site) {
  return site.required || site.payoff.horizon() > 1 || site.payoff(1) != 0 ||
         site.payoff.final_slope() != 0;
}

void warn_of_unpaid_sites(const ServiceProblem& problem, const std::vector<int>& depots,
                          std::vector<std::string>& warnings) {
  if (std::ranges::none_of(problem.sites, asks_for_visits)) {
    warnings.emplace_back("no site pays anything; say how often each is due, as in every: 14d");
    return;
  }
  std::vector<std::string> unpaid;
  for (int site = 0; site < problem.size(); ++site) {
    if (!asks_for_visits(problem.sites[site]) && std::ranges::count(depots, site) == 0)
      unpaid.push_back(problem.sites[site].id);
  }
  if (unpaid.empty()) return;
  // Where moves are missing, such a site is a junction on the way to others.
  for (int site = 0; site < problem.size(); ++site) {
    if (problem.missing_moves(site) > 0) return;
  }
  warnings.push_back(
      fmt::format("no payoff is given for {}, so no visit will be made for {} sake; say how often "
                  "{} due, as in "
                  "every: 14d, or set required: true",
                  some_names(unpaid), unpaid.size() == 1 ? "its own" : "their own",
                  unpaid.size() == 1 ? "it is" : "each is"));
}

}  // namespace

std::vector<std::string> warnings_about(const ServiceProblem& problem,
                                        const std::vector<int>& depots) {
  std::vector<std::string> warnings;
  warn_of_unpaid_sites(problem, depots, warnings);
  for (const Site& site : problem.sites) {
    if (const std::string id = lower_case(site.id);
        id == "total" || id == "totals" || id == "grand total" || id == "sum")
      warnings.push_back(fmt::format(
          "\"{}\" is planned as a site; if that row holds the table's sums, remove it", site.id));
  }
  warn_of_positions(
      problem,
      std::ranges::any_of(problem.sites, [](const Site& site) { return site.lat.has_value(); }),
      warnings);
  return warnings;
}

double time_needed(const ServiceProblem& problem) {
  const std::vector<VisitNeed> needs = visit_needs(problem, 0.5);
  double share = 0;
  for (int site = 0; site < problem.size(); ++site) {
    std::optional<Time> gap = problem.sites[site].payoff.latest;
    if (const std::optional<Time> limit = problem.sites[site].max_gap)
      gap = std::min(*limit, gap.value_or(*limit));
    if (gap) share += needs[site].time / static_cast<double>(std::max<Time>(1, *gap));
  }
  return share;
}

std::string overwork_text(double share, const std::string& of) {
  return fmt::format(
      "there is more work than can be done: visiting every site on time takes at least {:.0f}% {}, "
      "so some will be late or left out",
      100 * share, of);
}

}  // namespace rondo::service
