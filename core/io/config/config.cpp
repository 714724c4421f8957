#include "core/io/config/config.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "core/io/errors.h"
#include "core/io/files.h"
#include "core/io/text/encoding.h"
#include "core/io/text/text.h"

namespace rondo {
namespace {

Node& descend(Node& parent, const std::string& key, const Node& origin) {
  if (parent.kind == Node::Kind::kList) {
    const double index = parse_number(key).value_or(-1);
    if (index < 0 || index >= static_cast<double>(parent.children.size())) {
      origin.fail(fmt::format("\"{}\" must be a position from 0 in a list of {}", key,
                              parent.children.size()));
    }
    return parent.children[static_cast<size_t>(index)];
  }
  if (parent.kind == Node::Kind::kScalar) {
    origin.fail(fmt::format("\"{}\" holds one value and has no keys", parent.key));
  }
  parent.kind = Node::Kind::kMap;
  const auto found = std::ranges::find(parent.children, key, &Node::key);
  if (found != parent.children.end()) return *found;
  Node& child = parent.children.emplace_back();
  child.key = key;
  child.file = origin.file;
  return child;
}

/// Applies "dotted.key=value", where a number picks an item of a list and the value is YAML.
void apply_override(Node& root, std::string_view assignment) {
  const std::string origin = fmt::format("override {}", assignment);
  const size_t equals = assignment.find('=');
  if (equals == std::string_view::npos || equals == 0) {
    throw InputError(origin + ": write it as key=value, such as training.steps=50");
  }
  Node value = parse_document({origin, std::string(assignment.substr(equals + 1))});
  value.forget_lines();
  Node* target = &root;
  std::istringstream path{std::string(assignment.substr(0, equals))};
  for (std::string key; std::getline(path, key, '.');) target = &descend(*target, key, value);
  value.key = target->key;
  *target = std::move(value);
}

}  // namespace

Config Config::load(const ConfigSource& source, std::vector<std::string> overrides) {
  Config config({source.path.string(), source.text ? *source.text : read_file(source.path)},
                source.files, std::move(overrides));
  config.folder_ = source.path.parent_path();
  return config;
}

Config::Config(InputFile file, Attachments attachments, std::vector<std::string> overrides)
    : file_(std::move(file)),
      attachments_(std::move(attachments)),
      overrides_(std::move(overrides)),
      root_(std::make_shared<Node>(parse_document(file_))) {
  warn_of_encoding(encoding_warning(file_));
  if (!root().is_map()) root().reject("a config is a map of keys that starts \"problem: service\"");
  for (const std::string& assignment : overrides_) apply_override(*root_, assignment);
}

void Config::warn_of_encoding(std::optional<std::string> warning) {
  if (!warning) return;
  encoding_warnings_.push_back(*warning);
  warn(*std::move(warning));
}

const InputFile& Config::open(const Setting& path, const Reader& read) {
  const std::string& written = path.text();
  if (!attachments_.contains(written)) {
    if (!folder_) path.reject("no such file was stored with this config");
    const std::filesystem::path file = *folder_ / written;
    std::error_code ignored;
    if (!std::filesystem::exists(file, ignored)) {
      path.reject(
          fmt::format("there is no file {}; paths start from the config's folder", file.string()));
    }
    attachments_[written] = read ? read(file) : InputFile{file.string(), read_file(file)};
  }
  return attachments_[written];
}

const InputFile& Config::derive(const std::string& name, const std::function<InputFile()>& make) {
  if (!attachments_.contains(name)) attachments_[name] = make();
  return attachments_[name];
}

}  // namespace rondo
