#include "core/service/cycle/search/lap_model.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rondo::service {
namespace {

double levelled_near(const Payoff& payoff, double gap) {
  return payoff.levelled(std::max<Time>(1, std::llround(gap)));
}

}  // namespace

LapModel::LapModel(const CycleSearchData& data, const LapModelParams& params, const LapRing& ring,
                   double period)
    : data_(&data), column_of_(ring.laps() + 1) {
  // The periods are powers of the ratio, so tables agree wherever they overlap.
  const double ratio = params.period_ratio;
  const double first = std::ceil(std::log(period) / std::log(ratio) - kPeriods / 2.0);
  for (int at = 0; at < kPeriods; ++at) periods_[at] = std::pow(ratio, first + at);
  for (int visits = 1; visits <= ring.laps(); ++visits) {
    if (ring.laps() % visits != 0) continue;
    column_of_[visits] = static_cast<int>(visit_counts_.size());
    visit_counts_.push_back(visits);
  }
  curvatures_.resize(visit_counts_.size());
  earnings_.reserve(data.problem.size() * visit_counts_.size());
  for (int at = 0; at < data.problem.size(); ++at) {
    const Site& site = data.problem.sites[at];
    for (const int visits : visit_counts_) earnings_.push_back(tabulate(site, visits, ratio));
    if (!ring.has(at)) continue;
    const double gap = period / ring.pattern(at).visits;
    const double span = params.curvature_span * gap;
    const double loss =
        levelled_near(site.payoff, gap) -
        (levelled_near(site.payoff, gap - span) + levelled_near(site.payoff, gap + span)) / 2;
    curvatures_[column_of_[ring.pattern(at).visits]] +=
        params.unevenness_weight * std::max(0.0, loss) / (span * span);
  }
}

LapModel::Earnings LapModel::tabulate(const Site& site, int visits, double ratio) const {
  const auto pays = [&](double period) { return levelled_near(site.payoff, period / visits); };
  Earnings earnings{};
  double shorter = pays(periods_[0] / ratio);
  double middle = pays(periods_[0]);
  for (int at = 0; at < kPeriods; ++at) {
    const double longer = pays(periods_[at] * ratio);
    earnings[at] = visits * ((shorter + middle + longer) / 3 - site.visit_cost);
    shorter = middle;
    middle = longer;
  }
  return earnings;
}

LapModel::Earnings LapModel::total_earnings(const LapRing& ring) const {
  Earnings total{};
  for (int site = ring.next(ring.origin()); site != ring.origin(); site = ring.next(site))
    std::ranges::transform(total, earnings(site, ring.pattern(site).visits), total.begin(),
                           std::plus());
  return total;
}

double LapModel::at(const Earnings& earnings, double period) const {
  int low = 0;
  while (low + 2 < kPeriods && periods_[low + 1] < period) ++low;
  return std::lerp(earnings[low], earnings[low + 1],
                   (period - periods_[low]) / (periods_[low + 1] - periods_[low]));
}

// A gap is as long as the cells that it spans. Each cell is as likely as any other to begin one.
double LapModel::unevenness_cost(const LapRing& ring) const {
  const std::vector<Time>& loads = ring.loads();
  const auto cells = std::ssize(loads);
  double cost = 0;
  for (size_t column = 1; column < visit_counts_.size(); ++column) {
    const int visits = visit_counts_[column];
    const double even_gap = static_cast<double>(ring.busy()) / visits;
    std::ptrdiff_t end = cells / visits;
    Time gap = std::accumulate(loads.begin(), loads.begin() + end, Time{0});
    double squares = 0;
    for (const Time load : loads) {
      const double error = static_cast<double>(gap) - even_gap;
      squares += error * error;
      gap += loads[end] - load;
      end = end + 1 < cells ? end + 1 : 0;
    }
    cost += curvatures_[column] * visits * squares / static_cast<double>(cells);
  }
  return cost;
}

LapModel::Estimate LapModel::estimate(const LapRing& ring, const Earnings& total) const {
  const ServiceProblem& problem = data_->problem;
  const auto busy = static_cast<double>(std::max<Time>(1, ring.busy()));
  const double cost =
      problem.cost_per_time * static_cast<double>(ring.travel()) + unevenness_cost(ring);
  Estimate best{.value = (at(total, busy) - cost) / busy, .period = busy};
  for (int at = 0; data_->may_wait && at < kPeriods; ++at) {
    const double period = periods_[at];
    if (period <= busy || period > static_cast<double>(data_->longest_period)) continue;
    const double value = (total[at] - cost - problem.wait_cost * (period - busy)) / period;
    if (value > best.value) best = {.value = value, .period = period};
  }
  const double step = (periods_[1] - periods_[0]) / 2;
  const double slope = (at(total, best.period + step) - at(total, best.period - step)) / (2 * step);
  best.time_price = best.period > busy ? -problem.wait_cost : best.value - slope;
  return best;
}

}  // namespace rondo::service
