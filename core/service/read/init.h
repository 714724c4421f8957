#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/io/json_map.h"

namespace rondo::service {

struct InitOptions {
  /// Where the config will be kept, since its paths start from there.
  std::filesystem::path folder = ".";
  /// Plan shifts for a crew, even if the table has no column that asks for them.
  bool calendar = false;
  /// The encoding of a table that is not Unicode.
  std::string encoding;
  /// A workbook's sheet. By default, it is the one with the most known headers.
  std::string sheet;
};

struct InitResult {
  std::string config;  ///< The YAML.
  int sites = 0;
  std::vector<std::string> guesses, warnings;
  std::vector<std::string> unused_columns;  ///< Their headers.
};

/// Drafts a config for a table of sites. Throws if most of the rows could not be used.
InitResult init(const std::filesystem::path& table, const InitOptions& options = {});

void map_json(JsonMap json, InitResult& result);

}  // namespace rondo::service
