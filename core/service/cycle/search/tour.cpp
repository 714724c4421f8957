#include "core/service/cycle/search/tour.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/run/parallel.h"

namespace rondo::service {
namespace {

struct TourParams {
  int neighbours = 10;  ///< A new link joins a site to one of so many nearest.
  /// A chain of reversals tries this many continuations at each depth, and goes no deeper.
  std::array<size_t, 8> breadth{5, 3, 1, 1, 1, 1, 1, 1};
  int longest_kicked_part = 30;
  /// A kick that lengthens the tour may still be kept, at a temperature of this many mean legs.
  double temperature = 0.1;
  /// The nanoseconds that a counted run charges. A reversal also costs one for each site in it.
  double reversal_cost = 20;
  double site_cost = 150;
  double chain_step_cost = 60;
};
constexpr TourParams kTour;

/// A tour as an array, whose changes are all reversals, and can be taken back.
class Ring {
 public:
  Ring(std::vector<int>& order, size_t site_count, WorkBudget& budget)
      : order_(order),
        size_(static_cast<int>(order.size())),
        position_(site_count),
        budget_(budget) {
    for (int at = 0; at < size_; ++at) position_[order[at]] = at;
  }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int ahead(int site, int steps) const {
    return order_[wrap(position_[site] + steps)];
  }
  [[nodiscard]] int next(int site) const { return ahead(site, 1); }
  [[nodiscard]] int previous(int site) const { return ahead(site, size_ - 1); }
  [[nodiscard]] int steps(int from, int to) const {
    return wrap(position_[to] - position_[from] + size_);
  }

  /// Reverses the path from `first` to `last`, or else all the rest, whichever is shorter.
  void flip(int first, int last) {
    const int length = steps(first, last) + 1;
    if (2 * length <= size_) {
      record(position_[first], length);
    } else {
      record(wrap(position_[last] + 1), size_ - length);
    }
  }

  /// Cuts before a, b and c, which come in that order, and puts the three parts in the other order.
  void exchange(int a, int b, int c) {
    while (steps(c, a) < std::max(steps(a, b), steps(b, c)))
      a = std::exchange(b, std::exchange(c, a));
    const int start = position_[a];
    const int first = steps(a, b);
    const int second = steps(b, c);
    record(start, first);
    record(wrap(start + first), second);
    record(start, first + second);
  }

  [[nodiscard]] size_t mark() const { return journal_.size(); }
  void undo_to(size_t mark) {
    for (; journal_.size() > mark; journal_.pop_back())
      reverse(journal_.back().first, journal_.back().second);
  }
  void commit() { journal_.clear(); }

 private:
  [[nodiscard]] int wrap(int position) const {
    return position >= size_ ? position - size_ : position;
  }
  void record(int start, int length) {
    journal_.emplace_back(start, length);
    reverse(start, length);
  }
  void reverse(int start, int length) {
    budget_.spend(kTour.reversal_cost + length);
    for (int at = 0; 2 * at + 1 < length; ++at) {
      const int left = wrap(start + at);
      const int right = wrap(start + length - 1 - at);
      std::swap(order_[left], order_[right]);
      position_[order_[left]] = left;
      position_[order_[right]] = right;
    }
  }

  std::vector<int>& order_;
  int size_;
  std::vector<int> position_;
  std::vector<std::pair<int, int>> journal_;
  WorkBudget& budget_;
};

/// A local search that looks only around the sites whose links have changed.
class Descent {
 public:
  Descent(const ShortestPaths& paths, const std::vector<std::vector<int>>& neighbours, Ring& ring,
          WorkBudget& budget)
      : paths_(paths),
        neighbours_(neighbours),
        ring_(ring),
        budget_(budget),
        queued_(neighbours.size()) {}

  void wake(std::initializer_list<int> sites) {
    for (const int site : sites) {
      if (!queued_[site]) awake_.push_back(site);
      queued_[site] = true;
    }
  }

  /// Improves around the woken sites until nothing helps, and returns the gain.
  Time settle() {
    Time gain = 0;
    while (!awake_.empty()) {
      const int site = awake_.back();
      awake_.pop_back();
      queued_[site] = false;
      budget_.spend(kTour.site_cost);
      if (++looked_at_ % kSitesBetweenLooks == 0) check_cutoff();
      Time found = exchange_after(site);
      for (const bool forwards : {true, false}) {
        if (found > 0 || !paths_.symmetric()) break;
        const int other = forwards ? ring_.next(site) : ring_.previous(site);
        found = extend_chain(site, other, paths_.leg(site, other), 0);
      }
      gain += found;
    }
    return gain;
  }

  /// Makes a double bridge of three short parts, which no single improving move takes back.
  Time kick(int site, Random& random) {
    const int longest = std::min(kTour.longest_kicked_part, (ring_.size() - 1) / 3);
    std::array<int, 4> cuts{site};
    for (int at = 1; at < 4; ++at) cuts[at] = ring_.ahead(cuts[at - 1], 1 + random.below(longest));
    const auto [a, b, c, d] = cuts;
    const Time first = exchange(a, b, d);
    return first + exchange(b, c, a);
  }

