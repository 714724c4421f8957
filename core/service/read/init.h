#pragma once

#include <filesystem>
#include <string>

#include "core/run/run_folder.h"

namespace rondo::service {

struct InitOptions {
  /// Where the config will be kept, since its paths start from there.
  std::filesystem::path folder = ".";
  /// Plan shifts for a crew, even if the table has no column that asks for them.
  bool calendar = false;
  /// The encoding of a table that is not Unicode.
  std::string encoding;
};

/// Drafts a config for a table of sites. The result has the YAML as `config`, and `sites`,
/// `guesses` and `warnings`.
Json init(const std::filesystem::path& table, const InitOptions& options = {});

}  // namespace rondo::service
