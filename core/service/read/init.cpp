#include "core/service/read/init.h"

#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "core/io/files.h"
#include "core/io/positions.h"
#include "core/io/text/encoding.h"
#include "core/io/text/text.h"
#include "core/rota/read/read_calendar.h"
#include "core/run/statistics.h"
#include "core/service/model/warnings.h"
#include "core/service/read/read_problem.h"

namespace rondo::service {
namespace {

namespace fs = std::filesystem;

/// Text that YAML reads back as it is.
std::string quoted(const std::string& text) {
  const bool plain =
      !text.empty() &&
      text.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./") ==
          std::string::npos;
  return plain && lower_case(text) != "null" ? text : json_line(text);
}

class Draft {
 public:
  Draft(const InputFile& file, bool calendar)
      : keyed_(read_keyed_table(file, rota::contract_kind().columns, Setting(nothing_))),
        calendar_(calendar) {
    if (table().rows().empty())
      table().fail_at_header("there are no rows under this header; add the sites");
    guess_encoding(file);
    guess_ids();
    guess_positions();
    for (const char* key :
         {"min_gap", "max_gap", "days", "open", "patterns", "load", "last_visit"}) {
      if (!calendar_ && has(key)) {
        calendar_ = true;
        guesses_.push_back(
            fmt::format("the column \"{}\" asks for a calendar of shifts", header(key)));
      }
    }
    guess_time("every", "7d", "is due every 7 days");
    guess_time("service", "5min", "takes 5 minutes");
    if (on_earth_)
      guesses_.emplace_back("travel is at 30 km/h, on roads 1.3 times the straight line");
    if (!on_earth_) guesses_.emplace_back("travel takes a minute for each unit of x and y");
    if (calendar_) guess_depot();
  }

  [[nodiscard]] const std::vector<std::string>& guesses() const { return guesses_; }
  [[nodiscard]] bool calendar() const { return calendar_; }

  [[nodiscard]] std::string yaml(const std::string& path, bool skip_rows) const {
    std::string text =
        "# A first config. Change the guesses, then: rondo check THIS_FILE, rondo train THIS_FILE\n"
        "problem: service\nunit: minute\nsites:\n  file: " +
        quoted(path) + '\n';
    if (!encoding_.empty()) text += fmt::format("  encoding: {}\n", encoding_);
    if (!columns_.empty()) text += fmt::format("  columns: {{{}}}\n", fmt::join(columns_, ", "));
    if (!defaults_.empty())
      text += fmt::format("  defaults: {{{}}}  # a guess, for each site without its own\n",
                          fmt::join(defaults_, ", "));
    if (!added_depot_.empty())
      text += fmt::format("  add: [{}]  # a guess: the middle of the sites\n", added_depot_);
    if (skip_rows)
      text +=
          "  unusable_rows: skip  # each is named in a warning; remove this once they are mended\n";
    text += on_earth_ ? "travel: {speed: 30 km/h}  # or file: a matrix or an OSRM table\n"
                      : "travel: {metric: euclidean}  # or file: a matrix\n";
    if (calendar_) {
      text += fmt::format(
          "calendar:\n  depot: {}\n  crews: 1\n  cycle: auto\n  workdays: mon-fri\n  shift: "
          "\"08:00-16:00\"\n"
          "  # start: 2027-01-04  # the first date\n",
          quoted(depot_));
    }
    return text + "training: {time_limit: 10s}\n";
  }

 private:
  [[nodiscard]] const Table& table() const { return keyed_.table; }
  [[nodiscard]] bool has(const std::string& key) const { return keyed_.columns.contains(key); }
  [[nodiscard]] const std::string& header(const std::string& key) const {
    return table().headers()[keyed_.columns.at(key)];
  }

  void name_column(const std::string& key, size_t column) {
    keyed_.columns[key] = column;
    columns_.push_back(fmt::format("{}: {}", key, quoted(header(key))));
  }

  [[nodiscard]] bool all_differ(size_t column, bool may_be_empty) const {
    std::set<std::string> seen;
    return std::ranges::all_of(table().cells_of(column), [&](const std::string& cell) {
      return cell.empty() ? may_be_empty : seen.insert(cell).second;
    });
  }

  void guess_encoding(const InputFile& file) {
    encoding_ = file.encoding;
    if (!encoding_.empty() || !is_legacy_text(file)) return;
    encoding_ = fmt::format("{}  # a guess; change it if letters look wrong", kDefaultEncoding);
    guesses_.push_back(
        fmt::format("the table is not Unicode, so sites.encoding is {}", kDefaultEncoding));
  }

  void guess_ids() {
    if (has("id") && all_differ(keyed_.columns.at("id"), true)) return;
    const bool repeats = has("id");
    if (repeats)
      guesses_.push_back(
          fmt::format("the column \"{}\" repeats itself, so it is not the id", header("id")));
    keyed_.columns.erase("id");
    for (const std::string_view ending : {"id", "code", "number", "número", "nummer", "nr", "no",
                                          "ref", "name", "site", "customer", "title"}) {
      for (size_t column = 0; column < table().headers().size(); ++column) {
        const std::string name = lower_case(table().headers()[column]);
        if (name.substr(name.find_last_of(" _-") + 1) != ending || !all_differ(column, false))
          continue;
        name_column("id", column);
        guesses_.push_back(fmt::format("the ids are in the column \"{}\"", header("id")));
        return;
      }
    }
    if (repeats) columns_.emplace_back("id: false");
    guesses_.emplace_back("the ids are the rows' numbers, since no column names each row once");
  }

