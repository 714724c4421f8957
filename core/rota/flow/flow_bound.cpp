#include "core/rota/flow/flow_bound.h"

#include "core/graph/least.h"

namespace rondo::rota {
namespace {

using Edge = CycleProgramme::Edge;

CycleProgramme first_programme(const CycleNetwork& network, const CycleFlowParams& params) {
  const int base = network.base();
  std::vector<std::pair<int, int>> pairs;
  CycleProgramme programme{.prices = std::vector<double>(base)};
  for (int node = 0; node < base; ++node) {
    programme.days.push_back(network.customers[node].fewest_days());
    pairs.emplace_back(node, base);
    for (const int other : least_by(base, params.first_neighbours + 1,
                                    [&](int at) { return network.link(node, at).time; })) {
      if (other != node) pairs.emplace_back(std::minmax(node, other));
    }
  }
  std::ranges::sort(pairs);
  pairs.erase(std::ranges::unique(pairs).begin(), pairs.end());
  for (const auto& [from, to] : pairs)
    programme.edges.push_back({from, to, network.link(from, to)});
  return programme;
}

/// Works out what the programme's prices prove, with every link of the network priced. A link that
/// earns more than it costs could be used on each visit day of its ends, so one of them is
/// credited.
class Proof {
 public:
  Proof(const CycleNetwork& network, const CycleProgramme& programme)
      : network_(network),
        programme_(programme),
        earns_(programme.prices),
        charges_(network.base()),
        credits_(network.base()),
        greatest_credits_(network.base()),
        cuts_of_(network.base()),
        total_(network.neglect + programme.time_price * network.working_time) {
    for (int node = 0; node < network.base(); ++node) {
      const CycleNetwork::Customer& customer = network.customers[node];
      charges_[node] =
          2 * customer.times * programme.prices[node] + programme.time_price * customer.service;
    }
    earns_.push_back(0);
    for (const CycleProgramme::Cut& cut : programme.cuts) {
      if (cut.price == 0) continue;
      total_ -= cut.price * cut.crossings;
      for (const int member : cut.members) {
        earns_[member] += cut.price;
        charges_[member] += cut.price * cut.weight_of(member, network);
        cuts_of_[member].push_back(&cut);
      }
    }
  }

  /// Prices the links from this customer to all higher nodes, and gives what each gains.
  const std::vector<double>& price_links(int from) {
    gains_.assign(network_.base() + 1, 0);
    for (const CycleProgramme::Cut* cut : cuts_of_[from]) {
      const auto later = std::ranges::upper_bound(cut->members, from);
      for (auto member = later; member != cut->members.end(); ++member)
        gains_[*member] -= 2 * cut->price;
      pairs += static_cast<double>(cut->members.end() - later) / kMembersForAPair;
    }
    for (int to = from + 1; to <= network_.base(); ++to) {
      const CycleNetwork::Link link = network_.link(from, to);
      const double gain = gains_[to] +=
          earns_[from] + earns_[to] - link.cost - programme_.time_price * link.time;
      if (gain <= 0) continue;
      const bool at_from = to == network_.base() || programme_.days[from] <= programme_.days[to];
      const auto [node, other] = at_from ? std::pair(from, to) : std::pair(to, from);
      credits_[node] += gain * network_.most_uses(node, other);
      greatest_credits_[node] = std::max(greatest_credits_[node], gain);
    }
    pairs += network_.base() - from;
    return gains_;
  }

  /// The most that a cycle can earn. Every customer's links must have been priced.
  [[nodiscard]] double total() const {
    double total = total_;
    for (int node = 0; node < network_.base(); ++node) {
      const CycleNetwork::Customer& customer = network_.customers[node];
      const double charge =
          charges_[node] - std::min(credits_[node], 2 * customer.times * greatest_credits_[node]);
      double best = -std::numeric_limits<double>::infinity();
      for (const auto& [days, earns] : customer.curve) best = std::max(best, earns - charge * days);
      total += best;
    }
    return total;
  }

  double pairs = 0;  ///< It measures the work done.

 private:
  static constexpr double kMembersForAPair = 4;

  const CycleNetwork& network_;
  const CycleProgramme& programme_;
  std::vector<double>
      earns_;  ///< What a move earns at each node, if it leaves all the node's cuts.
  std::vector<double> charges_;  ///< What each visit day pays.
  std::vector<double> credits_, greatest_credits_, gains_;
  std::vector<std::vector<const CycleProgramme::Cut*>> cuts_of_;
  double total_;
};

/// Proves a bound for one cycle. The links that gain most come into the programme, and idle ones
/// go.
double prove_and_renew_links(const CycleNetwork& network, const CycleFlowParams& params,
                             WorkBudget& budget, CycleProgramme& programme) {
  Proof proof(network, programme);
  std::vector<Edge> edges;
  std::ranges::sort(programme.edges, {},
                    [](const Edge& edge) { return std::pair(edge.from, edge.to); });
  auto old = programme.edges.begin();
  for (int from = 0; from < network.base(); ++from) {
    check_cutoff();
    std::vector<double> gains = proof.price_links(from);
    for (; old != programme.edges.end() && old->from == from; ++old) {
      // The links to the base keep the programme feasible.
      if (old->idle < params.idle_rounds || gains[old->to] > 0 || old->to == network.base())
        edges.push_back(*old);
      gains[old->to] = 0;
    }
    for (const int to :
         least_by(network.base(), params.new_links, [&](int at) { return -gains[at]; })) {
      if (gains[to] > 0) edges.push_back({from, to, network.link(from, to)});
    }
  }
  budget.spend(params.pair_nanoseconds * proof.pairs);
  programme.edges = std::move(edges);
  return proof.total();
}

}  // namespace

double flow_bound(const RotaSearchData& data, WorkBudget budget, const CycleFlowParams& params) {
  double best = std::numeric_limits<double>::infinity();
  if (data.customers.empty() || data.problem.size() > params.most_customers) return best;
  const CycleNetwork network(data);
  CycleProgramme programme = first_programme(network, params);
  Random random(0);
  for (int stale = 0; stale < params.patience && !budget.used_up(); ++stale) {
    const double time_price = std::max(programme.time_price, data.bound.time_price);
    const double short_move_cost =
        data.short_move * (data.travel_price + time_price > 0 ? data.travel_price + time_price
                                                              : data.natural_work_price());
    budget.spend(
        step_towards_optimum(network, params, params.price_pace * short_move_cost, programme));
    const double bound = prove_and_renew_links(network, params, budget, programme);
    if (bound < best - params.least_gain * short_move_cost * data.visits) stale = -1;
    best = std::min(best, bound);
    std::erase_if(programme.cuts,
                  [&](const CycleProgramme::Cut& cut) { return cut.idle >= params.idle_rounds; });
    budget.spend(add_violated_cuts(network, params, random, programme));
  }
  return best / static_cast<double>(data.problem.period());
}

}  // namespace rondo::rota