 private:
  Time exchange(int a, int b, int c) {
    const int before_a = ring_.previous(a);
    const int before_b = ring_.previous(b);
    const int before_c = ring_.previous(c);
    ring_.exchange(a, b, c);
    wake({a, b, c, before_a, before_b, before_c});
    return paths_.leg(before_a, a) + paths_.leg(before_b, b) + paths_.leg(before_c, c) -
           paths_.leg(before_a, b) - paths_.leg(before_c, a) - paths_.leg(before_b, c);
  }

  Time exchange_after(int site) {
    const int a = ring_.next(site);
    for (const int b : neighbours_[site]) {
      const Time first_gain = paths_.leg(site, a) - paths_.leg(site, b);
      if (first_gain <= 0) continue;
      const int before_b = ring_.previous(b);
      for (const int c : neighbours_[before_b]) {
        const Time second_gain = first_gain + paths_.leg(before_b, b) - paths_.leg(before_b, c);
        if (second_gain <= 0 || ring_.steps(a, c) <= ring_.steps(a, b)) continue;
        const int before_c = ring_.previous(c);
        if (second_gain + paths_.leg(before_c, c) > paths_.leg(before_c, a))
          return exchange(a, b, c);
      }
    }
    return 0;
  }

  /// The tour is open between `anchor` and `loose`, and is `gain` shorter so far.
  Time extend_chain(int anchor, int loose, Time gain, size_t depth) {
    struct Step {
      Time gain;
      int joined, freed;
    };
    std::array<Step, kTour.neighbours> steps{};
    size_t count = 0;
    budget_.spend(kTour.chain_step_cost);
    const bool forwards = ring_.next(anchor) == loose;
    for (const int joined : neighbours_[loose]) {
      const Time left = gain - paths_.leg(loose, joined);
      if (left <= 0) break;
      const int freed = forwards ? ring_.previous(joined) : ring_.next(joined);
      const auto link = std::minmax(joined, freed);
      const auto* const end = links_.cbegin() + depth;
      if (joined == anchor || freed == loose || std::find(links_.cbegin(), end, Link(link)) != end)
        continue;
      steps[count++] = {left + paths_.leg(joined, freed), joined, freed};
    }
    for (size_t tried = 0; tried < std::min(count, kTour.breadth[depth]); ++tried) {
      Step& best = *std::max_element(steps.begin(), steps.begin() + count,
                                     [](const Step& a, const Step& b) { return a.gain < b.gain; });
      const Time open_gain = std::exchange(best.gain, -1);
      Time found = open_gain - paths_.leg(best.freed, anchor);
      if (found <= 0 && depth + 1 == kTour.breadth.size()) break;
      const size_t mark = ring_.mark();
      forwards ? ring_.flip(loose, best.freed) : ring_.flip(best.freed, loose);
      links_[depth] = std::minmax(loose, best.joined);
      if (found <= 0) found = extend_chain(anchor, best.freed, open_gain, depth + 1);
      if (found > 0) {
        wake({anchor, loose, best.joined, best.freed});
        return found;
      }
      ring_.undo_to(mark);
    }
    return 0;
  }

  using Link = std::pair<int, int>;
  static constexpr unsigned kSitesBetweenLooks = 256;

  const ShortestPaths& paths_;
  const std::vector<std::vector<int>>& neighbours_;
  Ring& ring_;
  WorkBudget& budget_;
  unsigned looked_at_ = 0;
  std::vector<int> awake_;
  std::vector<bool> queued_;
  /// The links that the current chain has made, and so must not cut.
  std::array<Link, kTour.breadth.size()> links_{};
};

}  // namespace

TourShortener::TourShortener(const ShortestPaths& paths, const std::vector<int>& sites,
                             int site_count)
    : paths_(paths), neighbours_(site_count) {
  parallel_for(std::ssize(sites), [&](std::int64_t at) {
    neighbours_[sites[at]] = paths.nearest(sites[at], kTour.neighbours, sites);
  });
}

Time TourShortener::length(const std::vector<int>& tour) const {
  Time length = 0;
  for (size_t at = 0; at < tour.size(); ++at)
    length += paths_.leg(tour[at], tour[(at + 1) % tour.size()]);
  return length;
}

void TourShortener::shorten(std::vector<int>& tour, WorkBudget& budget, Random& random) const {
  if (tour.size() < 3) return;
  std::vector<int> working = tour;
  Ring ring(working, neighbours_.size(), budget);
  Descent descent(paths_, neighbours_, ring, budget);
  for (const int site : tour) descent.wake({site});
  descent.settle();
  tour = working;
  // Slightly longer tours are let through, to escape local optima, but only the shortest is kept.
  const double temperature = kTour.temperature * static_cast<double>(length(tour)) / ring.size();
  for (Time excess = 0; ring.size() >= 4 && !budget.used_up();) {
    ring.commit();
    Time gain = descent.kick(random.pick(working), random);
    gain += descent.settle();
    if (static_cast<double>(gain) < temperature * std::log(random.uniform())) {
      ring.undo_to(0);
      continue;
    }
    excess = std::max<Time>(0, excess - gain);
    if (excess == 0) tour = working;
  }
}

}  // namespace rondo::service
