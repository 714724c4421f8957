#include <cmath>

#include "core/rota/flow/programme.h"
#include "core/run/cutoff.h"

namespace rondo::rota {
namespace {

/// The programme as sparse rows that each ask for at least, or just, their `demand`. The columns
/// are the edges and then the customers. The rows are the customers, the time, and then the cuts.
struct Rows {
  struct Entry {
    int column = 0;
    float weight = 0;
  };

  std::vector<Entry> entries;
  std::vector<size_t> ends{0};
  std::vector<double> demands;

  void add(size_t column, double weight) {
    if (weight != 0) entries.push_back({static_cast<int>(column), static_cast<float>(weight)});
  }
  void end_row(double demand) {
    ends.push_back(entries.size());
    demands.push_back(demand);
  }
  [[nodiscard]] std::span<const Entry> row(size_t at) const {
    return {entries.data() + ends[at], entries.data() + ends[at + 1]};
  }
};

/// The row of time counts in this unit, which makes its weights about as large as the others.
double unit_of_time(const CycleProgramme& programme) {
  double time = 1;
  for (const CycleProgramme::Edge& edge : programme.edges) time += edge.link.time;
  return time / static_cast<double>(programme.edges.size());
}

Rows rows_of(const CycleNetwork& network, const CycleProgramme& programme, double time_unit) {
  const size_t edges = programme.edges.size();
  std::vector<std::vector<int>> meeting(network.base() + 1);
  for (int at = 0; at < std::ssize(programme.edges); ++at) {
    meeting[programme.edges[at].from].push_back(at);
    meeting[programme.edges[at].to].push_back(at);
  }
  Rows rows;
  for (int node = 0; node < network.base(); ++node) {
    for (const int edge : meeting[node]) rows.add(edge, 1);
    rows.add(edges + node, -2 * network.customers[node].times);
    rows.end_row(0);
  }
  for (size_t at = 0; at < edges; ++at) rows.add(at, -programme.edges[at].link.time / time_unit);
  for (int node = 0; node < network.base(); ++node)
    rows.add(edges + node, -network.customers[node].service / time_unit);
  rows.end_row(-network.working_time / time_unit);

  std::vector<char> inside(network.base() + 1);
  for (const CycleProgramme::Cut& cut : programme.cuts) {
    for (const int member : cut.members) inside[member] = 1;
    for (const int member : cut.members) {
      for (const int edge : meeting[member]) {
        if (inside[programme.edges[edge].from] != inside[programme.edges[edge].to])
          rows.add(edge, 1);
      }
      rows.add(edges + member, -cut.weight_of(member, network));
    }
    for (const int member : cut.members) inside[member] = 0;
    rows.end_row(cut.crossings);
  }
  return rows;
}

/// Gives the days that earn most, less a pull towards `wanted` that is weaker the longer the step
/// is.
double best_days_near(const std::vector<CycleNetwork::Point>& curve, double wanted, double step) {
  for (size_t at = 1; at < curve.size(); ++at) {
    const double slope =
        (curve[at].earns - curve[at - 1].earns) / (curve[at].days - curve[at - 1].days);
    if (const double days = wanted + step * slope; days < curve[at].days)
      return std::max(days, curve[at - 1].days);
  }
  return curve.back().days;
}

/// It works on copies of the flows and the prices, in the order of the columns and the rows.
class PrimalDual {
 public:
  PrimalDual(const CycleNetwork& network, const CycleProgramme& programme, double pace)
      : network_(network),
        time_unit_(unit_of_time(programme)),
        rows_(rows_of(network, programme, time_unit_)) {
    for (const CycleProgramme::Edge& edge : programme.edges) {
      flows_.push_back(edge.flow);
      costs_.push_back(edge.link.cost);
      const double most_days =
          std::min(network.customers[edge.from].most_days(),
                   network.customers[edge.to == network.base() ? edge.from : edge.to].most_days());
      limits_.push_back(most_days * std::max(network.most_uses(edge.from, edge.to),
                                             edge.to == network.base()
                                                 ? 0
                                                 : network.most_uses(edge.to, edge.from)));
    }
    flows_.insert(flows_.end(), programme.days.begin(), programme.days.end());
    prices_ = programme.prices;
    prices_.push_back(programme.time_price * time_unit_);
    for (const CycleProgramme::Cut& cut : programme.cuts) prices_.push_back(cut.price);

    flow_steps_.resize(flows_.size());
    for (size_t row = 0; row < prices_.size(); ++row) {
      double sum = 0;
      for (const auto& [column, weight] : rows_.row(row)) {
        flow_steps_[column] += std::abs(weight);
        sum += can_move(column) ? std::abs(weight) : 0;
      }
      price_steps_.push_back(pace / std::max(1.0, sum));
    }
    for (double& step : flow_steps_) step = 1 / (pace * step);
    ahead_ = earned_ = flows_;
  }

