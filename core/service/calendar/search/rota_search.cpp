#include "core/service/calendar/search/rota_search.h"

#include <cmath>

#include "core/run/parallel.h"

namespace rondo {
namespace {

/// In seconds for each visit of the rota.
constexpr double kFirstLeg = 0.001;
constexpr double kLongestLeg = 0.06;
constexpr double kLongestSlice = 0.1;
constexpr double kFewestSlices = 30;

}  // namespace

void RotaSearch::begin_leg(const Terms& terms, Random& random, const Rota& start) {
  const double growth = std::pow(terms.by_clock ? 4 : 2, std::min(legs_done_, 20));
  const double first =
      terms.by_clock ? kFirstLeg * ground_.visits : std::min(2.0, kFirstLeg * ground_.visits);
  const double longest = kLongestLeg * ground_.visits * std::max(1.0, legs_done_ / 8.0);
  length_ = terms.effort * std::max(0.02, std::min(first * growth, longest));
  // One long leg does better than two short ones.
  if (terms.by_clock && terms.seconds_left < (length_ < longest ? 8 : 2) * length_)
    length_ = std::max(0.005, terms.seconds_left);
  spent_ = 0;
  for (int walker = 0; walker < terms.walkers; ++walker)
    walkers_.emplace_back(ground_, start, length_, random);
}

void RotaSearch::advance(const Terms& terms, Random random, BestRota& best) {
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
  const double turns =
      terms.by_clock ? std::ceil(static_cast<double>(walkers_.size()) / thread_count()) : 1;
  parallel_for(std::ssize(walkers_), [&](std::int64_t walker) {
    Allowance allowance(slice / turns, terms.by_clock);
    Random own = random.fork({walker});
    walkers_[walker].walk(ground_, progress, allowance, own);
  });
  for (const RotaWalker& walker : walkers_) {
    if (walker.best().score.beats(best.score)) best = walker.best();
  }
  spent_ += terms.by_clock ? watch.seconds() : slice;
  if (progress < 1) return;
  walkers_.clear();
  ++legs_done_;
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
  for (int walker = 0; walker < counts.at(1); ++walker)
    walkers_.emplace_back(ground_, checkpoint, name + ".walker" + std::to_string(walker));
}

}  // namespace rondo
