#include "core/io/config.h"

#include <fmt/format.h>

#include "core/io/files.h"

namespace rondo {

Config Config::load(const std::filesystem::path& path, std::vector<std::string> overrides) {
  Config config({path.string(), read_file(path)}, {}, std::move(overrides));
  config.folder_ = path.parent_path();
  return config;
}

Config::Config(InputFile file, Attachments attachments, std::vector<std::string> overrides)
    : file_(std::move(file)),
      attachments_(std::move(attachments)),
      overrides_(std::move(overrides)),
      root_(std::make_shared<Node>(parse_document(file_))) {
  if (!root().is_map()) root().reject("a config is a map of keys that starts \"problem: service\"");
  for (const std::string& assignment : overrides_) apply_override(*root_, assignment);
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

}  // namespace rondo
