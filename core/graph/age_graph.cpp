#include "core/graph/age_graph.h"

#include <algorithm>
#include <bit>
#include <map>

#include "core/graph/numbering.h"
#include "core/run/cutoff.h"

namespace rondo {
namespace {

using Age = AgeRules::Age;
using Word = Numbering::Word;

/// So many states are expanded between two looks at the limits.
constexpr int kBatch = 32;

/// Where one site's age lies in a state's key.
struct Field {
  int site = 0;
  int word = 0;
  int shift = 0;
  Word mask = 0;
};

int bits_for(Word largest) { return 64 - std::countl_zero(largest); }

/// The lowest bits of a key hold the vertex. Sites whose age never matters get no field.
std::vector<Field> lay_out(const AgeRules& rules) {
  std::vector<Field> fields;
  int word = 0;
  int used = bits_for(rules.vertices);
  for (int site = 0; site < std::ssize(rules.oldest); ++site) {
    if (rules.oldest[site] == 0 && rules.pays_when_cut.empty()) continue;
    const int bits = bits_for(rules.oldest[site]);
    if (used + bits >= 64) {
      ++word;
      used = 0;
    }
    fields.push_back({site, word, used, (Word{1} << bits) - 1});
    used += bits;
  }
  return fields;
}

class Explorer {
 public:
  explicit Explorer(const AgeRules& rules)
      : rules_(rules),
        fields_(lay_out(rules)),
        words_(fields_.empty() ? 1 : fields_.back().word + 1),
        numbers_(words_),
        vertices_(rules.vertices),
        ages_(rules.start_ages) {
    add_key({.vertex = rules.start, .time = 0});
    number(0, rules.start);
    keys_.clear();
  }

  [[nodiscard]] AgeGraph::Size size() const {
    return {numbers_.size(), found_.graph.arc_count(), words_ * std::int64_t{sizeof(Word)}};
  }

  /// Gives these states their arcs. Their targets are looked up together, so that the cache misses
  /// overlap.
  void expand(int first, int end) {
    for (int state = first; state < end; ++state) {
      const Word* key = numbers_.key(state);
      for (const Field& field : fields_)
        ages_[field.site] = static_cast<Age>((key[field.word] >> field.shift) & field.mask);
      for (const AgeRules::Move& move : vertex(found_.vertex[state]).moves) add_move(move);
    }
    size_t key = 0;
    for (int state = first; state < end; ++state) {
      for (const AgeRules::Move& move : vertex(found_.vertex[state]).moves)
        found_.graph.add_arc(number(key++, move.vertex));
      found_.graph.end_node();
    }
    keys_.clear();
  }

  [[nodiscard]] const AgeGraph& so_far() const { return found_; }

  AgeGraph finish() && {
    while (found_.graph.node_count() < numbers_.size()) found_.graph.end_node();
    return std::move(found_);
  }

 private:
  const AgeRules::Vertex& vertex(int number) {
    std::optional<AgeRules::Vertex>& known = vertices_[number];
    if (!known) known = rules_.describe(number);
    return *known;
  }

  void add_move(const AgeRules::Move& move) {
    const bool visits = move.site != AgeRules::kWait;
    const Age gap = visits ? std::min(ages_[move.site], rules_.oldest[move.site]) + move.time : 0;
    found_.visited.push_back(move.site);
    found_.gain.push_back(add_key(move) + (visits ? rules_.pays(move.site, gap) : 0) - move.cost);
    found_.overdue.push_back(visits && gap > rules_.oldest[move.site]);
    if (!rules_.unit_times) found_.time.push_back(static_cast<double>(move.time));
  }

  /// Queues the key of the state after a move, and returns the pay for the ages that it cuts.
  double add_key(const AgeRules::Move& move) {
    const std::vector<Age>& local = vertex(move.vertex).oldest;
    const std::vector<Age>& oldest = local.empty() ? rules_.oldest : local;
    keys_.resize(keys_.size() + words_);
    Word* key = &keys_[keys_.size() - words_];
    key[0] = move.vertex;
    double pay = 0;
    for (const Field& field : fields_) {
      if (field.site == move.site || oldest[field.site] == AgeRules::kOutOfReach) continue;
      const Age age = ages_[field.site] + move.time;
      const Age kept = std::min(age, oldest[field.site]);
      key[field.word] |= static_cast<Word>(kept) << field.shift;
      if (!rules_.pays_when_cut.empty())
        pay += rules_.pays_when_cut[field.site] * static_cast<double>(age - kept);
    }
    numbers_.prefetch(key);
    return pay;
  }

