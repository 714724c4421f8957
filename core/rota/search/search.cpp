#include "core/rota/search/search.h"

#include <cmath>

#include "core/run/parallel.h"

namespace rondo::rota {
namespace {

/// In seconds for each visit of the rota.
constexpr double kFirstLeg = 0.001;
constexpr double kLongestLeg = 0.06;
/// In seconds.
constexpr double kLongestCountedFirstLeg = 1.5;
constexpr double kShortestLeg = 0.05;
constexpr double kShortestCountedLeg = 0.2;
constexpr double kLongestSlice = 0.1;
constexpr double kFewestSlices = 30;

}  // namespace

double RotaSearch::longest_leg(int leg) const {
  return kLongestLeg * data_.visits * std::max(1.0, leg / 8.0);
}

double RotaSearch::leg_seconds(int leg, bool by_clock) const {
  const double growth = std::pow(by_clock ? 4 : 2, std::min(leg, 20));
  const double first = by_clock ? kFirstLeg * data_.visits
                                : std::min(kLongestCountedFirstLeg, kFirstLeg * data_.visits);
  return std::max(by_clock ? kShortestLeg : kShortestCountedLeg,
                  std::min(first * growth, longest_leg(leg)));
}

double RotaSearch::share_done(int legs) const {
  constexpr int kMostLegsSummed = 1000;
  const double under_way = walkers_.empty() ? 0 : spent_ / length_;
  if (legs > kMostLegsSummed) return std::pow((legs_done_ + under_way) / legs, 2);
  double done = under_way * leg_seconds(legs_done_, false);
  double all = 0;
  for (int leg = 0; leg < legs; ++leg) {
    all += leg_seconds(leg, false);
    if (leg < legs_done_) done += leg_seconds(leg, false);
  }
  return done / all;
}

void RotaSearch::begin_leg(const Terms& terms, Random& random, const Rota& start) {
  const double longest = longest_leg(legs_done_);
  length_ = terms.effort * leg_seconds(legs_done_, terms.by_clock);
  // One long leg does better than two short ones.
  if (terms.by_clock && terms.seconds_left < (length_ < longest ? 8 : 2) * length_)
    length_ = std::max(0.005, terms.seconds_left);
  spent_ = 0;
  for (int walker = 0; walker < terms.walkers; ++walker) {
    check_cutoff();
    walkers_.emplace_back(data_, start, length_, random);
  }
}

bool RotaSearch::advance(const Terms& terms, Random random, BestRota& best) {
  if (walkers_.empty()) begin_leg(terms, random, best.rota);
  // A resumed run may have less time than its leg was planned for.
  if (const double room = std::max(0.005, terms.seconds_left);
      terms.by_clock && length_ - spent_ > room) {
    const double shrink = room / (length_ - spent_);
    length_ *= shrink;
    spent_ *= shrink;
  }
  const Stopwatch watch;
  const double slice = std::min(kLongestSlice, length_ / kFewestSlices);
  const double progress = std::min(1.0, (spent_ + slice) / length_);
  parallel_for(std::ssize(walkers_), [&](std::int64_t walker) {
    WorkBudget budget = WorkBudget::for_one_of(walkers_.size(), slice, terms.by_clock);
    Random own = random.fork({walker});
    walkers_[walker].walk(data_, progress, budget, own);
  });
  bool gained = false;
  for (const RotaAnnealer& walker : walkers_) {
    check_cutoff();
    gained = best.challenge(data_.problem, walker.best().rota) || gained;
  }
  spent_ += terms.by_clock ? watch.seconds() : slice;
  if (progress < 1) return gained;
  walkers_.clear();
  ++legs_done_;
  return gained;
}

void RotaSearch::save(Checkpoint& checkpoint, const std::string& name) const {
  checkpoint.put(name + ".counts", std::vector{legs_done_, static_cast<int>(walkers_.size())});
  checkpoint.put(name + ".seconds", std::vector{length_, spent_});
  for (size_t walker = 0; walker < walkers_.size(); ++walker)
    walkers_[walker].save(checkpoint, name + ".walker" + std::to_string(walker));
}

void RotaSearch::load(const Checkpoint& checkpoint, const std::string& name) {
  const auto counts = checkpoint.array<int>(name + ".counts");
  legs_done_ = counts.at(0);
  const auto seconds = checkpoint.array<double>(name + ".seconds");
  length_ = seconds.at(0);
  spent_ = seconds.at(1);
  walkers_.clear();
  for (int walker = 0; walker < counts.at(1); ++walker)
    walkers_.emplace_back(data_, checkpoint, name + ".walker" + std::to_string(walker));
}

}  // namespace rondo::rota
