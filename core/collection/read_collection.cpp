#include "core/collection/read_collection.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/io/config/names.h"
#include "core/service/read/read_sites.h"
#include "core/travel/read_position.h"

namespace rondo::collection {
namespace {

constexpr size_t kLongestProfile = 1000;
constexpr int kMostMemoryStates = 1000;

std::vector<double> read_profile(const Setting& profile) {
  const Node list = profile.as_list();
  std::vector<double> shares;
  for (const Setting& share : Setting(list, profile.name()).items())
    shares.push_back(share.not_negative());
  if (shares.empty() || shares.size() > kLongestProfile) {
    profile.fail(fmt::format("has {} entries; give from 1 to {}, such as [1, 0.8, 0.3]",
                             shares.size(), kLongestProfile));
  }
  return shares;
}

RewardNode read_node(const Setting& keys) {
  Faults faults;
  RewardNode node{service::read_site(keys, Clock(), faults)};
  faults.attempt([&] { node.rate = keys["rate"].not_negative(); });
  faults.attempt([&] { node.adversary = keys["adversary"].flag_or(false); });
  faults.attempt([&] {
    if (keys["profile"].given() && keys["survival"].given())
      keys["profile"].fail("stands beside \"survival\"; keep one of the two");
    if (keys["profile"].given()) {
      node.profile = read_profile(keys["profile"]);
    } else if (keys["survival"].given() || node.rate > 0) {
      node.survival = keys["survival"].number(0, 1);
    }
  });
  faults.raise();
  node.set_payoff();
  return node;
}

EntryKind node_kind() {
  EntryKind kind{.noun = "node",
                 .example = "{id: a, rate: 1, survival: 0.5}",
                 .most = kMostSites,
                 .columns = {{"id", {"id", "node id", "node"}, Cells::kText},
                             {"rate", {"rate"}},
                             {"survival", {"survival"}},
                             {"profile", {"profile"}, Cells::kText},
                             {"adversary", {"adversary", "opponent"}, Cells::kText}},
                 .try_out = read_node};
  std::ranges::copy(position_columns(), std::back_inserter(kind.columns));
  return kind;
}

/// Gathers the edges. A route lists only nodes, so two nodes can have but one edge each way.
class EdgeList {
 public:
  explicit EdgeList(const std::vector<RewardNode>& nodes)
      : node_(nodes, "node"), exits_(nodes.size()) {}

  void add(const Setting& from, const Setting& to, const Setting* steps) {
    const Time length = steps != nullptr && steps->given() ? steps->whole(1, kLongestEdge) : 1;
    const Time known = exits_[node_(from)].try_emplace(node_(to), length).first->second;
    if (known == length) return;
    to.fail(fmt::format(
        "repeats the edge from \"{}\" to \"{}\", with {} steps in place of {}; keep one of "
        "the two, or lead one through a node with the rate 0",
        from.text(), to.text(), length, known));
  }

  void put_into(CollectionProblem& problem) const {
    for (const std::map<int, Time>& exits : exits_) {
      for (const auto& [target, steps] : exits) {
        problem.edges.add_arc(target);
        problem.edge_steps.push_back(steps);
      }
      problem.edges.end_node();
    }
    if (std::ranges::count(problem.edge_steps, 1) == problem.edges.arc_count())
      problem.edge_steps.clear();
  }

