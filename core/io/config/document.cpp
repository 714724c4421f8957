#include "core/io/config/document.h"

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <sstream>

#include "core/io/errors.h"
#include "core/io/limits.h"
#include "core/io/text/encoding.h"
#include "core/run/cutoff.h"

namespace rondo {
namespace {

/// Assembles a tree from a parser's events.
class TreeBuilder {
 public:
  TreeBuilder(const std::string& file, size_t most_keys)
      : file_(std::make_shared<std::string>(file)), most_keys_(most_keys) {
    root_.file = file_;
  }

  [[nodiscard]] Node make(Node::Kind kind, int line, std::string text = {}) const {
    Node node;
    node.kind = kind;
    node.line = line;
    node.file = file_;
    node.text = std::move(text);
    return node;
  }

  void open(Node::Kind kind, int line) {
    open_.push_back({make(kind, line), std::nullopt});
    if (open_.size() > kDeepestNesting)
      open_.back().node.fail(
          fmt::format("this is nested too deeply; the limit is {} levels", kDeepestNesting));
  }

  Node close() {
    Node node = std::move(open_.back().node);
    open_.pop_back();
    if (const Node* merged = node.find("<<")) merge(node, Node(*merged));
    return node;
  }

  void add(Node node) {
    constexpr size_t kValuesBetweenLooks = 1000;
    if (values_ % kValuesBetweenLooks == kValuesBetweenLooks - 1) check_cutoff();
    if (++values_ > kMostValues)
      node.fail(fmt::format("this file has more than {} values", kMostValues));
    if (open_.empty()) {
      root_ = std::move(node);
      return;
    }
    auto& [parent, key, key_lines] = open_.back();
    if (parent.kind == Node::Kind::kList) {
      parent.children.push_back(std::move(node));
    } else if (!key) {
      check_key(node, key_lines);
      key = std::move(node);
    } else {
      node.key = key->text;
      node.line = key->line;
      parent.children.push_back(std::move(node));
      key.reset();
    }
  }

  Node take_root() { return std::move(root_); }

 private:
  struct Open {
    Node node;
    std::optional<Node> key;
    std::map<std::string, int> key_lines;
  };

  void check_key(const Node& key, std::map<std::string, int>& key_lines) const {
    if (key.kind != Node::Kind::kScalar) key.fail("a key must be a plain word");
    if (key_lines.size() >= most_keys_)
      key.fail(fmt::format("this map has more than {} keys", most_keys_));
    if (const auto [first, is_new] = key_lines.emplace(key.text, key.line); !is_new) {
      key.fail(fmt::format("the key \"{}\" is repeated (first on line {}); keep one of them",
                           key.text, first->second));
    }
  }

  static void merge(Node& map, const Node& merged) {
    std::erase_if(map.children, [](const Node& child) { return child.key == "<<"; });
    const bool several = merged.kind == Node::Kind::kList;
    for (const Node& source : several ? merged.children : std::vector{merged}) {
      if (source.kind != Node::Kind::kMap) merged.fail("\"<<\" must name a map");
      for (const Node& child : source.children) {
        if (map.find(child.key) == nullptr) map.children.push_back(child);
      }
    }
  }

  std::shared_ptr<const std::string> file_;
  size_t most_keys_;
  std::vector<Open> open_;
  size_t values_ = 0;
  Node root_;
};

size_t count_values(const Node& node) {
  // Long text takes as much room as several values.
  size_t count = 1 + (node.text.size() + node.key.size()) / sizeof(Node);
  for (const Node& child : node.children) count += count_values(child);
  return count;
}

class YamlEvents : public YAML::EventHandler {
 public:
  using Mark = YAML::Mark;
  using Anchor = YAML::anchor_t;
  using Style = YAML::EmitterStyle::value;

  explicit YamlEvents(TreeBuilder& tree) : tree_(tree) {}

