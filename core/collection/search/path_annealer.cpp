#include "core/collection/search/path_annealer.h"

#include <algorithm>
#include <cmath>

#include "core/collection/pacing.h"
#include "core/collection/search/beam.h"

namespace rondo::collection {
namespace {

struct MoveParams {
  double replanning_share = 0.3;
  int most_replanned = 30;
  int widest_beam = 16;
  /// The beam's noise, in temperatures, lies within a factor of this. Much of it frees a short path
  /// from the walks that the beam would find every time.
  double noise = 0.3, noise_spread = 10;
  /// The beam's price of a step lies within this factor of what the old visits gained in one.
  double price_spread = 1.5;
  /// This share of the replannings may shift the rest of the path in time.
  double shifting_share = 0.3;
  /// A shift rescores all the rest, so it is tried only where at most so many visits follow.
  int most_shifted = 1000;
  /// The beam that mends the path's end after a shift is this wide.
  int mending_width = 4;
  /// A reversal or a swap spans at most so many visits.
  int longest_reordering = 200;
  /// The nominal cost of a move, of an edge in a beam, and of a visit that is rescored.
  double move_nanoseconds = 150, edge_nanoseconds = 18, visit_nanoseconds = 20;
};

/// From 1 to `most`, evenly in the logarithm.
int log_uniform_count(int most, Random& random) {
  return static_cast<int>(std::pow(most + 1, random.uniform()));
}

/// The moves at a path's cursor, for one slice.
class PathEditor {
 public:
  PathEditor(const PathSearchData& data, OpenPath& path, double temperature, Random& random)
      : data_(data), path_(path), beam_(data), temperature_(temperature), random_(random) {}

  /// Makes one move if Metropolis's rule accepts it, and returns what the path has gained.
  double try_move(WorkBudget& budget) {
    const int cursor = path_.count_behind();
    lifted_.clear();
    gain_ = 0;
    const bool whole =
        random_.chance(params_.replanning_share) || path_.count_ahead() < 2 ? replan() : reorder();
    const bool accepted = whole && gain_ >= temperature_ * std::log(random_.uniform());
    if (accepted) {
      path_.retreat_to(cursor);
    } else {
      while (path_.count_behind() > cursor) path_.pop();
      for (const Visit& visit : std::views::reverse(lifted_)) path_.push_ahead(visit);
    }
    budget.spend(params_.move_nanoseconds +
                 params_.edge_nanoseconds * static_cast<double>(beam_.take_effort()) +
                 params_.visit_nanoseconds * static_cast<double>(lifted_.size()));
    return accepted ? gain_ : 0;
  }

 private:
  /// Takes the next visits out of the path.
  void lift(int count) {
    for (int taken = 0; taken < count; ++taken) {
      lifted_.push_back(path_.pop_ahead());
      gain_ -= path_.gain(lifted_.back());
    }
  }

  [[nodiscard]] bool may_shift() const { return path_.count_ahead() <= params_.most_shifted; }

  /// What the lifted visits gained in a step.
  [[nodiscard]] double lifted_rate() const {
    return lifted_.empty() ? 0 : -gain_ / (lifted_.back().step - path_.here().step);
  }

  /// Puts a walk in the place of the lifted visits. If it ends at another step than they did, the
  /// rest of the path shifts with it, and its end is cut or grown to fit.
  void lay(std::vector<Visit> walk) {
    const int shift = walk.back().step - lifted_.back().step;
    if (shift != 0) {
      for (int offset = 0; offset < path_.count_ahead(); ++offset)
        walk.push_back({path_.ahead(offset).node, path_.ahead(offset).step + shift});
      lift(path_.count_ahead());
    }
    const bool is_last = path_.count_ahead() == 0;
    const double price = lifted_rate();
    while (is_last && !walk.empty() && !data_.can_finish(walk.back().node, walk.back().step))
      walk.pop_back();
    for (const Visit& visit : walk) {
      gain_ += path_.gain(visit);
      path_.push(visit);
    }
    if (is_last) gain_ += beam_.finish(path_, {params_.mending_width, price}, random_);
  }

  /// Like `reorder`, it returns whether the path is whole again.
  bool replan() {
    const int count =
        std::min(1 + log_uniform_count(params_.most_replanned, random_), path_.count_ahead());
    lift(count);
    const BeamTerms terms{log_uniform_count(params_.widest_beam, random_),
                          lifted_rate() * random_.around(1, params_.price_spread),
                          random_.around(params_.noise, params_.noise_spread) * temperature_};
    if (path_.count_ahead() == 0) {
      gain_ += beam_.finish(path_, terms, random_);
      return true;
    }
    const int steps = lifted_.back().step - path_.here().step;
    const int leeway =
        may_shift() && random_.chance(params_.shifting_share) ? 2 * steps / count : 0;
    std::vector<Visit> walk = beam_.bridge(path_, lifted_, leeway, terms, random_);
    if (walk.empty()) return false;
    lay(std::move(walk));
    return true;
  }

