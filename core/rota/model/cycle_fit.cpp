#include "core/rota/model/cycle_fit.h"

#include <cmath>
#include <map>

#include "core/rota/model/contract.h"
#include "core/run/parallel.h"

namespace rondo::rota {
namespace {

constexpr double kImpossible = Contract::kForbidden;
/// Gains are scaled to at most 1. Two that differ by less than this are alike.
constexpr double kGainGrain = 1e-9;

struct ContractUse {
  int sites = 0;
  double scale = 0;  ///< The sum of what their gains were divided by.
};

/// A run of visits, each after the one before.
struct VisitChain {
  double gain = kImpossible;
  int visits = 0;

  void improve(const VisitChain& other) {
    if (other.gain > gain + kGainGrain || (other.gain > gain - kGainGrain && other.visits < visits))
      *this = other;
  }
};

std::map<Contract, ContractUse> contracts_of(const RotaProblem& problem, int longest) {
  std::map<Contract, ContractUse> contracts;
  for (int site = 0; site < problem.size(); ++site) {
    // Only cycles that suit the counted terms are on offer.
    const VisitRules& rules = problem.rules[site];
    if (rules.is_depot || (rules.terms && rules.terms->counted)) continue;
    const Weekdays weekdays = weekdays_among(problem.eligibility.days_for(site));
    auto [contract, scale] = contract_of(problem, site, weekdays, longest);
    ContractUse& use = contracts[std::move(contract)];
    use = {use.sites + 1, use.scale + scale};
  }
  return contracts;
}

/// A cycle's best days are the best chain of its length from a visit to one on the same weekday.
std::vector<VisitChain> best_in_each(const Contract& contract, const std::vector<int>& cycles) {
  const Weekdays weekdays(contract.weekdays);
  const int longest = cycles.back();
  std::vector<VisitChain> best(cycles.size(), contract.required ? VisitChain() : VisitChain{0, 0});
  for (int first = 0; first < (weekdays.all() ? 1 : kDaysInWeek); ++first) {
    if (!weekdays[first]) continue;
    std::vector<VisitChain> chains(longest + 1);
    chains[0].gain = 0;
    for (int from = 0; from < longest; ++from) {
      const VisitChain chain = chains[from];
      if (!falls_on(weekdays, first + from) || chain.gain == kImpossible) continue;
      for (int to = from + 1; to <= longest; ++to)
        chains[to].improve({chain.gain + contract.gains[to - from], chain.visits + 1});
    }
    for (size_t at = 0; at < cycles.size(); ++at) best[at].improve(chains[cycles[at]]);
  }
  return best;
}

}  // namespace

std::vector<CycleFit> fit_cycles(const RotaProblem& problem, const std::vector<int>& cycles) {
  const std::map<Contract, ContractUse> by_contract = contracts_of(problem, cycles.back());
  const std::vector<std::pair<Contract, ContractUse>> contracts(by_contract.begin(),
                                                                by_contract.end());
  std::vector<std::vector<VisitChain>> chains(contracts.size());
  parallel_for(std::ssize(contracts),
               [&](std::int64_t at) { chains[at] = best_in_each(contracts[at].first, cycles); });

  std::vector<CycleFit> fits(cycles.size());
  double stake = 0;
  double needed = 0;
  for (const VisitRules& rules : problem.rules)
    needed += rules.terms && rules.terms->counted ? 1 / rules.terms->interval : 0;
  for (size_t contract = 0; contract < contracts.size(); ++contract) {
    const ContractUse& use = contracts[contract].second;
    const auto gain_rate = [&](size_t at) { return chains[contract][at].gain / cycles[at]; };
    const auto visit_rate = [&](size_t at) {
      return 1.0 * chains[contract][at].visits / cycles[at];
    };
    size_t ideal = 0;
    for (size_t at = 1; at < cycles.size(); ++at) {
      if (gain_rate(at) > gain_rate(ideal) + kGainGrain ||
          (gain_rate(at) > gain_rate(ideal) - kGainGrain && visit_rate(at) < visit_rate(ideal)))
        ideal = at;
    }
    if (visit_rate(ideal) == 0) continue;
    // A site that asks for no gap would do with ever fewer visits, which says nothing of the cycle.
    const bool asks = gain_rate(ideal) > 0 || contracts[contract].first.gains.back() == kImpossible;
    stake += use.scale * std::abs(gain_rate(ideal));
    needed += asks ? use.sites * visit_rate(ideal) : 0;
    for (size_t at = 0; at < cycles.size(); ++at) {
      if (gain_rate(at) == kImpossible) {
        fits[at].misfits += use.sites;
        continue;
      }
      fits[at].loss += use.scale * (gain_rate(ideal) - gain_rate(at));
      const double surplus = asks ? std::max(0.0, visit_rate(at) - visit_rate(ideal)) : 0;
      fits[at].surplus += use.sites * surplus;
      fits[at].worst_surplus = std::max(fits[at].worst_surplus, surplus / visit_rate(ideal));
    }
  }
  for (size_t at = 0; at < cycles.size(); ++at) {
    fits[at].days = cycles[at];
    if (stake > 0) fits[at].loss /= stake;
    if (needed > 0) fits[at].surplus /= needed;
  }
  return fits;
}

}  // namespace rondo::rota
