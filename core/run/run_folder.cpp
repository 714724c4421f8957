#include "core/run/run_folder.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <system_error>

#include "core/io/errors.h"
#include "core/io/files.h"
#include "core/io/options.h"
#include "core/io/text/text.h"

namespace rondo {
namespace {

namespace fs = std::filesystem;

constexpr const char* kManifest = "run.json";
constexpr const char* kLockFile = "rondo.lock";
constexpr const char* kMetrics = "metrics.jsonl";
constexpr const char* kResult = "result.json";
constexpr const char* kInputs = "inputs";
constexpr const char* kCheckpoints = "checkpoints";
constexpr const char* kEvents = "tensorboard";
/// The manifest comes last: a folder without one holds no run.
constexpr std::array kParts = {kResult, kEvents, kMetrics, kCheckpoints, kInputs, kManifest};
/// Where a run that replaces another is written, and where it is once it is whole.
constexpr const char* kDraft = "replacement.partial";
constexpr const char* kReplacement = "replacement";

[[noreturn]] void refuse(const fs::path& path, std::string_view message) {
  throw InputError(fmt::format("{}: {}", path.string(), message));
}

void make_folder(const fs::path& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) {
    refuse(path, fmt::format("cannot make this folder ({}); choose another with {}",
                             error.message(), option_name("out")));
  }
}

Json read_json(const fs::path& path) {
  Json json = Json::parse(read_file(path), nullptr, false);
  if (!json.is_object()) refuse(path, "this file is damaged; restore it, or start a new run");
  return json;
}

std::vector<Json> whole_lines_of(std::istream& log) {
  std::vector<Json> lines;
  for (std::string text; std::getline(log, text);) {
    if (Json line = Json::parse(text, nullptr, false); line.is_object())
      lines.push_back(std::move(line));
  }
  return lines;
}

fs::path place_of_input(size_t number, const InputFile& file) {
  return fs::path(kInputs) / std::to_string(number) / fs::path(file.name).filename();
}

/// Moves a whole replacement in, if there is one. After a crash it can be run again from the start.
void finish_replacing(const fs::path& path) {
  const fs::path replacement = path / kReplacement;
  if (!fs::exists(replacement / kManifest)) return;
  if (fs::exists(path / kManifest)) {
    for (const char* part : kParts) fs::remove_all(path / part);
  }
  for (const char* part : kParts) {
    if (fs::exists(replacement / part)) fs::rename(replacement / part, path / part);
  }
  fs::remove(replacement);
}

}  // namespace

/// The system drops the lock when its process ends, however it ends.
class RunFolder::Lock {
 public:
  explicit Lock(const fs::path& folder)
      : file_(::open((folder / kLockFile).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
    if (file_ < 0) refuse(folder, "cannot write in this folder; check its permissions and space");
    if (::flock(file_, LOCK_EX | LOCK_NB) == 0) return;
    if (errno == EWOULDBLOCK) {
      ::close(file_);
      refuse(folder, "another process is using this run; wait for it, or choose another folder");
    }
    // Many clusters' file systems have no locks.
    const std::string cause = std::generic_category().message(errno);
    warning =
        fmt::format("{}: this folder cannot be locked ({}); let one process write here at a time",
                    folder.string(), cause);
  }
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;
  ~Lock() { ::close(file_); }

  std::string warning;

 private:
  int file_;
};

/// Takes a replacement away again if it never became whole, as on a full disk.
struct RunFolder::Draft {
  explicit Draft(fs::path its_path) : path(std::move(its_path)) {}
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }

  fs::path path;
};

void RunFolder::expect_room(const fs::path& path, bool overwrite) {
  if (fs::is_directory(path) && !fs::exists(path / kLockFile) && !fs::is_empty(path))
    refuse(path, fmt::format("this folder holds other files; give {} a new or empty folder",
                             option_name("out")));
  if (fs::exists(path / kManifest) && !overwrite) {
    refuse(path, fmt::format("a run is already here; go on with \"rondo resume {}\", choose "
                             "another {}, or replace it with {}",
                             path.string(), option_name("out"), option_name("overwrite")));
  }
}

