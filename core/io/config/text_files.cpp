#include "core/io/config/text_files.h"

#include <fmt/format.h>

#include "core/io/text/encoding.h"

namespace rondo {
namespace {

std::string read_encoding(const Setting& options) {
  const Setting key = options["encoding"];
  if (!key.given()) return "";
  if (!is_known_encoding(key.text()))
    key.reject("give the name of an encoding, such as utf-8, windows-1250, cp852 or shift_jis");
  return key.text();
}

std::string how_to_state_encoding(const Setting& options) {
  return fmt::format("set the key {}.encoding, as in encoding: windows-1250", options.name());
}

}  // namespace

InputFile open_text_file(Config& config, const Setting& options) {
  InputFile file = config.open(options["file"]);
  file.encoding = read_encoding(options);
  file.of_format_1 = config.predates(2);
  config.warn_of_encoding(encoding_warning(file, how_to_state_encoding(options)));
  return file;
}

std::optional<std::string> adopt_encoding_of_sites(InputFile& schedule, const Config& config) {
  if (!is_legacy_text(schedule)) return std::nullopt;
  for (const char* key : {"sites", "nodes"}) {
    const Setting table = config.root()[key];
    if (!table.is_map() || !table["file"].given()) continue;
    schedule.encoding = read_encoding(table);
    if (schedule.encoding.empty()) return encoding_warning(schedule, how_to_state_encoding(table));
    return fmt::format("{}: this file is not Unicode, so it was read as {}, which {}.encoding says",
                       schedule.name, schedule.encoding, key);
  }
  return encoding_warning(schedule);
}

}  // namespace rondo
