#include "core/patrol/init.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/io/files.h"
#include "core/io/text/encoding.h"
#include "core/patrol/reach.h"
#include "core/patrol/read_patrol.h"
#include "core/patrol/rounds.h"

namespace rondo::patrol {
namespace {

namespace fs = std::filesystem;

/// Returns nothing for a file that is no table.
std::optional<KeyedTable> as_table_of_sites(const InputFile& file, const std::string& sheet) {
  std::vector<ColumnKind> columns = patrol_site_kind().columns;
  std::vector<std::string>& id_headers =
      std::ranges::find(columns, "id", &ColumnKind::key)->headers;
  id_headers.insert(id_headers.end(), {"name", "site", "room", "target", "code"});
  Node options{.kind = Node::Kind::kMap};
  if (!sheet.empty()) options.put({.kind = Node::Kind::kScalar, .key = "sheet", .text = sheet});
  std::optional<KeyedTable> keyed;
  Faults().attempt([&] { keyed = read_keyed_table(file, columns, Setting(options)); });
  return keyed;
}

bool has_any(const std::optional<KeyedTable>& keyed, std::initializer_list<const char*> keys) {
  return keyed &&
         std::ranges::any_of(keys, [&](const char* key) { return keyed->columns.contains(key); });
}

class PatrolDraft {
 public:
  PatrolDraft(InputFile file, std::string path, const std::string& sheet)
      : file_(std::move(file)), path_(std::move(path)), table_(as_table_of_sites(file_, sheet)) {
    if (!has_any(table_, {"x", "lat", "worth", "attack_time"})) table_.reset();
    if (table_ && !has_any(table_, {"x", "lat"})) {
      table_->table.fail_at_header(
          "no column says where the sites are; head two of them lat and lon, or x and y");
    }
  }

  service::InitResult finish() {
    // Reading the draft back proves that it trains, and gives the times that a guess needs.
    Config first = config_of(text());
    const PatrolProblem sites = read_patrol_problem(first);
    attack_time_ = guess_attack_time(sites);
    if (!table_) listed_ = sites.map.sites;
    Config config = config_of(text());
    const PatrolProblem problem = read_patrol_problem(config);
    std::vector<std::string> warnings = config.warnings();
    std::ranges::copy(warnings_about(problem), std::back_inserter(warnings));
    return {
        .config = text(), .sites = problem.map.size(), .guesses = guesses(), .warnings = warnings};
  }

 private:
  /// No fixed round is quick enough for this, and a strategy still catches most attacks.
  static Time guess_attack_time(const PatrolProblem& problem) {
    constexpr double kShareOfATour = 0.8;
    PatrolProblem patient = problem;
    for (Target& target : patient.targets) target.attack_time = kLongestDuration;
    const PatrolProblem region = Defence::of(patient).problem;
    const service::Schedule tour =
        draw_tour(region, service::ShortestPaths(region.map), 0, Random(0));
    const auto period = static_cast<double>(service::score(region.map, tour).period);
    const Time longest = kLongestAttack * problem.tick();
    return std::clamp<Time>(std::llround(kShareOfATour * period), 1, longest);
  }

  [[nodiscard]] Config config_of(const std::string& yaml) const {
    return Config({"the new config", yaml}, {{path_, file_}});
  }

  [[nodiscard]] bool has(const char* key) const { return has_any(table_, {key}); }
  [[nodiscard]] bool lacks_some(const char* key) const {
    return !table_ || !has(key) ||
           std::ranges::count(table_->table.cells_of(table_->columns.at(key)), "") > 0;
  }
  /// An empty cell under "worth" is a site that is no target, and needs no attack time.
  [[nodiscard]] bool needs_attack_time() const {
    if (!table_ || !has("attack_time") || !has("worth")) return lacks_some("attack_time");
    const auto& columns = table_->columns;
    return std::ranges::any_of(table_->table.rows(), [&](const Row& row) {
      return !row.cells[columns.at("worth")].empty() &&
             row.cells[columns.at("attack_time")].empty();
    });
  }

