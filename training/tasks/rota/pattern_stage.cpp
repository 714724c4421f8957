#include "training/tasks/rota/pattern_stage.h"

#include <ATen/ATen.h>

#include "autograd_ops/chain.h"
#include "core/rota/model/day_chooser.h"
#include "core/rota/model/rota.h"
#include "core/run/parallel.h"
#include "training/loop/adam.h"

namespace rondo::rota {
namespace {

/// This is added to the logits of the patterns that a site lacks, so that they are never chosen.
constexpr double kPaddingLogit = -1e4;
/// These keep the logarithm of a sure visit, and the fill of a day without crews, finite.
constexpr double kAlmostSure = 0.999;
constexpr double kLeastRoom = 1e-6;
constexpr double kGreatestCapacity = 1e18;

at::Tensor floats(const std::vector<double>& values, at::IntArrayRef shape, at::Device device) {
  return ops::real_tensor(values).view(shape).to(device, at::kFloat);
}

}  // namespace

bool PatternStage::suits(const RotaSearchData& data) {
  const double days = data.problem.days;
  const auto sites = static_cast<double>(data.customers.size());
  return sites > 0 && sites * days * kParams.patterns <= kParams.most_cells &&
         sites * days * days * kParams.patterns <= kParams.most_work;
}

PatternStage::PatternStage(const RotaSearchData& data)
    : data_(data),
      work_price_(
          std::max(kParams.least_work_price * data.natural_work_price(), data.bound.time_price)),
      patterns_(data.customers.size()) {}

PatternStage::PatternStage(const RotaSearchData& data, const Checkpoint& checkpoint,
                           at::Device device)
    : PatternStage(data) {
  const std::vector<int> owners = checkpoint.array<int>("patterns.owners");
  const std::vector<Days> days = checkpoint.lists("patterns.days");
  for (size_t at = 0; at < days.size(); ++at) patterns_.at(owners.at(at)).push_back(days[at]);
  describe_patterns(device);
  describe_map(device);
  logits_ =
      floats(checkpoint.array<double>(kName), {-1, kParams.patterns}, device).requires_grad_();
}

PatternStage::PatternStage(const RotaSearchData& data, Random random, at::Device device)
    : PatternStage(data) {
  list_patterns(random);
  describe_patterns(device);
  describe_map(device);
  std::vector<double> noise(patterns_.size() * kParams.patterns);
  for (double& value : noise) value = random.uniform();
  logits_ = floats(noise, {-1, kParams.patterns}, device).requires_grad_();
}

// The best days under random costs are good patterns, of more than one frequency.
void PatternStage::list_patterns(Random& random) {
  const RotaProblem& problem = data_.problem;
  parallel_for(std::ssize(patterns_), [&](std::int64_t at) {
    const int site = data_.customers[at];
    Random own = random.fork({at});
    DayChooser chooser(problem, kParams.most_work_on_a_draw);
    std::vector<Days>& found = patterns_[at];
    if (!problem.base.sites[site].required) found.emplace_back();
    const double usual = (work_price_ + problem.base.cost_per_time) * data_.visit_time;
    for (int draw = 0; draw < kParams.draws_per_pattern * kParams.patterns &&
                       std::ssize(found) < kParams.patterns;
         ++draw) {
      std::vector<double> costs =
          data_.feasibility[site].costs(problem.days, own.around(usual, kParams.cost_spread));
      for (int day = 0; day < problem.days; ++day)
        costs[day] *= day == draw % problem.days ? kParams.favoured_day_cost
                                                 : 1 + own.uniform() * kParams.day_noise;
      Days days;
      chooser.choose(site, costs, 0, -DayChooser::kClosed, days);
      if (std::ranges::count(found, days) == 0) found.push_back(std::move(days));
    }
  });
}

void PatternStage::describe_patterns(at::Device device) {
  const RotaProblem& problem = data_.problem;
  std::vector<double> earnings(patterns_.size() * kParams.patterns);
  std::vector<double> padding(earnings.size(), kPaddingLogit);
  std::vector<double> visits(earnings.size() * problem.days);
  for (size_t at = 0; at < patterns_.size(); ++at) {
    for (size_t pattern = 0, row = at * kParams.patterns; pattern < patterns_[at].size();
         ++pattern, ++row) {
      std::vector<int> slots;
      for (const int day : patterns_[at][pattern]) {
        slots.push_back(problem.slot(day, 0));
        visits[row * problem.days + day] = 1;
      }
      const Tally tally = site_tally(problem, data_.customers[at], slots);
      earnings[row] = tally.earned - data_.ideal_earnings[data_.customers[at]] -
                      problem.weekday_price() * tally.off_weekday -
                      (problem.prefer.prompt_start + work_price_ * data_.visit_time) *
                          static_cast<double>(tally.overdue_days);
      padding[row] = 0;
    }
  }
  earnings_ = floats(earnings, {-1, kParams.patterns}, device);
  padding_ = floats(padding, {-1, kParams.patterns}, device);
  visits_ = floats(visits, {-1, kParams.patterns, problem.days}, device);
}

void PatternStage::describe_map(at::Device device) {
  const RotaProblem& problem = data_.problem;
  const std::vector<int>& customers = data_.customers;
  std::vector<std::int64_t> neighbours;
  std::vector<double> distances;
  std::vector<double> service;
  std::vector<double> load;
  const std::int64_t nearest = std::min(kParams.nearest, std::ssize(customers));
  for (const int site : customers) {
    const std::vector<int>& near = data_.neighbours[site];
    const auto distance_to = [&](int other) {
      return static_cast<double>(std::max({0, data_.from(site)[other], data_.to(site)[other]}));
    };
    for (std::int64_t rank = 1; rank < nearest; ++rank) {
      neighbours.push_back(std::ranges::lower_bound(customers, near[rank]) - customers.begin());
      distances.push_back(distance_to(near[rank]));
    }
    distances.push_back(kParams.beyond_nearest * distance_to(near[nearest - 1]));
    service.push_back(data_.service[site]);
    load.push_back(problem.rules[site].load);
  }
  std::vector<double> hours(problem.days, kLeastRoom);
  std::vector<double> capacity = hours;
  for (int slot = 0; slot < problem.slots(); ++slot) {
    if (!problem.is_workday(slot)) continue;
    hours[problem.day_of(slot)] += static_cast<double>(problem.crew_of(slot).working_time());
    capacity[problem.day_of(slot)] += std::min(kGreatestCapacity, problem.crew_of(slot).capacity);
  }
  neighbours_ = ops::Grouping::of(neighbours, std::ssize(customers), device);
  distances_ = floats(distances, {-1, nearest}, device);
  service_ = floats(service, {-1, 1}, device);
  load_ = floats(load, {-1, 1}, device);
  hours_ = floats(hours, {-1}, device);
  capacity_ = floats(capacity, {-1}, device);
}

// A visit costs about the way to the nearest other site that is visited on its day.
at::Tensor PatternStage::expected_travel(const at::Tensor& chances) const {
  const std::int64_t sites = chances.size(0);
  const at::Tensor none_yet = neighbours_.spread(at::log1p(-kAlmostSure * chances), 0)
                                  .view({sites, distances_.size(1) - 1, chances.size(1)})
                                  .cumsum(1)
                                  .exp();
  return distances_.narrow(1, 0, 1) + distances_.diff(1, 1).unsqueeze(1).bmm(none_yet).squeeze(1);
}

double PatternStage::step(Adam& optimiser, double progress) {
  const at::Tensor weights = (logits_ + padding_).softmax(1);
  const at::Tensor chances = weights.unsqueeze(1).bmm(visits_).squeeze(1);
  const at::Tensor travel = chances * expected_travel(chances);
  const at::Tensor work = (travel + chances * service_).sum(0);
  const at::Tensor too_full =
      (work / hours_ - kParams.full_hours).relu().square() +
      ((chances * load_).sum(0) / capacity_ - kParams.full_load).relu().square();
  const double cost_per_time = data_.problem.base.cost_per_time;
  const double days_stake =
      data_.visits / data_.problem.days * (data_.visit_worth + cost_per_time * data_.short_move);
  const at::Tensor estimate = (weights * earnings_).sum() - cost_per_time * travel.sum() -
                              work_price_ * work.sum() -
                              kParams.overfill_price * days_stake * too_full.sum();
  optimiser.minimise(-estimate / days_stake, kName, logits_, progress);
  return estimate.item<double>();
}

std::vector<Days> PatternStage::proposal() const {
  const std::vector<double> likeliest = ops::real_vector((logits_ + padding_).argmax(1));
  std::vector<Days> days(data_.problem.size());
  for (size_t at = 0; at < patterns_.size(); ++at)
    days[data_.customers[at]] = patterns_[at].at(static_cast<size_t>(likeliest[at]));
  return days;
}

void PatternStage::save(Checkpoint& checkpoint) const {
  checkpoint.put(kName, ops::real_vector(logits_));
  std::vector<int> owners;
  std::vector<Days> days;
  for (int customer = 0; customer < std::ssize(patterns_); ++customer) {
    days.insert(days.end(), patterns_[customer].begin(), patterns_[customer].end());
    owners.resize(days.size(), customer);
  }
  checkpoint.put("patterns.owners", owners);
  checkpoint.put_lists("patterns.days", days);
}

}  // namespace rondo::rota