  /// The offset of the first visit after `offset` to a random neighbour of this node, or -1.
  int visit_to_a_neighbour(int node, int offset) {
    const int neighbour = random_.pick(data_.exits(node)).node;
    const int end = std::min(path_.count_ahead(), params_.longest_reordering);
    for (int at = offset + 1; at < end; ++at) {
      if (path_.ahead(at).node == neighbour) return at;
    }
    return -1;
  }

  /// Goes straight to a later visit. It then either works back from there, as in 2-opt, or goes on
  /// for a while and makes up for the skipped visits afterwards, as in Or-opt.
  bool reorder() {
    const int jump = visit_to_a_neighbour(path_.here().node, 0);
    if (jump < 0) return false;
    const bool reverses = random_.chance(0.5);
    const int rejoin = reverses ? jump + 1 : visit_to_a_neighbour(path_.ahead(jump - 1).node, jump);
    if (rejoin < 0) return false;
    std::vector<Visit> walk;
    const auto go_to = [&](int offset) {
      const Visit from = walk.empty() ? path_.here() : walk.back();
      const int node = path_.ahead(offset).node;
      const int steps = data_.steps_between(from.node, node);
      walk.push_back({node, from.step + steps});
      return steps > 0;
    };
    for (int at = 0; at < rejoin; ++at) {
      if (!go_to(reverses ? jump - at : (jump + at) % rejoin)) return false;
    }
    if (rejoin < path_.count_ahead() && !go_to(rejoin)) return false;
    const auto count = static_cast<int>(walk.size());
    if (walk.back().step != path_.ahead(count - 1).step && !may_shift()) return false;
    lift(count);
    lay(std::move(walk));
    return true;
  }

  MoveParams params_;
  const PathSearchData& data_;
  OpenPath& path_;
  Beam beam_;
  double temperature_;
  Random& random_;
  std::vector<Visit> lifted_;
  double gain_ = 0;
};

}  // namespace

std::vector<int> first_path(const PathSearchData& data) {
  constexpr double kEdgesToTry = 2e6;
  constexpr double kWidest = 32;
  const CollectionProblem& problem = data.problem();
  const double edges_in_a_walk = 1 + 1.0 * data.horizon() * problem.edges.arc_count() / data.size();
  const double price = Pacing(problem).price;
  OpenPath path(data, {problem.start});
  Random unused(0);
  Beam(data).finish(
      path, {static_cast<int>(std::clamp(kEdgesToTry / edges_in_a_walk, 1.0, kWidest)), price},
      unused);
  return path.nodes();
}

PathAnnealer::PathAnnealer(const PathSearchData& data, std::vector<int> path,
                           GeometricSchedule temperature)
    : data_(&data), temperature_(temperature), path_(std::move(path)) {
  best_.challenge(data.problem(), path_);
}

PathAnnealer::PathAnnealer(const PathSearchData& data, const Checkpoint& checkpoint,
                           const std::string& name)
    : data_(&data),
      temperature_{checkpoint.number<double>(name + ".first_temperature"),
                   checkpoint.number<double>(name + ".last_temperature")},
      path_(checkpoint.array<int>(name + ".path")),
      cursor_(checkpoint.number<int>(name + ".cursor")) {
  best_.challenge(data.problem(), checkpoint.array<int>(name + ".best"));
}

void PathAnnealer::save(Checkpoint& checkpoint, const std::string& name) const {
  checkpoint.put_number(name + ".first_temperature", temperature_.first);
  checkpoint.put_number(name + ".last_temperature", temperature_.last);
  checkpoint.put(name + ".path", path_);
  checkpoint.put_number(name + ".cursor", cursor_);
  checkpoint.put(name + ".best", best_.solution);
}

void PathAnnealer::anneal(double progress, WorkBudget& budget, Random& random) {
  const CollectionProblem& problem = data_->problem();
  OpenPath path(*data_, path_);
  while (path.count_behind() < cursor_) path.advance();
  const double visit_pays = best_.score.total / static_cast<double>(best_.solution.size());
  PathEditor editor(*data_, path, temperature_.at(progress) * visit_pays, random);
  double total = problem.total(path_);
  while (!budget.used_up()) {
    total += editor.try_move(budget);
    if (path.count_ahead() > 0) {
      path.advance();
      continue;
    }
    path.retreat_to(1);
    if (total <= best_.score.total) continue;
    // The running total gathers rounding errors, so the scorer has the last word.
    const std::vector<int> nodes = path.nodes();
    total = problem.total(nodes);
    best_.challenge(problem, nodes, {total});
  }
  path_ = path.nodes();
  cursor_ = path.count_behind();
  best_.challenge(problem, path_);
}

}  // namespace rondo::collection
