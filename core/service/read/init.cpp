#include "core/service/read/init.h"

#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "core/io/files.h"
#include "core/io/table/row_messages.h"
#include "core/io/table/unread_columns.h"
#include "core/io/text/encoding.h"
#include "core/io/text/text.h"
#include "core/io/text/words.h"
#include "core/io/time/opening_hours.h"
#include "core/rota/read/calendar_draft.h"
#include "core/rota/read/read_calendar.h"
#include "core/service/model/warnings.h"
#include "core/service/read/column_guesses.h"
#include "core/service/read/position_guesses.h"
#include "core/service/read/read_problem.h"
#include "core/service/read/table_draft.h"

namespace rondo::service {
namespace {

namespace fs = std::filesystem;

class Draft {
 public:
  Draft(const InputFile& file, const InitOptions& options)
      : sites_(file, options.sheet), calendar_(options.calendar) {
    if (table().rows().empty())
      table().fail_at_header("there are no rows under this header; add the sites");
    if (table().rows().size() > kMostSites) {
      table().fail(table().rows()[kMostSites].line,
                   fmt::format("this table has {} sites, and the limit is {}; split it",
                               table().rows().size(), kMostSites));
    }
    guess_about_file(file);
    guess_ids();
    guess_positions();
    disown_other_columns();
    guess_rules();
    guess_calendar();
    if (calendar_) guess_rules();
    warn_of_disowned();
    for (const char* key : {"every", "service", "min_gap", "max_gap", "apart"}) guess_unit(key);
    if (sites_.has("times")) {
      guess_default("every", "1d", "is due every day");
    } else {
      guess_default("every", "7d", "is due every 7 days");
    }
    guess_default("service", "5min", "takes 5 minutes");
    guess("travel {}", coordinates_ == Coordinates::kPlain
                           ? "takes a minute for each unit of x and y"
                           : "is at 30 km/h, on roads 1.3 times the straight line");
    if (!calendar_) return;
    std::ranges::copy(shifts_.guess_from(sites_, coordinates_ != Coordinates::kPlain),
                      std::back_inserter(guesses_));
  }

  /// Lets the gaps stretch, since hard contracts cannot be kept for this reason.
  void stretch(const std::string& reason) {
    shifts_.stretches = true;
    defaults_.push_back(fmt::format("pays: {}", rota::CalendarDraft::kStretchedPay));
    warnings_.push_back(fmt::format(
        "the work does not fit, since {}; so calendar.contracts is stretch, which makes all gaps "
        "longer by about the same share; add crews and make it hard, or make it drop to leave "
        "sites out by priority",
        reason));
  }

  [[nodiscard]] const Table& table() const { return sites_.table(); }
  [[nodiscard]] const std::vector<std::string>& guesses() const { return guesses_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] bool calendar() const { return calendar_; }
  [[nodiscard]] bool stretches() const { return shifts_.stretches; }
  [[nodiscard]] int added_sites() const { return shifts_.added_depot.empty() ? 0 : 1; }

  [[nodiscard]] std::vector<std::string> unused_columns() const {
    std::vector<std::string> headers;
    for (const size_t column : sites_.unread()) {
      const std::string& header = table().headers()[column];
      headers.push_back(header.empty() ? fmt::format("column {}", column + 1) : header);
    }
    return headers;
  }

  [[nodiscard]] std::string yaml(const std::string& path, bool skip_rows) const {
    std::string text =
        "# A first config. Change the guesses, then: rondo check THIS_FILE, rondo train THIS_FILE\n"
        "problem: service\nunit: minute\nsites:\n  file: " +
        yaml_text(path) + '\n' + sites_.yaml();
    if (!defaults_.empty())
      text += fmt::format("  defaults: {{{}}}  # a guess, for each site without its own\n",
                          fmt::join(defaults_, ", "));
    if (!shifts_.added_depot.empty())
      text += fmt::format("  add: [{}]  # a guess: the middle of the sites\n", shifts_.added_depot);
    if (skip_rows)
      text +=
          "  unusable_rows: skip  # each is named in a warning; remove this once they are mended\n";
    text += fmt::format("travel: {}\n", travel());
    if (calendar_) text += shifts_.yaml();
    return text + "training: {time_limit: 10s}\n";
  }

 private:
  template <typename... Values>
  void guess(fmt::format_string<Values...> text, Values&&... values) {
    guesses_.push_back(fmt::format(text, std::forward<Values>(values)...));
  }