RunFolder RunFolder::create(const fs::path& path, const Config& config, const std::string& command,
                            bool overwrite) {
  make_folder(path);
  expect_room(path, true);
  RunFolder run(path);
  run.lock_ = std::make_shared<Lock>(path);
  run.command_ = command;
  finish_replacing(path);
  expect_room(path, overwrite);
  if (fs::exists(path / kManifest)) {
    run.draft_ = std::make_shared<Draft>(path / kDraft);
    make_folder(run.home());
  }
  for (const char* part : kParts) fs::remove_all(run.home() / part);
  size_t stored = 0;
  const auto store = [&](const InputFile& file) {
    const fs::path copy = place_of_input(stored++, file);
    make_folder(run.home() / copy.parent_path());
    write_file(run.home() / copy, file.bytes);
    return copy.generic_string();
  };
  Json manifest = {{"format", kFormat},
                   {"command", command},
                   {"config", store(config.file())},
                   {"files", Json::object()},
                   {"overrides", config.overrides()}};
  for (const auto& [written, file] : config.attachments()) manifest["files"][written] = store(file);
  write_file(run.home() / kManifest, json_text(manifest));
  return run;
}

fs::path RunFolder::home() const { return draft_ ? draft_->path : path_; }

void RunFolder::replace_earlier_run() {
  if (!draft_) return;
  fs::rename(draft_->path, path_ / kReplacement);
  draft_.reset();
  finish_replacing(path_);
}

void RunFolder::warn_if_unlocked(Progress& progress) const {
  if (lock_ && !lock_->warning.empty()) progress.warn(lock_->warning);
}

bool RunFolder::is_part_of_a_run(const fs::path& file) {
  std::error_code ignored;
  for (fs::path part = fs::weakly_canonical(fs::absolute(file), ignored); part.has_relative_path();
       part = part.parent_path()) {
    if ((std::ranges::count(kParts, part.filename()) > 0 || part.filename() == kLockFile) &&
        fs::exists(part.parent_path() / kManifest, ignored) &&
        fs::exists(part.parent_path() / kInputs, ignored))
      return true;
  }
  return false;
}

RunFolder RunFolder::open_to_read(const fs::path& path) {
  RunFolder run(path);
  if (std::error_code ignored; fs::exists(path / kReplacement / kManifest, ignored)) {
    const Lock lock(path);
    finish_replacing(path);
  }
  run.command_ = run.read_manifest().value("command", "");
  return run;
}

RunFolder RunFolder::open_to_write(const fs::path& path) {
  RunFolder run = open_to_read(path);
  run.lock_ = std::make_shared<Lock>(path);
  return run;
}

fs::path RunFolder::fresh_path(const fs::path& config) {
  make_folder("runs");
  const std::string name = config.stem().string();
  for (int number = 1;; ++number) {
    fs::path path = fs::path("runs") / (number == 1 ? name : fmt::format("{}-{}", name, number));
    if (!fs::exists(path) && fs::create_directory(path)) return path;
  }
}

Json RunFolder::read_manifest() const {
  const fs::path file = path_ / kManifest;
  std::error_code ignored;
  if (!fs::exists(file, ignored)) {
    refuse(path_, "there is no run here (it has no run.json); give the folder that train wrote");
  }
  Json manifest = read_json(file);
  if (manifest["format"].is_number_integer())
    expect_known_format(file.string(), manifest["format"], kFormat);
  const auto all_text = [](const Json& items) {
    return std::ranges::all_of(items, [](const Json& item) { return item.is_string(); });
  };
  if (!manifest["format"].is_number_integer() || !manifest["command"].is_string() ||
      !manifest["config"].is_string() || !manifest["files"].is_object() ||
      !manifest["overrides"].is_array() || !all_text(manifest["files"]) ||
      !all_text(manifest["overrides"])) {
    refuse(file, "this file lacks some of its keys; restore it, or start a new run");
  }
  return manifest;
}

Config RunFolder::config(const std::vector<std::string>& more_overrides) const {
  const Json manifest = read_manifest();
  const auto load = [&](const Json& copy) {
    const fs::path file = path_ / copy.get<std::string>();
    return InputFile{file.string(), read_file(file, SIZE_MAX)};
  };
  Config::Attachments attachments;
  for (const auto& entry : manifest["files"].items())
    attachments[entry.key()] = load(entry.value());
  std::vector<std::string> overrides = manifest["overrides"];
  overrides.insert(overrides.end(), more_overrides.begin(), more_overrides.end());
  Config config(load(manifest["config"]), std::move(attachments), std::move(overrides));
  config.mark_as_stored(manifest["format"]);
  return config;
}