  void OnDocumentStart(const Mark& /*mark*/) override { ++documents_; }
  void OnDocumentEnd() override {}
  void OnNull(const Mark& mark, Anchor anchor) override {
    if (documents_ == 1) add(tree_.make(Node::Kind::kNull, mark.line + 1), anchor);
  }
  void OnScalar(const Mark& mark, const std::string& /*tag*/, Anchor anchor,
                const std::string& text) override {
    add(tree_.make(Node::Kind::kScalar, mark.line + 1, text), anchor);
  }
  void OnAlias(const Mark& mark, Anchor anchor) override {
    const Node here = tree_.make(Node::Kind::kNull, mark.line + 1);
    if (!anchored_.contains(anchor)) here.fail("an alias cannot hold itself");
    aliased_ += count_values(anchored_[anchor]);
    if (aliased_ > kMostAliasedValues)
      here.fail(
          fmt::format("the aliases expand too far; the limit is {} values", kMostAliasedValues));
    tree_.add(anchored_[anchor]);
  }
  void OnSequenceStart(const Mark& mark, const std::string& /*tag*/, Anchor anchor,
                       Style /*style*/) override {
    open(Node::Kind::kList, mark, anchor);
  }
  void OnMapStart(const Mark& mark, const std::string& /*tag*/, Anchor anchor,
                  Style /*style*/) override {
    open(Node::Kind::kMap, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  void open(Node::Kind kind, const Mark& mark, Anchor anchor) {
    tree_.open(kind, mark.line + 1);
    open_anchors_.push_back(anchor);
  }
  void close() {
    add(tree_.close(), open_anchors_.back());
    open_anchors_.pop_back();
  }
  void add(Node node, Anchor anchor) {
    if (documents_ > 1) node.fail("a second document starts here; keep one");
    if (anchor != YAML::NullAnchor) anchored_[anchor] = node;
    tree_.add(std::move(node));
  }

  TreeBuilder& tree_;
  std::map<Anchor, Node> anchored_;
  std::vector<Anchor> open_anchors_;
  size_t aliased_ = 0;
  int documents_ = 0;
};

/// JSON has its own parser: it is far quicker on a large matrix, and knows JSON's escapes.
class JsonEvents : public nlohmann::json::json_sax_t {
 public:
  JsonEvents(TreeBuilder& tree, const std::string& text)
      : tree_(tree), text_(text), stream_(text) {}

  void read() { nlohmann::json::sax_parse(stream_, this); }

  bool null() override { return add(Node::Kind::kNull, ""); }
  bool boolean(bool value) override { return scalar(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return scalar(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return scalar(std::to_string(value)); }
  bool number_float(number_float_t /*value*/, const string_t& text) override {
    return scalar(text);
  }
  bool string(string_t& text) override { return scalar(text); }
  bool key(string_t& text) override { return scalar(text); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(size_t /*size*/) override { return open(Node::Kind::kMap); }
  bool start_array(size_t /*size*/) override { return open(Node::Kind::kList); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool parse_error(size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    return false;
  }

 private:
  int line() {
    // The parser may have read one character past a number, so the last is left out.
    const std::streamoff read = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    for (; counted_ + 1 < read; ++counted_) line_ += text_[counted_] == '\n' ? 1 : 0;
    return line_;
  }
  bool scalar(const std::string& text) { return add(Node::Kind::kScalar, text); }
  bool add(Node::Kind kind, const std::string& text) {
    tree_.add(tree_.make(kind, line(), text));
    return true;
  }
  bool open(Node::Kind kind) {
    tree_.open(kind, line());
    return true;
  }
  bool close() {
    tree_.add(tree_.close());
    return true;
  }

  TreeBuilder& tree_;
  const std::string& text_;
  std::istringstream stream_;
  std::streamoff counted_ = 0;
  int line_ = 1;
};

Node parse_tree(const InputFile& file, size_t most_keys) {
  const std::string text = decode_text(file);
  TreeBuilder tree(file.name, most_keys);
  if (nlohmann::json::accept(text)) {
    JsonEvents(tree, text).read();
    return tree.take_root();
  }
  try {
    std::istringstream stream(text);
    YAML::Parser parser(stream);
    YamlEvents events(tree);
    // The parser reports a stray comma as endless empty documents, so two are enough.
    if (parser.HandleNextDocument(events)) parser.HandleNextDocument(events);
  } catch (const YAML::Exception& error) {
    throw InputError(fmt::format(
        "{}:{}: this is not valid YAML ({}); check the brackets, quotes and indentation, and use "
        "spaces, not tabs",
        file.name, error.mark.line + 1, error.msg));
  }
  return tree.take_root();
}

}  // namespace

Node parse_document(const InputFile& file) { return parse_tree(file, kMostKeys); }

Node parse_json_line(const InputFile& line) {
  if (!nlohmann::json::accept(line.bytes))
    throw InputError(line.name + ": this is not valid JSON; write one whole object on each line");
  // A state may have a key for each asset of the largest fleet.
  constexpr size_t kMostKeysInAState = 20'000;
  Node root = parse_tree(line, kMostKeysInAState);
  if (root.kind != Node::Kind::kMap)
    throw InputError(line.name + ": this is not a JSON object; write the state as {\"key\": ...}");
  root.forget_lines();
  return root;
}

}  // namespace rondo
