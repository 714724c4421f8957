#include "tools/export/export.h"

#include <fmt/format.h>

#include <cmath>

#include "core/io/text/encoding.h"
#include "core/io/text/text.h"
#include "tools/export/collection_export.h"
#include "tools/export/contractors_export.h"
#include "tools/export/geojson.h"
#include "tools/export/ics.h"
#include "tools/export/pages.h"
#include "tools/export/parking_export.h"
#include "tools/export/repair_export.h"
#include "tools/export/rota_export.h"
#include "tools/export/service_export.h"
#include "tools/export/summary_text.h"

namespace rondo {
namespace {

namespace chrono = std::chrono;
namespace fs = std::filesystem;

std::optional<WallTime> read_start(const std::string& text) {
  if (text.empty()) return std::nullopt;
  const std::optional<Date> date = parse_date(text);
  const size_t colon = text.find(':');
  const auto seconds = colon == std::string::npos
                           ? 0
                           : parse_time_of_day(text.substr(text.find_last_of(" T", colon) + 1));
  if (!date || !seconds)
    throw InputError(
        fmt::format("--start is \"{}\"; write it as 2026-03-31 or 2026-03-31T08:00", text));
  return *date + chrono::seconds(*seconds);
}

/// When the run's plan last changed.
WallTime revised(const fs::path& run) {
  fs::file_time_type latest = fs::last_write_time(run / "run.json");
  for (const char* part : {"result.json", "checkpoints"}) {
    if (fs::exists(run / part)) latest = std::max(latest, fs::last_write_time(run / part));
  }
  return chrono::floor<chrono::seconds>(chrono::file_clock::to_sys(latest));
}

Json with_dates(Json result, std::optional<WallTime> start) {
  if (!is_rota(result)) return result;
  return dated(std::move(result),
               start ? std::optional(chrono::floor<chrono::days>(*start)) : std::nullopt);
}

std::string calendar(const fs::path& run, const Json& result, const Json& about,
                     const ExportOptions& wishes, Progress& progress) {
  std::optional<WallTime> start = read_start(wishes.start);
  if (!start) start = parse_date(result.at("schedule").value("start", ""));
  if (!start) {
    const Date today = chrono::floor<chrono::days>(chrono::system_clock::now());
    const Date monday = today + chrono::days(7 - weekday_of(today));
    progress.note(fmt::format("the calendar starts next Monday, {}; --start sets another date",
                              iso_date(monday)));
    start = monday;
  }
  CalendarTerms terms{.start = *start, .revised = revised(run)};
  if (const std::string zone =
          wishes.time_zone.empty() ? about.value("time_zone", "") : wishes.time_zone;
      !zone.empty()) {
    terms.zone.emplace(zone);
  } else {
    progress.note(
        "the times are local to whoever opens the calendar; --time-zone ties them to one place");
  }
  if (!wishes.crew.empty()) {
    const std::vector<std::string> crews = crew_names(result);
    if (std::ranges::count(crews, wishes.crew) == 0)
      throw InputError(
          fmt::format("--crew is \"{}\"; {}", wishes.crew, suggest(wishes.crew, crews)));
    terms.crew = wishes.crew;
  }
  return ics_text(Itinerary(with_dates(result, start), about), terms, progress);
}

/// Blames the stored result for any part that `read` misses.
template <typename Read>
auto reading_result_of(const fs::path& run, Read read) {
  const auto damaged = [&] {
    return InputError(
        fmt::format("{}: this file is damaged; restore it, or delete it, and a trained run's "
                    "result is made again from its checkpoint",
                    (run / "result.json").string()));
  };
  try {
    return read();
  } catch (const Json::exception&) {
    throw damaged();
  } catch (const std::out_of_range&) {
    throw damaged();
  }
}

void read_all_of(const Json& result) {
  if (result.contains("schedule")) {
    const Json& schedule = result.at("schedule");
    const double seconds = schedule.at("period").get<double>() * clock_of(result).unit_seconds;
    const bool whole_days = seconds > 0 && std::fmod(seconds, 86400) == 0;
    if (schedule.at("period") < 1 ||
        (is_rota(result) ? !whole_days : schedule.at("visits").empty()))
      throw std::out_of_range("the period or the visits");
  }
  // The summary reads all the rest.
  summary_text(result);
}

std::string written_as(const std::string& format, const fs::path& run, const Json& result,
                       Options& options, const ExportOptions& wishes) {
  read_all_of(result);
  if (!wishes.table.empty() && (format != "csv" || result.at("problem") != "repair"))
    options.progress.note("--table is ignored, since only a repair run's CSV has several tables");
  if (format == "json") return json_text(result);
  if (result.at("problem") == "repair") {
    if (format == "csv") return repair_csv(result, wishes.table);
    if (format == "html") return repair_page(result, describe_run(run, options));
  }
  if (result.at("problem") == "collection" && format == "csv" && !result.contains("schedule"))
    return collection_csv(result);
  if (result.at("problem") == "contractors" && format == "csv") return contractors_csv(result);
  if (result.at("problem") == "parking") {
    if (format == "csv") return parking_csv(result);
    if (format == "geojson") return parking_geojson(result);
  }
  if (!result.contains("schedule"))
    throw InputError(
        fmt::format("{}: this run has no schedule to write as {}; export it as json or csv",
                    run.string(), format));
  if (format == "ics")
    return calendar(run, result, describe_run(run, options), wishes, options.progress);
  const Json timed = with_dates(result, read_start(wishes.start));
  if (format == "csv") return schedule_csv(timed);
  const Json about = describe_run(run, options);
  return format == "html" ? schedule_page(timed, about) : geojson_text(Itinerary(timed, about));
}

}  // namespace

void expect_whole_result(const fs::path& run, const Json& result) {
  reading_result_of(run, [&] { read_all_of(result); });
}

std::string format_of(const fs::path& file) {
  if (lower_case(file.extension().string()) == ".htm") return "html";
  for (std::string format : {"csv", "html", "ics", "geojson"}) {
    if (lower_case(file.extension().string()) == '.' + format) return format;
  }
  return "json";
}

std::vector<std::string> crew_names(const Json& result) {
  if (!is_rota(result)) throw InputError("this run has no calendar, and so no crews to tell apart");
  std::vector<std::string> names;
  for (const Json& crew : result.at("summary").at("crews")) names.push_back(crew.at("name"));
  return names;
}

std::string export_run(const fs::path& run, const std::string& format, Options options,
                       const ExportOptions& wishes) {
  const std::vector<std::string> formats = {"json", "csv", "html", "ics", "geojson", "strategy"};
  if (std::ranges::count(formats, format) == 0)
    throw InputError(fmt::format("--format is \"{}\"; {}", format, suggest(format, formats)));
  if (!wishes.crew.empty() && format != "ics")
    throw InputError("--crew applies only to --format ics");
  if (format == "strategy") return json_text(best_strategy(run, std::move(options)));
  const Json result = best_result(run, options);
  return reading_result_of(run, [&] { return written_as(format, run, result, options, wishes); });
}

}  // namespace rondo
