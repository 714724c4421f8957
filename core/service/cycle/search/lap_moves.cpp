#include "core/service/cycle/search/lap_moves.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <ranges>

namespace rondo::service {

LapMoves::LapMoves(const CycleSearchData& data, const LapMoveParams& params,
                   const LapModelParams& model_params, const LapPlan& plan)
    : data_(data),
      params_(params),
      model_params_(model_params),
      ring_(data.problem, data.paths, plan),
      model_(data, model_params, ring_,
             static_cast<double>(std::max({Time{1}, plan.period, ring_.busy()}))),
      earnings_(model_.total_earnings(ring_)),
      estimate_(model_.estimate(ring_, earnings_)),
      detours_(plan.laps),
      worths_(model_.visit_counts().size()) {}

LapPlan LapMoves::plan() const {
  const Time period = std::llround(estimate_.period);
  return ring_.plan(period > ring_.busy() ? period : 0);
}

void LapMoves::centre_model() {
  model_ = LapModel(data_, model_params_, ring_, estimate_.period);
  earnings_ = model_.total_earnings(ring_);
  estimate_ = model_.estimate(ring_, earnings_);
}

void LapMoves::take_out(int site) {
  if (std::ranges::find(ruined_, site, &Placement::site) != ruined_.end()) return;
  if (ring_.has(site) && ring_.size() == 1) return;
  ruined_.push_back({site, ring_.previous(site), ring_.pattern(site)});
  if (ring_.has(site)) ring_.remove(site);
}

void LapMoves::ruin(Random& random) {
  ruined_.clear();
  const int centre = random.below(data_.problem.size());
  const std::vector<int>& near = data_.neighbourhoods[centre];
  const int wanted = 1 + random.below(params_.most_ruined);
  const int longest = random.chance(params_.radial_chance) ? 1 : params_.longest_string;
  const int lap = random.chance(params_.one_lap_chance) ? random.below(ring_.laps()) : -1;
  const auto beside = [&](int site, bool forwards) {
    if (lap < 0) return forwards ? ring_.next(site) : ring_.previous(site);
    return forwards ? ring_.moves_past(site)[lap].to
                    : ring_.moves_past(ring_.previous(site))[lap].from;
  };
  for (int rank = -1; rank < std::ssize(near) && std::ssize(ruined_) < wanted; ++rank) {
    int site = rank < 0 ? centre : near[rank];
    const bool forwards = random.chance(0.5);
    for (int left = 1 + random.below(longest);
         left > 0 && site != ring_.origin() && std::ssize(ruined_) < wanted; --left) {
      const int following = ring_.has(site) ? beside(site, forwards) : ring_.origin();
      take_out(site);
      site = following;
    }
  }
}

void LapMoves::find_places(int site, Random& random) {
  places_.clear();
  int anchors = 0;
  for (const int other : data_.neighbourhoods[site]) {
    if (!ring_.has(other)) continue;
    for (const int place : {ring_.previous(other), other}) {
      if (std::ranges::find(places_, place) == places_.end() &&
          !random.chance(params_.blink_chance))
        places_.push_back(place);
    }
    if (++anchors == params_.anchors) break;
  }
  if (!places_.empty()) return;
  const int other = random.below(data_.problem.size());
  places_.push_back(ring_.has(other) ? other : ring_.origin());
}

LapMoves::Placement LapMoves::best_placement(int site, const Prices& prices) {
  const Site& own = data_.problem.sites[site];
  const ShortestPaths& paths = data_.paths;
  const std::vector<int>& counts = model_.visit_counts();
  for (size_t column = 0; column < counts.size(); ++column) {
    worths_[column] = model_.at(model_.earnings(site, counts[column]), estimate_.period) -
                      prices.service * static_cast<double>(counts[column] * own.service);
  }
  Placement best{.site = site};
  double best_gain = own.required ? -std::numeric_limits<double>::infinity() : 0;
  const int laps = ring_.laps();
  for (const int place : places_) {
    const std::span<const LapRing::Move> moves = ring_.moves_past(place);
    double least = std::numeric_limits<double>::infinity();
    for (int lap = 0; lap < laps; ++lap) {
      const LapRing::Move& move = moves[lap];
      const Time detour = paths.detour(move.from, site, move.to) - move.travel;
      detours_[lap] = prices.travel * static_cast<double>(detour);
      least = std::min(least, detours_[lap]);
    }
    for (size_t column = 0; column < counts.size(); ++column) {
      if (worths_[column] - counts[column] * least <= best_gain) continue;
      const int stride = laps / counts[column];
      for (int phase = 0; phase < stride; ++phase) {
        double gain = worths_[column];
        for (int lap = phase; lap < laps; lap += stride) gain -= detours_[lap];
        if (gain <= best_gain) continue;
        best_gain = gain;
        best = {site, place, {counts[column], phase}};
      }
    }
  }
  return best;
}

void LapMoves::recreate(double work_price, WorkBudget& budget, Random& random) {
  queue_ = ruined_;
  random.shuffle(queue_);
  if (random.chance(params_.frequent_first_chance)) {
    std::ranges::stable_sort(queue_, std::greater(),
                             [](const Placement& was) { return was.pattern.visits; });
  }
  const double time_price = random.around(estimate_.time_price, params_.price_spread) + work_price;
  const double travel_price = std::max(work_price, time_price + data_.problem.cost_per_time);
  double discount = random.chance(params_.discount_chance) ? random.uniform() : 0;
  placed_.clear();
  for (const Placement& was : queue_) {
    find_places(was.site, random);
    budget.spend(params_.cost_of_place_on_lap * static_cast<double>(places_.size()) * ring_.laps());
    const Placement best = best_placement(was.site, {(1 - discount) * travel_price, time_price});
    discount /= 2;
    if (best.pattern.visits == 0) continue;
    ring_.insert(best.site, best.place, best.pattern);
    placed_.push_back(best);
  }
}

LapModel::Earnings LapMoves::earnings_after_move() const {
  LapModel::Earnings total = earnings_;
  for (const auto& [site, place, pattern] : ruined_) {
    const int visits = ring_.pattern(site).visits;
    if (visits == pattern.visits) continue;
    if (visits > 0)
      std::ranges::transform(total, model_.earnings(site, visits), total.begin(), std::plus());
    if (pattern.visits > 0) {
      std::ranges::transform(total, model_.earnings(site, pattern.visits), total.begin(),
                             std::minus());
    }
  }
  return total;
}

void LapMoves::undo() {
  for (const Placement& placed : std::views::reverse(placed_)) ring_.remove(placed.site);
  for (const auto& [site, place, pattern] : std::views::reverse(ruined_)) {
    if (pattern.visits > 0) ring_.insert(site, place, pattern);
  }
}

void LapMoves::step(double least_gain, double work_price, WorkBudget& budget, Random& random) {
  budget.spend(params_.cost_of_move);
  const Time busy = ring_.busy();
  ruin(random);
  recreate(work_price, budget, random);
  const LapModel::Earnings earnings = earnings_after_move();
  const LapModel::Estimate estimate = model_.estimate(ring_, earnings);
  const double gain = (estimate.value - estimate_.value) * estimate_.period -
                      work_price * static_cast<double>(ring_.busy() - busy);
  if (gain < least_gain) {
    undo();
    return;
  }
  earnings_ = earnings;
  estimate_ = estimate;
  if (model_.covers(estimate.period)) return;
  budget.spend(params_.cost_of_table_entry * data_.problem.size() *
               static_cast<double>(worths_.size()));
  centre_model();
}

}  // namespace rondo::service
