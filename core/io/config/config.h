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
  /// The file that is kept under `name`, which no path stands for. `make` gives it the first time.
  const InputFile& derive(const std::string& name, const std::function<InputFile()>& make);

  /// For what a reader passes over, and the user should know.
  void warn(std::string warning) { warnings_.push_back(std::move(warning)); }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// A wrong encoding can be why a config is refused, so these warnings are also kept apart.
  void warn_of_encoding(std::optional<std::string> warning);
  [[nodiscard]] const std::vector<std::string>& encoding_warnings() const {
    return encoding_warnings_;
  }

  /// A run's config was accepted once, so a rule that came later must not refuse it. `format` is
  /// that of its folder.
  void mark_as_stored(int format = 1) { stored_format_ = format; }
  [[nodiscard]] bool is_stored() const { return stored_format_ > 0; }
  /// Whether this is the config of a run whose folder has an earlier format, and so earlier rules.
  [[nodiscard]] bool predates(int format) const { return is_stored() && stored_format_ < format; }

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
  int stored_format_ = 0;
};

}  // namespace rondo
