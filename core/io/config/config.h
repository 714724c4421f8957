#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/io/config/setting.h"
#include "core/io/config/source.h"

namespace rondo {

/// A config with its overrides, and every file that it has been asked for. A run folder keeps
/// these files, so that a run never depends on the originals.
class Config {
 public:
  /// Files by the path that the config gives for them.
  using Attachments = std::map<std::string, InputFile>;
  /// Turns a path, which may be a folder's, into the one file that is kept of it.
  using Reader = std::function<InputFile(const std::filesystem::path&)>;

  /// Reads from disk whatever the source does not hold. Paths start from the config's folder.
  static Config load(const ConfigSource& source, std::vector<std::string> overrides = {});

  /// Uses these files and no others.
  explicit Config(InputFile file, Attachments attachments = {},
                  std::vector<std::string> overrides = {});

  [[nodiscard]] Setting root() const { return Setting(*root_); }
  /// The file whose path is the value of `path`.
  const InputFile& open(const Setting& path, const Reader& read = {});

  /// For what a reader passes over, and the user should know.
  void warn(std::string warning) { warnings_.push_back(std::move(warning)); }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// A wrong encoding can be why a config is refused, so these warnings are also kept apart.
  void warn_of_encoding(std::optional<std::string> warning);
  [[nodiscard]] const std::vector<std::string>& encoding_warnings() const {
    return encoding_warnings_;
  }

  /// A run's config was accepted once, so a rule that came later must not refuse it.
  void mark_as_stored() { stored_ = true; }
  [[nodiscard]] bool is_stored() const { return stored_; }

  [[nodiscard]] const InputFile& file() const { return file_; }
  [[nodiscard]] const Attachments& attachments() const { return attachments_; }
  [[nodiscard]] const std::vector<std::string>& overrides() const { return overrides_; }

 private:
  InputFile file_;
  Attachments attachments_;
  std::vector<std::string> overrides_;
  std::vector<std::string> warnings_, encoding_warnings_;
  std::shared_ptr<Node> root_;
  std::optional<std::filesystem::path> folder_;
  bool stored_ = false;
};

}  // namespace rondo
