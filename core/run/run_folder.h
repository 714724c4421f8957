#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/io/config/config.h"
#include "core/io/json.h"
#include "core/run/checkpoint.h"
#include "core/run/event_file.h"
#include "core/run/progress.h"

namespace rondo {

/// Everything that a run needs to be resumed or exported. docs/run-folder.md has the layout.
class RunFolder {
 public:
  static constexpr int kFormat = 3;

  /// Starts a run, and holds the folder against other writers. `config` must have been read
  /// already, so that it knows its files. A run that is there stays until `replace_earlier_run`.
  static RunFolder create(const std::filesystem::path& path, const Config& config,
                          const std::string& command, bool overwrite);
  /// Throws if `create` would refuse the folder for what it holds.
  static void expect_room(const std::filesystem::path& path, bool overwrite);
  static RunFolder open_to_write(const std::filesystem::path& path);
  static RunFolder open_to_read(const std::filesystem::path& path);
  /// Makes and returns runs/NAME, or the first free one of runs/NAME-2, runs/NAME-3, ...
  static std::filesystem::path fresh_path(const std::filesystem::path& config);
  /// Whether some run keeps a file of its own at this path.
  static bool is_part_of_a_run(const std::filesystem::path& file);

  /// Call it once this run has a checkpoint or a result. It does nothing in a folder that was free.
  void replace_earlier_run();
  void warn_if_unlocked(Progress& progress) const;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const std::string& command() const { return command_; }

  /// The stored config, with its stored overrides and then these.
  [[nodiscard]] Config config(const std::vector<std::string>& more_overrides = {}) const;
  /// The copies of the config and of the files that it names.
  [[nodiscard]] std::vector<InputFile> inputs() const;
  /// Adds a file to those of the stored config, or replaces the one that has this name.
  void store_input(const std::string& name, const InputFile& file);
  void store_overrides(const std::vector<std::string>& overrides);

  /// Adds a checkpoint, and drops all but it and the last good one before it.
  void save_checkpoint(const Checkpoint& checkpoint);
  /// The newest checkpoint that is whole. Each damaged one is reported.
  std::optional<Checkpoint> load_checkpoint(Progress& progress);

  /// Returns the log's new size.
  std::int64_t append_metrics(const std::string& lines);
  /// Forgets what was logged after a checkpoint, since that work is done again.
  void truncate_metrics(std::int64_t size);
  [[nodiscard]] std::vector<Json> metrics() const;
  /// Brings TensorBoard's events up to the log, to which these `lines` were added since the last
  /// call. The first call reads the whole log.
  void publish_events(const std::string& lines);

  void save_result(const Json& result);
  /// Nothing while a run is under way, or after it was killed.
  [[nodiscard]] std::optional<Json> load_result() const;
  /// For a run that goes on, whose checkpoints will soon be ahead of its result.
  void drop_result();

 private:
  class Lock;
  struct Draft;

  explicit RunFolder(std::filesystem::path path) : path_(std::move(path)) {}
  /// Where the files are written.
  [[nodiscard]] std::filesystem::path home() const;
  [[nodiscard]] Json read_manifest() const;
  [[nodiscard]] std::vector<std::int64_t> checkpoint_numbers() const;
  [[nodiscard]] std::filesystem::path checkpoint_path(std::int64_t number) const;

  std::filesystem::path path_;
  std::string command_;
  std::shared_ptr<Lock> lock_;
  std::shared_ptr<Draft> draft_;  ///< While an earlier run is still in the folder.
  std::int64_t last_good_checkpoint_ = 0;
  std::optional<EventFile> events_;
};

}  // namespace rondo
