#pragma once

#include <concepts>
#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "core/io/input_file.h"

namespace rondo {

/// Where a config and the files that it names come from. A path converts to one.
struct ConfigSource {
  template <std::convertible_to<std::filesystem::path> Path>
  ConfigSource(const Path& its_path) : path(its_path) {}

  /// A config that is given as YAML or JSON. `name` stands for it in messages and in a run folder.
  static ConfigSource from_text(std::string text, const std::string& name = "config.yaml") {
    ConfigSource source(name);
    source.text = std::move(text);
    return source;
  }

  std::filesystem::path path;
  std::optional<std::string> text;  ///< With this, nothing is read from `path`.
  /// Files that are given in memory, by the path that the config has for them.
  std::map<std::string, InputFile> files;
};

}  // namespace rondo