  [[nodiscard]] std::string defaults() const {
    std::vector<std::string> keys;
    if (!has("worth")) keys.emplace_back("worth: 100");
    if (needs_attack_time()) keys.push_back(fmt::format("attack_time: {}", attack_time_));
    return fmt::format("{}", fmt::join(keys, ", "));
  }

  [[nodiscard]] std::string encoding_line() const {
    if (file_.encoding.empty() && !is_legacy_text(file_)) return "";
    return fmt::format("  encoding: {}\n",
                       file_.encoding.empty() ? kDefaultEncoding : file_.encoding);
  }

  [[nodiscard]] std::string table_text(const KeyedTable& keyed) const {
    std::string yaml = "unit: minute\nsites:\n  file: " + json_line(path_) + '\n' + encoding_line();
    if (const std::string sheet = keyed.table.remarks().sheet; !sheet.empty())
      yaml += "  sheet: " + json_line(sheet) + '\n';
    if (has("id")) {
      yaml += fmt::format("  columns: {{id: {}}}\n",
                          json_line(keyed.table.headers()[keyed.columns.at("id")]));
    }
    if (!defaults().empty())
      yaml +=
          fmt::format("  defaults: {{{}}}  # a guess, for each site without its own\n", defaults());
    return yaml + (has("lat")
                       ? "travel: {speed: 5 km/h}  # or file: a matrix\n"
                       : "travel: {metric: euclidean}  # or file: a matrix or a floor plan\n");
  }

  [[nodiscard]] std::string floor_plan_text() const {
    std::string yaml = "# unit: second  # what the times count; a calendar needs it\n";
    yaml += listed_.empty() ? "sites: {defaults: {" + defaults() + "}}\n"
                            : "sites:  # guesses; a site without a worth is no target\n";
    for (const service::Site& site : listed_) {
      const std::string position =
          site.x && site.y ? fmt::format("x: {}, y: {}, ", *site.x, *site.y) : "";
      yaml += fmt::format("  - {{id: {}, {}{}}}\n", json_line(site.id), position, defaults());
    }
    return yaml + "travel:\n  file: " + json_line(path_) + '\n' + encoding_line();
  }

  [[nodiscard]] std::string text() const {
    return "# A first config. Change the guesses, then: rondo check THIS_FILE, rondo train "
           "THIS_FILE\nproblem: patrol\n" +
           (table_ ? table_text(*table_) : floor_plan_text()) +
           "intruder: {sees: move}  # or position\ntraining: {time_limit: 10s}\n";
  }

  [[nodiscard]] std::vector<std::string> guesses() const {
    std::vector<std::string> made;
    if (!has("worth")) made.emplace_back("every site is a target, and is worth 100");
    if (needs_attack_time()) {
      made.push_back(
          fmt::format("an attack takes {}{}, which is a little less than a tour of the targets",
                      attack_time_, table_ ? " minutes" : ""));
    }
    if (has("attack_time")) made.emplace_back("an attack_time without a unit is in minutes");
    if (!has("detection")) made.emplace_back("the guard always sees an attack under way");
    if (table_) {
      made.emplace_back(has("lat") ? "the guard walks at 5 km/h, 1.3 times the straight line"
                                   : "travel takes a minute for each unit of x and y");
    }
    return made;
  }

  InputFile file_;
  std::string path_;
  std::optional<KeyedTable> table_;  ///< It is empty for a file of travel times.
  std::vector<service::Site> listed_;
  Time attack_time_ = 1;
};

}  // namespace

bool looks_like_a_patrol(const fs::path& file, const service::InitOptions& options) {
  return lower_case(file.extension().string()) == ".graph" ||
         has_any(
             as_table_of_sites({file.string(), read_file(file), options.encoding}, options.sheet),
             {"attack_time"});
}

service::InitResult init(const fs::path& file, const service::InitOptions& options) {
  return PatrolDraft(
             {file.string(), read_file(file), options.encoding},
             fs::proximate(file, options.folder.empty() ? "." : options.folder).generic_string(),
             options.sheet)
      .finish();
}

}  // namespace rondo::patrol
