#include "tools/export/export.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/io/table.h"
#include "core/io/text.h"

namespace rondo {

std::string schedule_csv(const Json& result) {
  std::map<std::string, Json> notes;
  std::vector<std::string> headers;
  for (const Json& site : result["summary"]["sites"]) {
    for (const auto& note : (notes[site["site"]] = site.value("notes", Json::object())).items()) {
      if (std::ranges::count(headers, note.key()) == 0) headers.push_back(note.key());
    }
  }
  std::string csv = "site,time,wait_after,period";
  const std::set<std::string> own_headers = {"site", "time", "wait_after", "period"};
  for (const std::string& header : headers) {
    csv += ',' + csv_text(own_headers.contains(lower_case(header)) ? header + " (table)" : header);
  }
  for (const Json& visit : result["schedule"]["visits"]) {
    const std::string site = visit["site"];
    csv += fmt::format("\n{},{},{},{}", csv_text(site), visit["time"].dump(),
                       visit.value("wait_after", std::int64_t{0}),
                       result["schedule"]["period"].dump());
    for (const std::string& header : headers) csv += ',' + csv_text(notes[site].value(header, ""));
  }
  // Without the mark, Excel reads other letters than ASCII's in the wrong encoding.
  const bool plain = std::ranges::all_of(csv, [](char letter) { return (letter & 0x80) == 0; });
  return (plain ? "" : "\xEF\xBB\xBF") + csv + '\n';
}

std::string export_run(const std::filesystem::path& run, const std::string& format,
                       Options options) {
  if (format == "json") return json_text(best_result(run, std::move(options)));
  if (format == "csv") return schedule_csv(best_result(run, std::move(options)));
  if (format == "strategy") return json_text(best_strategy(run, std::move(options)));
  throw InputError(
      fmt::format("--format is \"{}\"; {}", format, suggest(format, {"json", "csv", "strategy"})));
}

}  // namespace rondo
