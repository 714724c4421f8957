#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/result.h"

/// What `compare` returns. docs/compare.md explains the fields.
namespace rondo::api {

/// A result in a few numbers. Each kind of problem has some of them. Where the problem has a unit
/// of time, the sums are for each week, so that cycles of unlike lengths compare.
struct Figures {
  std::optional<double> cost, km, hours, late_visits;
  std::optional<double> late_sites, left_out;  ///< These count sites, whatever the time.
  std::optional<double> crews;                 ///< So many crews or agents have work to do.
  std::optional<double> repairs, spent;        ///< These are over a fleet's horizon.
  std::optional<double> value;
  std::optional<double> gap_percent;  ///< No plan is better by more than this.
};

using Figure = std::optional<double> Figures::*;

constexpr std::array<std::pair<std::string_view, Figure>, 11> kFigures{
    {{"cost", &Figures::cost},
     {"km", &Figures::km},
     {"hours", &Figures::hours},
     {"late_visits", &Figures::late_visits},
     {"late_sites", &Figures::late_sites},
     {"left_out", &Figures::left_out},
     {"crews", &Figures::crews},
     {"repairs", &Figures::repairs},
     {"spent", &Figures::spent},
     {"value", &Figures::value},
     {"gap_percent", &Figures::gap_percent}}};

/// How a run ended, from the best to the worst. The first three are plans that keep the rules.
enum class Outcome : std::uint8_t {
  kComplete,
  kLate,
  kLeavesOut,
  kInfeasible,
  kFailed,
  kInterrupted,
  kNotRun
};

std::string_view name_of(Outcome outcome);
inline bool keeps_the_rules(Outcome outcome) { return outcome <= Outcome::kLeavesOut; }

/// The training of one variant with one seed.
struct VariantRun {
  std::uint64_t seed = 0;
  Outcome outcome = Outcome::kNotRun;
  Figures figures;  ///< Those of an infeasible run are its best partial plan's, if it has one.
  std::vector<std::string> left_out;
  std::vector<std::string> reasons;  ///< Why sites are left out or late, or why there is no plan.
  std::filesystem::path run;         ///< It is empty if nothing was saved.

  static VariantRun of(const Result& result, std::uint64_t seed);
};

/// The config with one value for each varied key.
struct Variant {
  std::string name;           ///< Such as "crews=4 & cycle=2w".
  Named<std::string> values;  ///< By their dotted keys.
  /// The crews' names, where a value has added to the config's list or taken from it.
  std::vector<std::string> crew_names;
  std::vector<VariantRun> runs;

  /// These sum up the runs. One that was interrupted counts only if there is no other.
  Outcome outcome = Outcome::kNotRun;  ///< That of the worst run.
  Figures mean, least, most;
  int counted_runs = 0;

  void add(VariantRun run);
  /// Whether both have several runs, and their ranges of this figure overlap.
  [[nodiscard]] bool is_within_noise_of(const Variant& other, Figure figure) const;
};

struct Comparison {
  std::string name;     ///< That of the config.
  std::string problem;  ///< Its kind.
  bool weekly = false;  ///< Whether the sums and the value are for each week.
  int seeds = 1;
  std::optional<double> seconds_each;  ///< What each run was allowed, if that was the same for all.
  std::vector<Variant> variants;
  StopReason stopped = StopReason::kFinished;
  std::filesystem::path folder;

  /// The position of the best variant that keeps the rules. Rotas rank by the sites left out, then
  /// by late visits, cost and hours, so that none wins by doing less. Others rank by their value.
  [[nodiscard]] std::optional<size_t> best() const;
};

void map_json(JsonMap json, Comparison& comparison);

}  // namespace rondo::api