  [[nodiscard]] size_t entries() const { return rows_.entries.size(); }

  /// The result is the mean of the later half of the steps, which swings less than the last.
  void run(int steps) {
    std::vector<double> mean_flows(flows_.size());
    std::vector<double> mean_prices(prices_.size());
    const int averaged = steps / 2;
    for (int step = 0; step < steps; ++step) {
      check_cutoff();
      move_prices();
      move_flows();
      if (step < steps - averaged) continue;
      for (size_t at = 0; at < flows_.size(); ++at) mean_flows[at] += flows_[at] / averaged;
      for (size_t at = 0; at < prices_.size(); ++at) mean_prices[at] += prices_[at] / averaged;
    }
    flows_ = std::move(mean_flows);
    prices_ = std::move(mean_prices);
  }

  void store(CycleProgramme& programme) const {
    auto flow = flows_.begin();
    for (CycleProgramme::Edge& edge : programme.edges) {
      edge.flow = *flow++;
      edge.idle = edge.flow > 0 ? 0 : edge.idle + 1;
    }
    programme.days.assign(flow, flows_.end());
    auto price = prices_.begin() + network_.base();
    programme.prices.assign(prices_.begin(), price);
    programme.time_price = *price++ / time_unit_;
    for (CycleProgramme::Cut& cut : programme.cuts) {
      cut.price = *price++;
      cut.idle = cut.price > 0 ? 0 : cut.idle + 1;
    }
  }

 private:
  [[nodiscard]] bool can_move(size_t column) const {
    return column < costs_.size() || network_.customers[column - costs_.size()].curve.size() > 1;
  }

  void move_prices() {
    std::ranges::fill(earned_, 0);
    for (size_t row = 0; row < prices_.size(); ++row) {
      double shortfall = rows_.demands[row];
      for (const auto& [column, weight] : rows_.row(row)) shortfall -= weight * ahead_[column];
      double price = prices_[row] + price_steps_[row] * shortfall;
      if (row >= network_.customers.size()) price = std::max(0.0, price);
      prices_[row] = price;
      if (price == 0) continue;
      for (const auto& [column, weight] : rows_.row(row)) earned_[column] += weight * price;
    }
  }

  void move_flows() {
    for (size_t at = 0; at < flows_.size(); ++at) {
      const double step = flow_steps_[at];
      const double flow =
          at < costs_.size()
              ? std::clamp(flows_[at] + step * (earned_[at] - costs_[at]), 0.0, limits_[at])
              : best_days_near(network_.customers[at - costs_.size()].curve,
                               flows_[at] + step * earned_[at], step);
      ahead_[at] = 2 * flow - flows_[at];
      flows_[at] = flow;
    }
  }

  const CycleNetwork& network_;
  double time_unit_;
  Rows rows_;
  std::vector<double> costs_, limits_;  ///< Only the edges have these.
  std::vector<double> flows_, flow_steps_, prices_, price_steps_;
  std::vector<double> ahead_;   ///< The flows, carried on by their last step.
  std::vector<double> earned_;  ///< What the prices pay for a unit of each column.
};

}  // namespace

double step_towards_optimum(const CycleNetwork& network, const CycleFlowParams& params, double pace,
                            CycleProgramme& programme) {
  PrimalDual method(network, programme, pace);
  method.run(params.steps);
  method.store(programme);
  return params.entry_nanoseconds * params.steps * static_cast<double>(method.entries());
}

}  // namespace rondo::rota