 private:
  Names node_;
  std::vector<std::map<int, Time>> exits_;
};

void read_edge_table(Config& config, EdgeList& edges, Faults& faults) {
  const Setting table = config.root()["edges"];
  const std::vector<Entry> rows =
      table_entries(config, table,
                    {{"from", {"from", "source"}, Cells::kText},
                     {"to", {"to", "target"}, Cells::kText},
                     {.key = "steps", .headers = {"steps"}, .only_if_named = true}});
  if (rows.empty()) table["file"].reject("it has no rows under its header; add the edges");
  if (!table["columns"]["steps"].given()) {
    for (const auto& [header, cell] : rows.front().notes) {
      config.warn(fmt::format(
          "{0}: the column \"{1}\" is not read, so every edge takes one step; if it holds the "
          "steps, give edges the key columns: {{steps: {1}}}",
          table["file"].text(), header));
    }
  }
  for (const Entry& row : rows) {
    const Setting keys = row.setting();
    const Setting steps = keys["steps"];
    faults.attempt([&] { edges.add(keys["from"], keys["to"], &steps); });
  }
}

void read_edges(Config& config, CollectionProblem& problem, Faults& faults) {
  const Setting list = config.root()["edges"];
  EdgeList edges(problem.nodes);
  if (list.is_map()) {
    read_edge_table(config, edges, faults);
  } else {
    for (const Setting& edge : list.items()) {
      faults.attempt([&] {
        const bool has_steps = edge.node().children.size() == 3;
        const std::vector<Setting> parts =
            edge.items(has_steps ? 3 : 2, "[from, to] or [from, to, steps]");
        edges.add(parts[0], parts[1], has_steps ? &parts[2] : nullptr);
      });
    }
  }
  edges.put_into(problem);
}

void read_horizon(const Setting& root, CollectionProblem& problem) {
  if (!root["horizon"].given()) {
    if (root["end"].given()) root["end"].fail("needs a horizon; give one, or remove the end");
    return;
  }
  const auto longest =
      std::min<std::int64_t>(kLongestCollectionHorizon, kMostNodeSteps / problem.size());
  if (root["horizon"].number() > static_cast<double>(longest)) {
    root["horizon"].reject(
        fmt::format("with {} nodes the limit is {}; leave it out for the long-run average",
                    problem.size(), longest));
  }
  problem.horizon = static_cast<int>(root["horizon"].whole(0, longest));
  if (root["end"].given()) problem.end = Names(problem.nodes, "node")(root["end"]);
  problem.tolerance = 0;
}

void read_question(const Setting& root, CollectionProblem& problem, Faults& faults) {
  faults.attempt([&] { problem.start = Names(problem.nodes, "node")(root["start"]); });
  faults.attempt([&] { read_horizon(root, problem); });
  if (root["tolerance"].given())
    faults.attempt([&] { problem.tolerance = root["tolerance"].not_negative(); });
  if (root["at_least"].given())
    faults.attempt([&] { problem.at_least = root["at_least"].number(); });
  if (!root["memory"].given()) return;
  faults.attempt([&] {
    problem.memory = static_cast<int>(root["memory"].whole(1, kMostMemoryStates));
    if (problem.horizon || problem.is_game())
      root["memory"].fail("is for an endless problem with no adversary; remove it");
  });
}

}  // namespace

CollectionProblem read_collection(Config& config) {
  const Setting root = config.root();
  Faults faults;
  faults.attempt([&] {
    root.allow({"problem", "nodes", "edges", "start", "horizon", "end", "tolerance", "memory",
                "at_least", "memory_limit_gb", "training", "search"});
  });
  CollectionProblem problem;
  faults.attempt([&] {
    for (const Entry& entry : gather_entries(config, node_kind(), faults)) {
      RewardNode& node = problem.nodes.emplace_back();
      faults.attempt([&] { node = read_node(entry.setting()); });
      node.id = entry.id;
      node.notes = entry.notes;
    }
    read_question(root, problem, faults);
    read_edges(config, problem, faults);
  });
  faults.raise();
  return problem;
}

std::vector<int> read_walk(const Setting& ids, const CollectionProblem& problem,
                           std::vector<int> before) {
  const Names node(problem.nodes, "node");
  for (const Setting& id : ids.items()) {
    if (before.empty() && node(id) != problem.start)
      id.reject(
          fmt::format("a route begins at the start, \"{}\"", problem.nodes[problem.start].id));
    if (!before.empty() && !problem.has_edge(before.back(), node(id)))
      id.reject(fmt::format("no edge leads there from \"{}\"", problem.nodes[before.back()].id));
    before.push_back(node(id));
  }
  return before;
}

}  // namespace rondo::collection