  [[nodiscard]] std::string travel() const {
    if (coordinates_ == Coordinates::kPlain)
      return "{metric: euclidean}  # add speed: 30 km/h if x and y are metres; or file: a matrix";
    const std::string speed =
        calendar_ ? fmt::format("speed: 30 km/h, cost_per_km: {}", rota::CalendarDraft::kCostPerKm)
                  : "speed: 30 km/h";
    if (coordinates_ == Coordinates::kMetres)
      return "{metric: euclidean, " + speed + "}  # a guess: x and y are metres";
    return '{' + speed + "}  # or map: an OpenStreetMap extract, for real roads";
  }

  [[nodiscard]] bool all_differ(size_t column, bool may_be_empty) const {
    std::set<std::string> seen;
    return std::ranges::all_of(table().cells_of(column), [&](const std::string& cell) {
      return cell.empty() ? may_be_empty : seen.insert(cell).second;
    });
  }

  void guess_about_file(const InputFile& file) {
    if (!file.encoding.empty()) {
      sites_.set("encoding", file.encoding);
    } else if (is_legacy_text(file)) {
      sites_.set("encoding",
                 fmt::format("{}  # a guess; change it if letters look wrong", kDefaultEncoding));
      guess("the table is not Unicode, so sites.encoding is {}", kDefaultEncoding);
    }
    if (const std::string sheet = table().remarks().sheet; !sheet.empty()) {
      sites_.set("sheet", yaml_text(sheet));
      guess("the sites are on the sheet \"{}\", and the other sheets are not read", sheet);
    }
    if (const std::optional<std::string> hidden = hidden_rows_text(table())) {
      sites_.set("hidden_rows", "read  # a guess; or skip");
      warnings_.push_back(fmt::format(
          "the table is read with its {}; sites.hidden_rows: skip leaves them out", *hidden));
    }
  }

  [[nodiscard]] std::optional<size_t> find_id_column() const {
    // A word after a blank or a mark is a better sign than one in "ClientID" or "No.".
    for (const bool loosely : {false, true}) {
      for (const std::string_view ending :
           {"id", "code", "number", "número", "nummer", "nr", "no", "ref", "name", "site",
            "customer", "title", "objectid", "fid"}) {
        for (size_t column = 0; column < table().headers().size(); ++column) {
          const std::string name = lower_case(table().headers()[column]);
          const std::vector<std::string> words = words_of(table().headers()[column]);
          const std::string last =
              loosely && !words.empty() ? words.back() : name.substr(name.find_last_of(" _-") + 1);
          // "Hours on site" ends like a name, but says how long a visit takes.
          if (last == ending && all_differ(column, false) &&
              std::ranges::none_of(guess_columns(table(), {column}), &ColumnGuess::readable))
            return column;
        }
      }
    }
    return std::nullopt;
  }

  void guess_ids() {
    const bool repeats = sites_.has("id");
    if (repeats && all_differ(sites_.column("id"), true)) return;
    if (repeats)
      guess("the column \"{}\" repeats itself, so it is not the id", sites_.header("id"));
    if (const std::optional<size_t> column = find_id_column()) {
      sites_.name({{"id", {*column}}});
      guess("the ids are in the column \"{}\"", sites_.header("id"));
      return;
    }
    if (repeats) sites_.name({{"id", {}}});
    guess("the ids are the rows' numbers, since no column names each row once");
  }

  [[nodiscard]] bool has_degrees() const { return sites_.has("lat") && sites_.has("lon"); }
  [[nodiscard]] bool has_plane() const { return sites_.has("x") && sites_.has("y"); }
  [[nodiscard]] double middle(const std::string& key) const {
    return middle_of(table(), sites_.column(key));
  }

  void name_degrees(Axes axes) { sites_.name({{"lat", {axes.north}}, {"lon", {axes.east}}}); }

  void guess_positions() {
    if (const auto axes = has_degrees() ? std::nullopt : find_degree_columns(table()))
      name_degrees(*axes);
    if (!has_degrees() && !has_plane()) {
      if (const std::optional<size_t> column = find_position_column(table()))
        sites_.name({{"position", {*column}}});
    }
    if (!has_degrees()) guess_plane();
    if (!has_degrees()) return;
    coordinates_ = Coordinates::kDegrees;
    if (sites_.header("lat") == sites_.header("lon")) {
      guess("the column \"{}\" holds each latitude and longitude", sites_.header("lat"));
      return;
    }
    if (const double lat = std::abs(middle("lat"));
        lat > 90 && lat <= 360 && std::abs(middle("lon")) <= 90) {
      name_degrees({sites_.column("lat"), sites_.column("lon")});
      guess("lat and lon are swapped, since the latitudes are past 90");
    }
    guess("the latitude is in \"{}\", and the longitude in \"{}\"", sites_.header("lat"),
          sites_.header("lon"));
  }