std::vector<InputFile> RunFolder::inputs() const {
  const Config stored = config();
  std::vector<InputFile> files{stored.file()};
  for (const auto& [written, file] : stored.attachments()) files.push_back(file);
  return files;
}

void RunFolder::store_input(const std::string& name, const InputFile& file) {
  Json manifest = read_manifest();
  Json& files = manifest["files"];
  if (!files.contains(name)) {
    // The config itself has the number 0.
    const fs::path copy = place_of_input(files.size() + 1, file);
    files[name] = copy.generic_string();
  }
  const fs::path copy = path_ / files[name].get<std::string>();
  make_folder(copy.parent_path());
  write_file(copy, file.bytes);
  write_file(path_ / kManifest, json_text(manifest));
}

void RunFolder::store_overrides(const std::vector<std::string>& overrides) {
  Json manifest = read_manifest();
  manifest["overrides"] = overrides;
  write_file(path_ / kManifest, json_text(manifest));
}

fs::path RunFolder::checkpoint_path(std::int64_t number) const {
  return home() / kCheckpoints / fmt::format("{:08}.ckpt", number);
}

std::vector<std::int64_t> RunFolder::checkpoint_numbers() const {
  std::vector<std::int64_t> numbers;
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(home() / kCheckpoints, ignored)) {
    const double number = parse_number(entry.path().stem().string()).value_or(0);
    if (entry.path().extension() == ".ckpt" && number >= 1 && number < 1e15) {
      numbers.push_back(static_cast<std::int64_t>(number));
    }
  }
  std::ranges::sort(numbers, std::greater());
  return numbers;
}

void RunFolder::save_checkpoint(const Checkpoint& checkpoint) {
  make_folder(home() / kCheckpoints);
  const std::vector<std::int64_t> older = checkpoint_numbers();
  const std::int64_t number = older.empty() ? 1 : older.front() + 1;
  write_file(checkpoint_path(number), checkpoint.serialise());
  for (const std::int64_t old : older) {
    if (old != last_good_checkpoint_) fs::remove(checkpoint_path(old));
  }
  last_good_checkpoint_ = number;
}

std::optional<Checkpoint> RunFolder::load_checkpoint(Progress& progress) {
  // A reader holds no lock, so a running writer may drop a file between the listing and the read.
  std::vector<std::int64_t> numbers;
  while (numbers != checkpoint_numbers()) {
    numbers = checkpoint_numbers();
    for (const std::int64_t number : numbers) {
      const fs::path file = checkpoint_path(number);
      if (!fs::exists(file)) continue;
      if (auto checkpoint = Checkpoint::parse(read_file(file, SIZE_MAX), file.string())) {
        last_good_checkpoint_ = number;
        return checkpoint;
      }
      progress.warn(
          fmt::format("{} is damaged; falling back to the checkpoint before it", file.string()));
    }
  }
  if (numbers.empty()) return std::nullopt;
  refuse(home() / kCheckpoints,
         "every checkpoint is damaged; restore one, or empty this folder to start the run again");
}

std::int64_t RunFolder::append_metrics(const std::string& lines) {
  append_to_file(home() / kMetrics, lines);
  return static_cast<std::int64_t>(fs::file_size(home() / kMetrics));
}

void RunFolder::truncate_metrics(std::int64_t size) {
  if (append_metrics("") > size) fs::resize_file(home() / kMetrics, size);
}

std::vector<Json> RunFolder::metrics() const {
  std::ifstream log(home() / kMetrics);
  return whole_lines_of(log);
}

void RunFolder::publish_events(const std::string& lines) {
  make_folder(path_ / kEvents);
  if (events_) {
    std::istringstream log(lines);
    events_->append(whole_lines_of(log));
  } else {
    events_.emplace(path_ / kEvents, metrics());
  }
}

void RunFolder::save_result(const Json& result) { write_file(home() / kResult, json_text(result)); }

std::optional<Json> RunFolder::load_result() const {
  if (!fs::exists(home() / kResult)) return std::nullopt;
  Json result = Json::parse(read_file(home() / kResult, SIZE_MAX), nullptr, false);
  if (!result.is_object() || !result.contains("problem") || !result.contains("value"))
    return std::nullopt;
  return result;
}

void RunFolder::drop_result() { fs::remove(home() / kResult); }

}  // namespace rondo
