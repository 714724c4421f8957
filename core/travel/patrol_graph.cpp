#include <fmt/format.h>

#include <sstream>

#include "core/io/config/setting.h"
#include "core/io/errors.h"
#include "core/io/limits.h"
#include "core/io/text/encoding.h"
#include "core/io/text/text.h"
#include "core/travel/travel_file.h"

namespace rondo {
namespace {

class Words {
 public:
  explicit Words(const InputFile& file) : lines_(decode_text(file)) {
    here_.file = std::make_shared<std::string>(file.name);
  }

  Node take(const std::string& label, const std::string& key = {}) {
    if (!advance()) {
      throw InputError(fmt::format("{}: the patrol graph ends where {} should be; check its counts",
                                   here_.location(), label));
    }
    Node word = make(Node::Kind::kScalar);
    word.label = label;
    word.key = key;
    return word;
  }

  double number(const std::string& label) { return Setting(take(label)).number(); }

  std::int64_t count(const std::string& label, std::int64_t least) {
    return Setting(take(label)).whole(least, kMostSites);
  }

  [[nodiscard]] Node make(Node::Kind kind) const {
    Node node = here_;
    node.kind = kind;
    return node;
  }

  void expect_end() {
    if (advance()) {
      throw InputError(fmt::format("{}: \"{}\" follows the last vertex; check the vertex count",
                                   here_.location(), here_.text));
    }
  }

 private:
  bool advance() {
    for (std::string line; !(words_ >> here_.text); ++here_.line) {
      if (!std::getline(lines_, line)) return false;
      words_ = std::istringstream(line);
    }
    return true;
  }

  std::istringstream lines_;
  std::istringstream words_;
  Node here_;
};

}  // namespace

TravelFile read_patrol_graph(const InputFile& file) {
  Words words(file);
  const std::int64_t vertices = words.count("the patrol graph's vertex count", 1);
  for (const char* unused : {"the width", "the height", "the scale", "an offset", "an offset"}) {
    words.number(unused);
  }
  TravelFile graph{.edges = words.make(Node::Kind::kList)};
  for (std::int64_t vertex = 0; vertex < vertices; ++vertex) {
    const Node id = words.take("a vertex's id", "id");
    Node& site = graph.sites.emplace_back(words.make(Node::Kind::kMap));
    site.children = {id, words.take("a vertex's x", "x"), words.take("a vertex's y", "y")};
    for (auto left = words.count("a vertex's number of neighbours", 0); left > 0; --left) {
      const Node neighbour = words.take("a neighbour's id");
      const Node direction = words.take("a compass direction");
      if (parse_number(direction.text)) Setting(direction).reject("write it as N, NE, E and so on");
      Node& edge = graph.edges.children.emplace_back(words.make(Node::Kind::kList));
      edge.children = {id, neighbour, words.take("a move's time")};
    }
  }
  words.expect_end();
  return graph;
}

}  // namespace rondo