  /// Finds x and y, and names them as degrees if that is what they hold.
  void guess_plane() {
    const std::optional<Axes> axes =
        has_plane() ? Axes{sites_.column("x"), sites_.column("y")} : find_plane_columns(table());
    if (!axes) {
      table().fail_at_header(
          fmt::format("no column says where the sites are; head two of them lat and lon, or x and "
                      "y. The headers are: {}",
                      fmt::join(table().headers(), ", ")));
    }
    const std::string headers =
        some_names({table().headers()[axes->east], table().headers()[axes->north]});
    coordinates_ = coordinates_in(table(), *axes);
    if (coordinates_ == Coordinates::kDegrees || coordinates_ == Coordinates::kSwappedDegrees) {
      name_degrees(coordinates_ == Coordinates::kDegrees ? *axes : Axes{axes->north, axes->east});
      guess("{} are degrees", headers);
      return;
    }
    if (!has_plane()) {
      sites_.name({{"x", {axes->east}}, {"y", {axes->north}}});
      guess("{} are x and y", headers);
    }
    if (coordinates_ == Coordinates::kMetres) {
      warnings_.push_back(fmt::format(
          "{} are taken for projected metres; in feet or in Web Mercator, every distance would be "
          "too long, so export such a layer with latitude and longitude (WGS 84)",
          headers));
    }
  }

  /// A known header may stand over something else: "Service" over "Cleaning", "Days" over 14, or
  /// "Open" over the start of a window.
  void disown_other_columns() {
    const auto disown_unless = [&](const std::string& key, auto suits) {
      if (!sites_.has(key)) return;
      std::vector<std::string> cells = table().cells_of(sites_.column(key));
      std::erase(cells, "");
      if (cells.empty() || std::ranges::any_of(cells, suits)) return;
      disowned_.emplace_back(key, sites_.column(key));
      sites_.name({{key, {}}});
    };
    disown_unless("service", [](const std::string& cell) {
      return cell.find_first_of("0123456789") != std::string::npos;
    });
    disown_unless("days", [](const std::string& cell) { return !words_of(cell).empty(); });
    disown_unless("open", [](const std::string& cell) {
      return ends_of_range(cell).first != cell ||
             (cell.find("24") != std::string::npos && parse_opening_hours(cell));
    });
  }

  /// Names the columns that look like keys, as far as the keys have none.
  void guess_rules() {
    std::vector<ColumnGuess> found = guess_columns(table(), sites_.unread());
    // Who comes, who matters most and who is closed at times are no reasons to plan shifts.
    std::erase_if(found, [&](const ColumnGuess& column) {
      const bool needs_crews = column.key == "needs" || column.key == "crew" ||
                               column.key == "priority" || column.key == "closed";
      return needs_crews && !calendar_;
    });
    for (const size_t column : sites_.unread()) {
      const ColumnKind* kind =
          kind_resembling(table().headers()[column], rota::contract_kind().columns);
      if (kind != nullptr &&
          (kind->cells == Cells::kTimes ||
           (kind->key == "times" && !bare_numbers(table(), column).empty())) &&
          !sites_.names(kind->key))
        found.push_back({kind->key, {column}, true});
    }
    for (const ColumnGuess& column : found) {
      if (!column.readable || sites_.has(column.key)) continue;
      std::vector<std::string> headers;
      headers.reserve(column.columns.size());
      for (const size_t at : column.columns) headers.push_back(table().headers()[at]);
      sites_.name({{column.key, column.columns}});
      if (!column.unit.empty()) sites_.set_unit(column.key, column.unit);
      guess("the key {} is in {}{}", column.key, some_names(headers),
            column.unit.empty() ? "" : ", whose numbers are times of day in " + column.unit);
    }
  }

  void warn_of_disowned() {
    const std::vector<size_t> unread = sites_.unread();
    for (const auto& [key, column] : disowned_) {
      if (std::ranges::count(unread, column) == 0) continue;
      warnings_.push_back(
          fmt::format("the column \"{}\" is not read, since its cells do not suit the key {}",
                      table().headers()[column], key));
    }
  }

  void guess_calendar() {
    // A dock's limit is one for agents, who have no calendar.
    const bool has_dock = !calendar_ && sites_.has("each_agent") && sites_.has("max_gap");
    for (const std::string key : {"min_gap", "max_gap", "days", "open", "patterns", "load",
                                  "last_visit", "times", "apart"}) {
      if (calendar_ || !sites_.has(key) || (has_dock && key == "max_gap")) continue;
      calendar_ = true;
      guess("the column \"{}\" asks for a calendar of shifts", sites_.header(key));
    }
    if (has_dock && !calendar_) {
      sites_.name(
          {{"max_gap", {sites_.column("max_gap")}}, {"each_agent", {sites_.column("each_agent")}}});
    }
  }