  [[nodiscard]] double middle_of(const std::string& key) const {
    std::vector<double> values;
    for (const std::string& cell : table().cells_of(keyed_.columns.at(key))) {
      if (const auto number = parse_number(cell)) values.push_back(*number);
    }
    return median_of(values);
  }

  void guess_positions() {
    on_earth_ = has("lat") && has("lon");
    for (size_t column = 0;
         column < table().headers().size() && !on_earth_ && !(has("x") && has("y")); ++column) {
      const auto is_position = [](const std::string& cell) {
        return cell.find('.') != std::string::npos && parse_position(cell, false);
      };
      if (2 * std::ranges::count_if(table().cells_of(column), is_position) <=
          std::ssize(table().rows()))
        continue;
      name_column("position", column);
      guesses_.push_back(
          fmt::format("the column \"{}\" holds each latitude and longitude", header("position")));
      on_earth_ = true;
      return;
    }
    if (!on_earth_ && !(has("x") && has("y"))) {
      table().fail_at_header(
          fmt::format("no column says where the sites are; head two of them lat and lon, or x and "
                      "y. The headers are: {}",
                      fmt::join(table().headers(), ", ")));
    }
    if (!on_earth_) return;
    if (header("lat") != header("lon") && std::abs(middle_of("lat")) > 90 &&
        std::abs(middle_of("lon")) <= 90) {
      const size_t lat = keyed_.columns.at("lon");
      name_column("lon", keyed_.columns.at("lat"));
      name_column("lat", lat);
      guesses_.emplace_back("lat and lon are swapped, since the latitudes are past 90");
    }
    guesses_.push_back(fmt::format("the latitude is in \"{}\", and the longitude in \"{}\"",
                                   header("lat"), header("lon")));
  }

  void guess_time(const std::string& key, const std::string& usual, const std::string& meaning) {
    const std::vector<std::string> cells =
        has(key) ? table().cells_of(keyed_.columns.at(key)) : std::vector<std::string>{""};
    if (std::ranges::any_of(cells,
                            [](const std::string& cell) { return parse_number(cell).has_value(); }))
      guesses_.push_back(fmt::format(
          "the bare numbers in \"{0}\" are minutes; if they are days, head it \"{0} (days)\"",
          header(key)));
    if (std::ranges::count(cells, "") == 0) return;
    defaults_.push_back(key + ": " + usual);
    guesses_.push_back(fmt::format(
        "{} {}", has(key) ? fmt::format("a site with no \"{}\"", header(key)) : "each site",
        meaning));
  }

  void guess_depot() {
    guesses_.emplace_back("one crew works from 08:00 to 16:00, Monday to Friday");
    for (const std::string& id :
         has("id") ? table().cells_of(keyed_.columns.at("id")) : std::vector<std::string>()) {
      const std::string lower = lower_case(id);
      if (lower.find("depot") == std::string::npos && lower != "yard" && lower != "base" &&
          lower != "warehouse")
        continue;
      guesses_.push_back(fmt::format("the depot is \"{}\"", depot_ = id));
      return;
    }
    if (has("position")) table().fail_at_header("no row is a depot; add one with the id depot");
    const auto [first, second] = on_earth_ ? std::pair("lat", "lon") : std::pair("x", "y");
    added_depot_ = fmt::format("{{id: depot, {}: {:.7g}, {}: {:.7g}}}", first, middle_of(first),
                               second, middle_of(second));
    guesses_.emplace_back("the depot is in the middle of the sites");
  }

  Node nothing_;
  KeyedTable keyed_;
  bool calendar_;
  bool on_earth_ = false;
  std::vector<std::string> columns_, defaults_, guesses_;
  std::string depot_ = "depot";
  std::string added_depot_, encoding_;
};

}  // namespace

InitResult init(const fs::path& table, const InitOptions& options) {
  const InputFile file{table.string(), read_file(table), options.encoding};
  const Draft draft(file, options.calendar);
  const std::string path =
      fs::proximate(table, options.folder.empty() ? "." : options.folder).generic_string();
  // Reading the draft back proves that it trains, and finds the rows that would stop it.
  Config config({"the new config", draft.yaml(path, true)}, {{path, file}});
  ServiceProblem places;
  try {
    places = draft.calendar() ? rota::read_rota_problem(config).base : read_service_problem(config);
  } catch (const InputError&) {
    if (config.warnings().empty()) throw;
    throw InputError(config.warnings());
  }
  std::vector<std::string> warnings = config.warnings();
  std::ranges::copy(warnings_about(places), std::back_inserter(warnings));
  return {.config = draft.yaml(path, !config.warnings().empty()),
          .sites = places.size(),
          .guesses = draft.guesses(),
          .warnings = warnings};
}

void map_json(JsonMap json, InitResult& result) {
  json.field("config", result.config);
  json.field("sites", result.sites);
  json.field("guesses", result.guesses);
  json.field("warnings", result.warnings);
}

}  // namespace rondo::service
