#include "core/collection/search/beam.h"

#include <algorithm>
#include <optional>

namespace rondo::collection {
namespace {

/// A long way to the horizon is searched so many edges ahead, and the first half of them are kept.
constexpr int kLookAhead = 24;

}  // namespace

Beam::Beam(const PathSearchData& data)
    : data_(data), candidate_at_(data.size(), -1), own_visit_(data.size(), -1) {}

void Beam::start(const OpenPath& path) {
  labels_.assign(1, {path.here()});
  layer_ = 0;
}

template <typename Allows, typename Consider>
bool Beam::grow(const OpenPath& path, const BeamTerms& terms, Random& random, Allows allows,
                Consider consider) {
  for (int parent = layer_; parent < std::ssize(labels_); ++parent) {
    const Label& from = labels_[parent];
    for (int at = parent; at > 0; at = labels_[at].parent) {
      const Visit& visit = labels_[at].visit;
      own_visit_[visit.node] = std::max(own_visit_[visit.node], visit.step);
    }
    for (const auto& [node, steps] : data_.exits(from.visit.node)) {
      const Visit visit{node, from.visit.step + steps};
      if (!allows(visit)) continue;
      const double gain = path.gain(visit, std::max(own_visit_[node], path.last_visit(node))) +
                          terms.noise * random.uniform();
      const Label label{visit, parent, from.gain + gain, from.rank + gain - terms.price * steps};
      consider(label);
      propose(label);
    }
    for (int at = parent; at > 0; at = labels_[at].parent) own_visit_[labels_[at].visit.node] = -1;
    // Retracing a walk takes about as long as trying so many edges.
    constexpr int kEffortOfAWalk = 4;
    effort_ += kEffortOfAWalk + std::ssize(data_.exits(from.visit.node));
  }
  keep_best(terms.width);
  return layer_ < std::ssize(labels_);
}

void Beam::propose(const Label& label) {
  int& slot = candidate_at_[label.visit.node];
  const bool is_best = slot < 0 || label.rank > candidates_[slot].rank;
  if (slot >= 0 && candidates_[slot].visit.step == label.visit.step) {
    if (is_best) candidates_[slot] = label;
    return;
  }
  if (is_best) slot = static_cast<int>(candidates_.size());
  candidates_.push_back(label);
}

void Beam::keep_best(int width) {
  for (const Label& label : candidates_) candidate_at_[label.visit.node] = -1;
  if (std::ssize(candidates_) > width) {
    std::ranges::nth_element(candidates_, candidates_.begin() + width, std::greater(),
                             &Label::rank);
    candidates_.resize(width);
  }
  layer_ = static_cast<int>(labels_.size());
  labels_.insert(labels_.end(), candidates_.begin(), candidates_.end());
  candidates_.clear();
}

std::vector<Visit> Beam::walk_of(const Label& last) const {
  std::vector<Visit> walk;
  for (const Label* label = &last; label->parent >= 0; label = &labels_[label->parent])
    walk.push_back(label->visit);
  std::ranges::reverse(walk);
  return walk;
}

bool Beam::follows(const Label& last, std::span<const Visit> walk) const {
  const Label* label = &last;
  for (const Visit& visit : std::views::reverse(walk)) {
    if (label->parent < 0 || label->visit.node != visit.node) return false;
    label = &labels_[label->parent];
  }
  return label->parent < 0;
}

std::vector<Visit> Beam::bridge(const OpenPath& path, std::span<const Visit> old, int leeway,
                                const BeamTerms& terms, Random& random) {
  const Visit goal = old.back();
  const int latest = std::min(goal.step + leeway, data_.horizon());
  const std::span<const std::uint16_t> distances = data_.distances_to(goal.node);
  const auto in_time = [&](Visit visit) { return visit.step + distances[visit.node] <= latest; };
  std::optional<Label> best;
  const auto consider = [&](const Label& label) {
    if (label.visit.node == goal.node && (leeway > 0 || label.visit.step == goal.step) &&
        (!best || label.rank > best->rank) && !follows(label, old))
      best = label;
  };
  start(path);
  // Short edges may take the place of long ones, but a layer's cost grows with its depth.
  for (auto layers = std::ssize(old) + kLookAhead; layers > 0; --layers) {
    if (!grow(path, terms, random, in_time, consider)) break;
  }
  return best ? walk_of(*best) : std::vector<Visit>();
}

double Beam::finish(OpenPath& path, const BeamTerms& terms, Random& random) {
  const auto can_finish = [&](Visit visit) { return data_.can_finish(visit.node, visit.step); };
  double gain = 0;
  for (bool goes_on = true; goes_on;) {
    std::optional<Label> whole;
    const auto consider = [&](const Label& label) {
      if (data_.may_stop(label.visit.node, label.visit.step) &&
          (!whole || label.gain > whole->gain))
        whole = label;
    };
    start(path);
    consider(labels_.front());
    for (int layer = 0; layer < kLookAhead && goes_on; ++layer)
      goes_on = grow(path, terms, random, can_finish, consider);
    // A walk that can be finished but cannot go on is whole, so there is always one of the two.
    std::vector<Visit> walk =
        walk_of(goes_on ? std::ranges::max(std::span(labels_).subspan(layer_), {}, &Label::rank)
                        : whole.value_or(labels_.front()));
    if (goes_on) walk.resize(kLookAhead / 2);
    for (const Visit& visit : walk) {
      gain += path.gain(visit);
      path.push(visit);
    }
  }
  return gain;
}

}  // namespace rondo::collection