  void guess_unit(const std::string& key) {
    constexpr double kDaysInYear = 366;
    if (!sites_.has(key)) return;
    const std::string header = sites_.header(key);
    const bool is_gap = key != "service" && key != "apart";
    const std::vector<double> numbers = bare_numbers(table(), sites_.column(key));
    std::string unit = unit_named_in(header);
    if (unit.starts_with("per ") && !is_gap) unit.clear();
    const bool counts_visits = unit.starts_with("per ");
    if (numbers.empty() && (!counts_visits || Heading(header).unit.empty())) return;
    const bool in_days = is_gap && (calendar_ || (key == "every" && sites_.names(key))) &&
                         !numbers.empty() && std::ranges::max(numbers) <= kDaysInYear;
    const bool is_named = !unit.empty();
    if (!is_named) unit = in_days ? "days" : "minutes";
    sites_.set_unit(key, unit);
    guess("the bare numbers in \"{}\" are {}{}{}", header, counts_visits ? "visits " : "", unit,
          is_named ? ""
                   : fmt::format("; sites.units.{} may also be {}", key,
                                 is_gap ? "days, weeks, or per week for a number of visits"
                                        : "hours or seconds"));
  }

  void guess_default(const std::string& key, const std::string& usual, const std::string& meaning) {
    const bool has_column = sites_.has(key);
    if (has_column && std::ranges::count(table().cells_of(sites_.column(key)), "") == 0) return;
    defaults_.push_back(key + ": " + usual);
    guess("{} {}",
          has_column ? fmt::format("a site with no \"{}\"", sites_.header(key)) : "each site",
          meaning);
  }

  TableDraft sites_;
  bool calendar_;
  Coordinates coordinates_ = Coordinates::kPlain;
  std::vector<std::pair<std::string, size_t>> disowned_;
  std::vector<std::string> defaults_, guesses_, warnings_;
  rota::CalendarDraft shifts_;
};

/// Reading a draft back proves that it trains. Throws for a row that would stop it.
InitResult try_draft(Draft& draft, const InputFile& file, const std::string& path, bool skip_rows) {
  InitResult result{.config = draft.yaml(path, skip_rows),
                    .guesses = draft.guesses(),
                    .warnings = draft.warnings(),
                    .unused_columns = draft.unused_columns()};
  Config config({"the new config", result.config}, {{path, file}});
  ServiceProblem places;
  std::vector<int> depots;
  if (draft.calendar()) {
    rota::RotaProblem problem = rota::read_rota_problem(config);
    if (const auto reason =
            draft.stretches() ? std::nullopt : rota::why_contracts_do_not_fit(problem)) {
      draft.stretch(*reason);
      return try_draft(draft, file, path, skip_rows);
    }
    depots.push_back(problem.crews.front().depot);
    places = std::move(problem.base);
  } else {
    places = read_service_problem(config);
  }
  result.sites = places.size();
  std::ranges::copy(config.warnings(), std::back_inserter(result.warnings));
  std::ranges::copy(warnings_about(places, depots), std::back_inserter(result.warnings));
  return result;
}

}  // namespace

InitResult init(const fs::path& table, const InitOptions& options) {
  const InputFile file{table.string(), read_file(table), options.encoding};
  Draft draft(file, options);
  const std::string path =
      fs::proximate(table, options.folder.empty() ? "." : options.folder).generic_string();
  std::vector<std::string> problems;
  try {
    return try_draft(draft, file, path, false);
  } catch (const InputError& error) {
    for (const AlikeProblems& alike : group_alike(error.problems()))
      problems.push_back(alike.text());
  }
  InitResult result;
  const bool has_config = Faults().attempt([&] { result = try_draft(draft, file, path, true); });
  if (!has_config) throw InputError(problems);
  const auto rows = std::ssize(draft.table().rows());
  if (const std::ptrdiff_t kept = result.sites - draft.added_sites(); 2 * kept < rows) {
    throw InputError(fmt::format("{}: {} of its {} rows would be left out, so no config is made{}",
                                 file.name, rows - kept, rows, as_lines(problems)));
  }
  return result;
}

void map_json(JsonMap json, InitResult& result) {
  json.field("config", result.config);
  json.field("sites", result.sites);
  json.field("guesses", result.guesses);
  json.field("unused_columns", result.unused_columns);
  json.field("warnings", result.warnings);
}

}  // namespace rondo::service
