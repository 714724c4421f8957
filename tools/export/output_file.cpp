#include "tools/export/output_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/io/errors.h"
#include "core/io/files.h"
#include "core/io/options.h"
#include "core/io/text/encoding.h"
#include "core/run/run_folder.h"

namespace rondo {
namespace {

/// Two exports of one format start with the same line. So does any JSON, but a config or a table
/// holds no schedule.
bool is_an_export_like(std::string_view text, std::string_view other) {
  const auto first_line = [](std::string_view all) {
    constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
    if (all.starts_with(kByteOrderMark)) all.remove_prefix(kByteOrderMark.size());
    return all.substr(0, all.find_first_of("\r\n"));
  };
  return first_line(text) == first_line(other) &&
         (!text.starts_with('{') || other.find("\"schedule\"") != std::string_view::npos);
}

}  // namespace

void expect_name_to_suit(const std::filesystem::path& file, const std::string& format) {
  static const std::set<std::string> any_json = {"json", "geojson", "strategy"};
  static const std::set<std::string> any_yaml = {"yaml", "json", "strategy"};
  static const std::map<std::string, std::set<std::string>> formats_of_ending = {
      {".csv", {"csv"}},  {".html", {"html"}},       {".htm", {"html"}},  {".ics", {"ics"}},
      {".ical", {"ics"}}, {".geojson", {"geojson"}}, {".json", any_json}, {".yaml", any_yaml},
      {".yml", any_yaml}, {".xlsx", {"xlsx"}}};
  static const std::set<std::string> never_written = {
      ".xlsm", ".xlsb", ".xls", ".ods", ".numbers", ".tsv",  ".parquet", ".db",  ".sqlite", ".pdf",
      ".docx", ".doc",  ".odt", ".rtf", ".pptx",    ".md",   ".png",     ".jpg", ".jpeg",   ".svg",
      ".xml",  ".kml",  ".kmz", ".gpx", ".shp",     ".gpkg", ".osm",     ".pbf", ".zip",    ".gz"};
  const std::string ending = lower_case(file.extension().string());
  const auto known = formats_of_ending.find(ending);
  if (known == formats_of_ending.end() ? !never_written.contains(ending)
                                       : known->second.contains(format))
    return;
  if (format != "yaml" && known == formats_of_ending.end()) {
    throw InputError(fmt::format(
        "{}: Rondo writes no {} files; end the name with .xlsx or .csv, which spreadsheets "
        "open, or with .html, .ics, .geojson or .json",
        file.string(), ending));
  }
  throw InputError(
      fmt::format("{}: this file would hold {}, which its name does not say; end the name with .{}",
                  file.string(), format, format == "strategy" ? "json" : format));
}

void write_export(const std::filesystem::path& run, const std::filesystem::path& file,
                  std::string_view text, bool overwrite, Progress& progress) {
  if (RunFolder::is_part_of_a_run(file))
    throw InputError(file.string() + ": a run keeps its own files here; name another file");
  std::error_code missing;
  const bool holds_something =
      std::filesystem::is_regular_file(file, missing) && !std::filesystem::is_empty(file);
  if (holds_something && !overwrite) {
    const std::string before = read_file(file, SIZE_MAX);
    const std::filesystem::path name = std::filesystem::canonical(file).filename();
    // An input may have been edited since the run took its copy, so its name counts too.
    const auto is_this_file = [&](const InputFile& input) {
      return input.bytes == before || std::filesystem::path(input.name).filename() == name ||
             std::filesystem::path(input.name).filename() == file.filename();
    };
    // An earlier export may be an input too, of a rota that followed on from it.
    if (!is_an_export_like(text, before) &&
        std::ranges::any_of(RunFolder::open_to_read(run).inputs(), is_this_file)) {
      throw InputError(file.string() +
                       ": this is one of the run's inputs; name another file, or give " +
                       option_name("overwrite"));
    }
    progress.note(fmt::format("replacing {}", file.string()));
  }
  write_file(file, text);
}

}  // namespace rondo
