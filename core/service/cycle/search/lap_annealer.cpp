#include "core/service/cycle/search/lap_annealer.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rondo::service {

LapPlan draw_lap_plan(const CycleSearchData& data, const LapDrawParams& params,
                      const std::vector<int>& tour, Random& random) {
  LapPlan plan{.laps = random.pick(params.laps), .order = tour};
  plan.patterns.resize(data.problem.size());
  std::vector<Time> paces;
  for (const int site : tour) {
    if (data.paces[site] > 0) paces.push_back(data.paces[site]);
  }
  std::ranges::sort(paces);
  const double period = random.around(params.median_share * plan.laps, params.spread) *
                        static_cast<double>(paces.empty() ? 0 : paces[paces.size() / 2]);
  plan.period = std::min(static_cast<Time>(period), data.longest_period);
  int dealt = 0;
  for (const int site : tour) {
    const double wanted = data.paces[site] > 0 ? period / static_cast<double>(data.paces[site]) : 0;
    int visits = static_cast<int>(std::clamp<double>(std::round(wanted), 1, plan.laps));
    while (plan.laps % visits != 0) --visits;
    plan.patterns[site] = {visits, dealt++ / params.run % (plan.laps / visits)};
  }
  return plan;
}

LapAnnealer::LapAnnealer(const CycleSearchData& data, LapAnnealerParams params, LapPlan start)
    : data_(data), params_(std::move(params)), current_(std::move(start)) {
  best_.challenge(data, current_);
}

LapAnnealer::LapAnnealer(const CycleSearchData& data, LapAnnealerParams params,
                         const Checkpoint& checkpoint, const std::string& name)
    : data_(data),
      params_(std::move(params)),
      current_(get_lap_plan(checkpoint, name + ".current")) {
  best_.challenge(data, get_lap_plan(checkpoint, name + ".best"));
}

void LapAnnealer::save(Checkpoint& checkpoint, const std::string& name) const {
  put_lap_plan(checkpoint, name + ".current", current_);
  put_lap_plan(checkpoint, name + ".best", best_.solution);
}

bool LapAnnealer::is_in(const Checkpoint& checkpoint, const std::string& name) {
  return checkpoint.has(name + ".current.order");
}

void LapAnnealer::anneal(double progress, WorkBudget& budget, Random& random) {
  const double temperature =
      params_.temperature.at(progress) * data_.typical_price * data_.short_move * current_.laps;
  const double work_price = params_.work_price * data_.typical_price;
  LapMoves moves(data_, params_.moves, params_.model, current_);
  while (!budget.used_up())
    moves.step(temperature * std::log(random.uniform()), work_price, budget, random);
  current_ = moves.plan();
  best_.challenge(data_, current_);
}

}  // namespace rondo::service