  int number(size_t queued_key, int its_vertex) {
    const int state = numbers_.number(&keys_[queued_key * words_]);
    if (state == std::ssize(found_.vertex)) found_.vertex.push_back(its_vertex);
    return state;
  }

  const AgeRules& rules_;
  std::vector<Field> fields_;
  int words_;
  Numbering numbers_;
  std::vector<std::optional<AgeRules::Vertex>> vertices_;
  std::vector<Age> ages_;
  std::vector<Word> keys_;
  AgeGraph found_;
};

/// The graph's rows of arcs belong to the states in `order`, and then to the others. This gives
/// each state the number of its row.
void renumber(AgeGraph& ages, const std::vector<int>& order) {
  std::vector<int> rows(ages.vertex.size(), -1);
  int next_row = 0;
  for (const int state : order) rows[state] = next_row++;
  std::vector<int> vertex(rows.size());
  for (size_t state = 0; state < rows.size(); ++state) {
    if (rows[state] < 0) rows[state] = next_row++;
    vertex[rows[state]] = ages.vertex[state];
  }
  Digraph graph;
  for (int row = 0; row < ages.graph.node_count(); ++row) {
    for (int arc = ages.graph.first_arc(row); arc < ages.graph.end_arc(row); ++arc)
      graph.add_arc(rows[ages.graph.target(arc)]);
    graph.end_node();
  }
  ages.graph = std::move(graph);
  ages.vertex = std::move(vertex);
}

/// Expands the states in the order of their earliest arrivals, as Dijkstra's algorithm does.
std::optional<AgeGraph> explore_until(Age horizon, Explorer explorer,
                                      const std::function<bool(const AgeGraph::Size&)>& give_up) {
  const AgeGraph& found = explorer.so_far();
  std::vector<Age> earliest{0};
  std::vector<int> order;
  for (std::map<Age, std::vector<int>> due{{0, {0}}}; !due.empty(); due.erase(due.begin())) {
    const auto& [now, states] = *due.begin();
    for (const int state : states) {
      if (earliest[state] < now) continue;
      const int first_arc = found.graph.arc_count();
      explorer.expand(state, state + 1);
      order.push_back(state);
      earliest.resize(found.vertex.size(), horizon);
      for (int arc = first_arc; arc < found.graph.arc_count(); ++arc) {
        const int target = found.graph.target(arc);
        const Age arrival = now + found.time_of(arc);
        if (arrival < earliest[target]) due[earliest[target] = arrival].push_back(target);
      }
      if (order.size() % kBatch != 0) continue;
      if (give_up(explorer.size())) return std::nullopt;
      check_cutoff();
    }
  }
  AgeGraph ages = std::move(explorer).finish();
  renumber(ages, order);
  return ages;
}

}  // namespace

std::optional<AgeGraph> AgeGraph::explore(const AgeRules& rules,
                                          const std::function<bool(const Size&)>& give_up) {
  Explorer explorer(rules);
  if (rules.horizon) return explore_until(*rules.horizon, std::move(explorer), give_up);
  int next = 0;
  for (int moves = 0; moves < rules.most_moves && next < explorer.size().states; ++moves) {
    for (const auto layer_end = static_cast<int>(explorer.size().states); next < layer_end;) {
      const int end = std::min(layer_end, next + kBatch);
      explorer.expand(next, end);
      if (give_up(explorer.size())) return std::nullopt;
      check_cutoff();
      next = end;
    }
  }
  return std::move(explorer).finish();
}

AgeGraph AgeGraph::only(const std::function<bool(int state, int arc)>& keep) const {
  AgeGraph part{.vertex = vertex};
  for (int state = 0; state < graph.node_count(); ++state) {
    for (int arc = graph.first_arc(state); arc < graph.end_arc(state); ++arc) {
      if (!keep(state, arc)) continue;
      part.graph.add_arc(graph.target(arc));
      part.visited.push_back(visited[arc]);
      part.gain.push_back(gain[arc]);
      part.overdue.push_back(overdue[arc]);
      if (!time.empty()) part.time.push_back(time[arc]);
    }
    part.graph.end_node();
  }
  return part;
}

}  // namespace rondo
