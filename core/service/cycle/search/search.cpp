#include "core/service/cycle/search/search.h"

#include <algorithm>

#include "core/run/parallel.h"
#include "core/service/cycle/search/laps.h"

namespace rondo::service {
namespace {

constexpr double kLongestSlice = 0.05;
constexpr double kSlicesInLeg = 40;

bool is_one_lap(const CycleSearchData& data, const Schedule& schedule,
                const std::vector<int>& tour) {
  return static_cast<double>(schedule.size()) <=
         1.1 * static_cast<double>(data.paths.connect(tour).size());
}

}  // namespace

CycleSearch::CycleSearch(const CycleSearchData& data, Random random)
    : data_(data),
      random_(random),
      shortener_(data.paths, data.wanted, data.problem.size()),
      tour_(nearest_first_order(data.paths, data.wanted)) {}

double CycleSearch::advance(const Terms& terms, Champion& champion) {
  const Stopwatch watch;
  if (between_legs()) begin_leg(terms, champion);
  double seconds = std::min(kLongestSlice, length_ / kSlicesInLeg);
  if (passed_ < tour_length_) {
    // A slice of the tour starts with a look at every site, so it should not be short.
    seconds = std::min(4 * kLongestSlice, tour_length_ / 2);
    shorten_tours(seconds, terms, champion);
  } else {
    if (walkers_.empty()) start_walkers(terms, champion);
    walk(seconds, terms, champion);
  }
  ++slice_;
  if (terms.by_clock) seconds = watch.seconds();
  passed_ += seconds;
  if (passed_ >= length_ && !walkers_.empty()) {
    for (const CycleAnnealer& walker : walkers_) {
      const Champion polished = stretched(data_, walker.best().schedule);
      champion.challenge(polished.schedule, polished.score);
    }
    walkers_.clear();
    length_ = tour_length_ = passed_ = 0;
    ++leg_;
  }
  return seconds;
}

void CycleSearch::begin_leg(const Terms& terms, const Champion& champion) {
  constexpr double kSecondsForEachStop = 0.002;
  constexpr double kShortestLeg = 0.01;
  const size_t stops = std::clamp(champion.schedule.size(), tour_.size(), 4 * tour_.size());
  length_ = kSecondsForEachStop * static_cast<double>(stops) * (2 + leg_);
  if (terms.seconds_left < 2 * length_) length_ = terms.seconds_left;
  length_ = std::max(length_, kShortestLeg);
  const bool tour_matters = leg_ > 0 && is_one_lap(data_, champion.schedule, tour_);
  tour_length_ = length_ * (tour_matters && tour_.size() > 20 ? 0.5 : leg_ == 0 ? 0.15 : 0.02);
  if (terms.strategy != nullptr) take_advice(*terms.strategy);
}

void CycleSearch::take_advice(Strategy strategy) {
  adviser_ = std::move(strategy);
  advice_ = adviser_.moves.empty() ? Advice() : Advice(data_.problem, adviser_);
}

void CycleSearch::shorten_tours(double seconds, const Terms& terms, Champion& champion) {
  std::vector<std::vector<int>> tours(terms.walkers, tour_);
  parallel_for(terms.walkers, [&](std::int64_t walker) {
    WorkBudget budget = WorkBudget::for_one_of(terms.walkers, seconds, terms.by_clock);
    Random random = random_.fork({slice_, terms.number(walker)});
    shortener_.shorten(tours[walker], budget, random);
  });
  tour_ = *std::ranges::min_element(tours, {},
                                    [&](const auto& tour) { return shortener_.length(tour); });
  const Champion lap = stretched(data_, data_.paths.connect(tour_));
  champion.challenge(lap.schedule, lap.score);
}

void CycleSearch::start_walkers(const Terms& terms, Champion& champion) {
  const double bound = data_.bound.value;
  const bool thrifty = meets(champion.score.value, bound);
  std::vector<Schedule> starts(terms.walkers);
  parallel_for(terms.walkers, [&](std::int64_t walker) {
    Random random = random_.fork({slice_, terms.number(walker), 0});
    const std::int64_t turn =
        static_cast<std::int64_t>(leg_) * terms.walkers + terms.number(walker);
    Champion start;
    if (turn % 2 == 1 && leg_ > 0) {
      start = champion;
    } else if (turn % 4 == 0 || !advice_.given()) {
      start = best_laps(data_, tour_, data_.paces, random);
    } else {
      // The strategy's turn: its best cycle, or laps at its frequencies. On a long schedule a poor
      // start wastes the leg, so there the plain laps compete too.
      start = best_laps(data_, tour_, advice_.paces, random);
      if (terms.sampled != nullptr) start.challenge(data_.problem, *terms.sampled);
      if (tour_.size() > 50)
        start.challenge(data_.problem, best_laps(data_, tour_, data_.paces, random).schedule);
    }
    starts[walker] = std::move(start.schedule);
  });
  for (Schedule& start : starts) {
    Random random = random_.fork({slice_, terms.number(std::ssize(walkers_)), 1});
    walkers_.emplace_back(data_, std::move(start), thrifty, random);
  }
}

void CycleSearch::walk(double seconds, const Terms& terms, Champion& champion) {
  const double progress = std::min(1.0, (passed_ - tour_length_) / (length_ - tour_length_));
  parallel_for(std::ssize(walkers_), [&](std::int64_t walker) {
    WorkBudget budget = WorkBudget::for_one_of(walkers_.size(), seconds, terms.by_clock);
    Random random = random_.fork({slice_, terms.number(walker)});
    walkers_[walker].walk(data_, advice_, progress, budget, random);
  });
  for (const CycleAnnealer& walker : walkers_)
    champion.challenge(walker.best().schedule, walker.best().score);
}

void CycleSearch::save(Checkpoint& checkpoint, const std::string& name) const {
  checkpoint.put(name + ".tour", tour_);
  checkpoint.put(name + ".counts", std::vector<std::int64_t>{leg_, slice_, std::ssize(walkers_)});
  checkpoint.put(name + ".leg", std::vector{length_, tour_length_, passed_});
  put_strategy(checkpoint, name + ".adviser", adviser_);
  for (size_t at = 0; at < walkers_.size(); ++at)
    walkers_[at].save(checkpoint, name + ".walker" + std::to_string(at));
}

void CycleSearch::load(const Checkpoint& checkpoint, const std::string& name) {
  tour_ = checkpoint.array<int>(name + ".tour");
  const auto counts = checkpoint.array<std::int64_t>(name + ".counts");
  const auto leg = checkpoint.array<double>(name + ".leg");
  leg_ = static_cast<int>(counts.at(0));
  slice_ = counts.at(1);
  length_ = leg.at(0);
  tour_length_ = leg.at(1);
  passed_ = leg.at(2);
  take_advice(get_strategy(checkpoint, name + ".adviser"));
  walkers_.clear();
  for (std::int64_t at = 0; at < counts.at(2); ++at) {
    walkers_.emplace_back(data_, checkpoint, name + ".walker" + std::to_string(at));
  }
}

}  // namespace rondo::service
