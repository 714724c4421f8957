#include "training/tasks/rota/pattern_stage.h"

#include <ATen/ATen.h>

#include "autograd_ops/chain.h"
#include "autograd_ops/next_stop/arrays.h"
#include "autograd_ops/next_stop/next_stop.h"
#include "core/graph/counting.h"
#include "core/rota/model/day_chooser.h"
#include "core/rota/model/rota.h"
#include "core/run/cutoff.h"
#include "core/run/parallel.h"
#include "training/loop/adam.h"

namespace rondo::rota {
namespace {

/// This is added to the logits of the patterns that a site lacks, so that they are never chosen.
constexpr double kPaddingLogit = -1e4;
/// These keep the fill of a day without crews, or without a limit, finite.
constexpr double kLeastRoom = 1e-6;
constexpr double kGreatestCapacity = 1e18;

at::Tensor floats(const std::vector<double>& values, at::IntArrayRef shape, at::Device device) {
  return ops::real_tensor(values).view(shape).to(device, at::kFloat);
}

/// A missing move counts as a long one.
double travel_between(const RotaSearchData& data, int from, int to) {
  const int travel = data.from(from)[to];
  if (travel != RotaSearchData::kNoMove) return travel;
  return from == to ? 0 : static_cast<double>(data.problem.crews.front().working_time());
}

/// Orders the customers, by their numbers among those, for a short round trip from the depot. Each
/// goes where it adds least, and the farthest go first.
std::vector<std::int64_t> round_trip_order(const RotaSearchData& data, int depot) {
  std::vector<int> waiting = numbers_below(static_cast<int>(data.customers.size()));
  std::ranges::stable_sort(waiting, std::greater(),
                           [&](int at) { return data.from(depot)[data.customers[at]]; });
  std::vector<int> sites{depot, depot};
  std::vector<double> legs{0};
  std::vector<std::int64_t> order;
  for (const int customer : waiting) {
    check_cutoff();
    const int site = data.customers[customer];
    std::pair best(std::numeric_limits<double>::infinity(), 0);
    // Reading one row of the matrix is quicker, and the order need not heed one-way streets.
    for (int at = 0; at < std::ssize(legs); ++at)
      best = std::min(best, {travel_between(data, site, sites[at]) +
                                 travel_between(data, site, sites[at + 1]) - legs[at],
                             at});
    const int at = best.second;
    legs[at] = travel_between(data, site, sites[at + 1]);
    legs.insert(legs.begin() + at, travel_between(data, site, sites[at]));
    sites.insert(sites.begin() + at + 1, site);
    order.insert(order.begin() + at, customer);
  }
  return order;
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
    const double usual = (work_price_ + data_.travel_price) * data_.visit_time;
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
      for (const int day : patterns_[at][pattern]) visits[row * problem.days + day] = 1;
      const Tally tally = days_tally(problem, data_.customers[at], patterns_[at][pattern]);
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
  const Crew& crew = problem.crews.front();
  std::vector<double> service;
  std::vector<double> load;
  std::vector<double> trips;
  for (const int site : customers) {
    const double times = problem.rules[site].times;
    service.push_back(times * data_.service[site]);
    load.push_back(times * data_.loads[site]);
    const double share =
        std::max(load.back() / std::max(kLeastRoom, crew.capacity),
                 (service.back() + data_.short_move) / static_cast<double>(crew.working_time()));
    trips.push_back(std::min(1.0, share) * (travel_between(data_, crew.depot, site) +
                                            travel_between(data_, site, crew.end())));
  }
  const std::vector<std::int64_t> order = round_trip_order(data_, crew.depot);
  const std::int64_t reach = std::min(kParams.reach, std::ssize(order) + 1);
  const auto site_of = [&](std::int64_t position) {
    return position > 0 && position <= std::ssize(order) ? customers[order[position - 1]]
                                                         : crew.depot;
  };
  std::vector<double> legs;
  for (std::int64_t from = 0; from <= std::ssize(order); ++from) {
    for (std::int64_t ahead = 1; ahead <= reach; ++ahead)
      legs.push_back(travel_between(data_, site_of(from), site_of(from + ahead)));
  }
  std::vector<double> hours(problem.days, kLeastRoom);
  std::vector<double> capacity = hours;
  std::vector<double> worked(problem.days);
  for (int slot = 0; slot < problem.slots(); ++slot) {
    if (!problem.is_workday(slot)) continue;
    worked[problem.day_of(slot)] = 1;
    hours[problem.day_of(slot)] += static_cast<double>(problem.crew_of(slot).working_time());
    const Crew& its = problem.crew_of(slot);
    capacity[problem.day_of(slot)] +=
        its.reload.at.empty() ? std::min(kGreatestCapacity, its.capacity) : kGreatestCapacity;
  }
  round_trip_ = ops::Grouping::of(order, std::ssize(customers), device);
  legs_ = floats(legs, {1, -1, reach}, device);
  trips_ = floats(trips, {-1, 1}, device);
  service_ = floats(service, {-1, 1}, device);
  load_ = floats(load, {-1, 1}, device);
  worked_ = floats(worked, {-1}, device);
  hours_ = floats(hours, {-1}, device);
  capacity_ = floats(capacity, {-1}, device);
}

at::Tensor PatternStage::expected_travel(const at::Tensor& chances) const {
  const std::int64_t days = chances.size(1);
  const std::int64_t spare_lanes =
      (ops::kNextStopLanes - days % ops::kNextStopLanes) % ops::kNextStopLanes;
  // The depot is a sure stop at both ends. A lane that has no day makes every stop, which is
  // quickest.
  const at::Tensor stops =
      at::constant_pad_nd(round_trip_.spread(chances, 0), {0, spare_lanes, 1, legs_.size(2)}, 1);
  const at::Tensor onward =
      ops::next_stop(stops.unsqueeze(0), legs_, kParams.least_chance_followed).squeeze(0);
  const at::Tensor tours = (onward * stops.narrow(0, 0, onward.size(0))).sum(0).narrow(0, 0, days);
  // A leg ends where its reach does, so a day without crews would seem to have a tour too.
  return worked_ * tours + (chances * trips_).sum(0);
}

double PatternStage::step(Adam& optimiser, double progress) {
  const at::Tensor weights = (logits_ + padding_).softmax(1);
  const at::Tensor chances = weights.unsqueeze(1).bmm(visits_).squeeze(1);
  const at::Tensor travel = expected_travel(chances);
  const at::Tensor work = travel + (chances * service_).sum(0);
  const at::Tensor too_full =
      (work / hours_ - kParams.full_hours).relu().square() +
      ((chances * load_).sum(0) / capacity_ - kParams.full_load).relu().square();
  const double travel_price = data_.travel_price;
  const double days_stake =
      data_.visits / data_.problem.days * (data_.visit_worth + travel_price * data_.short_move);
  const at::Tensor estimate = (weights * earnings_).sum() - travel_price * travel.sum() -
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

void PatternStage::add_learned(Learned& learned) const {
  const std::vector<double> padded = ops::real_vector(logits_);
  std::vector<double> logits;
  std::vector<std::string> sites;
  std::vector<Days> days;
  for (size_t at = 0; at < patterns_.size(); ++at) {
    for (size_t pattern = 0; pattern < patterns_[at].size(); ++pattern) {
      logits.push_back(padded.at(at * kParams.patterns + pattern));
      sites.push_back(data_.problem.base.sites[data_.customers[at]].id);
      days.push_back(patterns_[at][pattern]);
    }
  }
  learned.push_back(
      {kName, {{"pattern", std::ssize(logits), {{"site", sites}, {"days", days}}}}, logits});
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
