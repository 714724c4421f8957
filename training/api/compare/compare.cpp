#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <sstream>

#include "core/io/options.h"
#include "training/api/call.h"
#include "training/api/compare/crew_change.h"
#include "training/api/compare/remarks.h"
#include "training/api/set_up.h"
#include "training/api/typed_api.h"

namespace rondo::api {
namespace {

namespace fs = std::filesystem;

/// Each run has this long, unless the call or the config has a time limit.
constexpr double kUsualSecondsEach = 20;
/// A run needs this long besides its reading, or its result would say nothing.
constexpr double kLeastSecondsEach = 0.5;
/// For writing the table and the page.
constexpr double kSecondsToFinish = 0.1;

/// What the check of a variant has found out for its training.
struct CheckedVariant {
  std::vector<std::string> overrides;
  const ConfigSource* source = nullptr;
  std::uint64_t first_seed = 0;
  double own_seconds = kUsualSecondsEach;
  bool infeasible = false;  ///< If so, training it would be of no use.
};

/// A key's last word, unless that would not tell it from another.
std::string short_key(const std::string& key, const std::vector<Variation>& vary) {
  const auto last_word = [](const std::string& dotted) {
    return dotted.substr(dotted.rfind('.') + 1);
  };
  const auto alike = std::ranges::count_if(
      vary, [&](const Variation& other) { return last_word(other.key) == last_word(key); });
  return alike > 1 || key.find_first_of("0123456789") != std::string::npos ? key : last_word(key);
}

Variant variant_with(const std::vector<std::string>& values, const std::vector<Variation>& vary) {
  Variant variant;
  std::vector<std::string> parts;
  for (size_t at = 0; at < vary.size(); ++at) {
    variant.values.emplace_back(vary[at].key, values[at]);
    parts.push_back(short_key(vary[at].key, vary) + '=' + values[at]);
  }
  variant.name = vary.empty() ? "the config" : fmt::to_string(fmt::join(parts, " & "));
  return variant;
}

/// Such as "2-crews-4". The number keeps it apart from the others, whatever the values hold.
std::string folder_name(size_t position, const Variant& variant) {
  constexpr size_t kLongest = 48;
  std::string name = fmt::format("{}-", position + 1);
  for (const char letter : variant.name.substr(0, kLongest)) {
    if (letter > 0 && std::isalnum(letter) != 0) {
      name += letter;
    } else if (name.back() != '-') {
      name += '-';
    }
  }
  return name.substr(0, name.find_last_not_of('-') + 1);
}

/// The items of a message that lists several, or else the whole of it.
std::vector<std::string> reasons_in(const std::exception& error) {
  constexpr std::string_view kIndent = "  ";
  std::vector<std::string> reasons;
  std::istringstream message(error.what());
  for (std::string line; std::getline(message, line);) {
    if (line.starts_with(kIndent)) reasons.push_back(line.substr(kIndent.size()));
  }
  if (reasons.empty()) reasons.emplace_back(error.what());
  return reasons;
}

/// Checks every variant, and then trains each in turn.
class Comparer {
 public:
  Comparer(ConfigSource config, const CompareSettings& wishes, const RunSettings& settings,
           RunContext context)
      : config_(std::move(config)),
        stop_(context.stop),
        threads_(context.threads),
        call_(std::move(context), settings),
        deadline_(call_.deadline()),
        result_{.name = config_.path.stem().string(), .seeds = wishes.seeds} {
    for (const std::vector<std::string>& values : wishes.combinations())
      result_.variants.push_back(variant_with(values, wishes.vary));
    if (settings.time_limit &&
        std::ranges::count(wishes.vary, "training.time_limit", &Variation::key) > 0) {
      throw InputError(fmt::format("each variant has its own training.time_limit; leave out {}",
                                   option_name("time_limit")));
    }
  }

  Comparison run() {
    expect_room();
    check_all();
    if (!stop_requested()) train_all();
    call_.progress().clear();
    if (stop_requested()) result_.stopped = StopReason::kInterrupted;
    return std::move(result_);
  }

 private:
  [[nodiscard]] size_t count() const { return result_.variants.size(); }

  void expect_room() const {
    const fs::path& out = call_.settings().out;
    if (out.empty() || !fs::exists(out)) return;
    if (!fs::is_directory(out) || (!fs::is_empty(out) && !call_.settings().overwrite)) {
      throw InputError(fmt::format(
          "{}: something is here already; give {} a new or empty folder, or replace an earlier "
          "comparison with {}",
          out.string(), option_name("out"), option_name("overwrite")));
    }
  }

  /// Refuses a time limit that will leave too little for each run, as soon as that shows.
  void expect_time(size_t unchecked) const {
    const double reading = quickest_reading_.value_or(0);
    const double needed = kSecondsToFinish + static_cast<double>(unchecked) * reading +
                          static_cast<double>(runs_) * (reading + kLeastSecondsEach);
    if (needed <= deadline_.seconds_left()) return;
    throw InputError(fmt::format(
        "{} is too short for {} runs; give at least {:.0f}s, or try fewer values or seeds",
        option_name("time_limit"), runs_, std::ceil(deadline_.watch.seconds() + needed) + 1));
  }

  void check_all() {
    Remarks errors;
    runs_ = count() * result_.seeds;
    for (Variant& variant : result_.variants) {
      if (stop_requested()) return;
      if (errors.empty()) expect_time(count() - checked_.size());
      call_.progress().update(0, "checking " + variant.name);
      CheckedVariant& checked = checked_.emplace_back();
      set_up_in_time(config_.path.string(), deadline_, [&] {
        try {
          check(variant, checked);
        } catch (const InputError& error) {
          for (const std::string& problem : error.problems()) errors.add(variant.name, problem);
        } catch (const Infeasible& error) {
          checked.infeasible = true;
          variant.add({.seed = checked.first_seed,
                       .outcome = Outcome::kInfeasible,
                       .reasons = reasons_in(error)});
          runs_ -= result_.seeds;
        }
      });
    }
    for (const std::string& warning : warnings_.lines(count())) call_.progress().warn(warning);
    if (!errors.empty()) throw InputError(errors.lines(count()));
    expect_time(0);
  }

  std::vector<std::string> overrides_of(Variant& variant) const {
    std::vector<std::string> overrides = call_.overrides();
    for (const auto& [key, value] : variant.values) {
      if (value == Variation::kSame) continue;
      std::optional<CrewChange> change;
      if (key == "calendar.crews")
        change = change_crews(Config::load(config_, overrides).root()["calendar"]["crews"], value);
      if (change) variant.crew_names = change->names;
      overrides.push_back(key + '=' + (change ? change->value : value));
    }
    return overrides;
  }

  /// Variants with the same sites and travel share their files, so that a map is measured once.
  ConfigSource& source_of(const Variant& variant) {
    Named<std::string> geography = variant.values;
    std::erase_if(geography, [](const auto& entry) {
      return !entry.first.starts_with("sites") && !entry.first.starts_with("travel");
    });
    return sources_.try_emplace(geography, config_).first->second;
  }

  void check(Variant& variant, CheckedVariant& checked) {
    const Stopwatch watch;
    ConfigSource& source = source_of(variant);
    checked.source = &source;
    checked.overrides = overrides_of(variant);
    Progress progress = Progress::with_events([&](const Progress::Event& event) {
      if (const auto* warning = std::get_if<Progress::Warning>(&event))
        warnings_.add(variant.name, warning->message);
    });
    const LoadedProblem loaded(Config::load(source, checked.overrides), {}, progress);
    const Setting root = loaded.config().root();
    const bool measured_roads = loaded.config().attachments().size() > source.files.size() &&
                                (root["travel"]["map"].given() || root["travel"]["osrm"].given());
    source.text = loaded.config().file().bytes;
    source.files = loaded.config().attachments();

    const LoopSettings& loop = loaded.trainable().loop();
    checked.first_seed = loop.seed;
    checked.own_seconds = loop.time_limit.value_or(kUsualSecondsEach);
    result_.problem = root["problem"].text();
    result_.weekly = result_.problem == "service" && root["unit"].given();
    loaded.validate(progress);
    if (!measured_roads)
      quickest_reading_ = std::min(watch.seconds(), quickest_reading_.value_or(watch.seconds()));
  }

  [[nodiscard]] fs::path folder_of(size_t position, int round) const {
    std::string name = folder_name(position, result_.variants[position]);
    if (result_.seeds > 1) name += fmt::format("-seed-{}", checked_[position].first_seed + round);
    return result_.folder / name;
  }

  /// An even share of the time that is left, in whole hundredths of a second.
  [[nodiscard]] double share_of_time() const {
    const double share =
        (deadline_.seconds_left() - kSecondsToFinish) / static_cast<double>(runs_ - runs_done_);
    return std::max(std::floor(100 * share), 1.0) / 100;
  }

  void choose_seconds_each() {
    const double first = checked_.front().own_seconds;
    if (deadline_.limit) {
      result_.seconds_each = share_of_time();
    } else if (std::ranges::count(checked_, first, &CheckedVariant::own_seconds) ==
               std::ssize(checked_)) {
      result_.seconds_each = first;
    }
    if (result_.seconds_each) {
      call_.progress().note(fmt::format("{} run{} of up to {:.3g}s", runs_, runs_ == 1 ? "" : "s",
                                        *result_.seconds_each));
    }
  }

  /// Every variant has its first seed before any has its second, so a stop leaves most to compare.
  void train_all() {
    const RunSettings& settings = call_.settings();
    result_.folder =
        settings.out.empty() ? RunFolder::fresh_path(result_.name + "-compare.yaml") : settings.out;
    if (runs_ > 0) choose_seconds_each();
    for (int round = 0; round < result_.seeds; ++round) {
      for (size_t position = 0; position < count() && !stop_requested(); ++position) {
        if (checked_[position].infeasible) continue;
        result_.variants[position].add(train_one(position, round));
        ++runs_done_;
      }
    }
  }

  VariantRun train_one(size_t position, int round) {
    const CheckedVariant& checked = checked_[position];
    const std::uint64_t seed = checked.first_seed + round;
    const fs::path folder = folder_of(position, round);
    // Time that an earlier run did not need is not passed on, since that would favour the later.
    const double seconds = deadline_.limit
                               ? std::min(result_.seconds_each.value_or(0), share_of_time())
                               : checked.own_seconds;
    const auto saved = [&] { return fs::exists(folder / "run.json"); };
    try {
      // An earlier run's result must not pass for this one's. Its checkpoints can give it again.
      if (saved()) RunFolder::open_to_write(folder).drop_result();
      return VariantRun::of(
          train(*checked.source,
                {.seed = seed,
                 .time_limit = std::chrono::duration<double>(seconds),
                 .overrides = checked.overrides,
                 .device = call_.settings().device,
                 .out = folder,
                 .overwrite = call_.settings().overwrite},
                {.stop = stop_, .threads = threads_, .progress = progress_of(position)}),
          seed);
    } catch (const Infeasible& error) {
      const std::optional<Result> partial =
          saved() ? stored_result(RunFolder::open_to_read(folder)) : std::nullopt;
      VariantRun run = partial ? VariantRun::of(*partial, seed)
                               : VariantRun{.seed = seed, .reasons = reasons_in(error)};
      run.outcome = !partial && stop_requested() ? Outcome::kInterrupted : Outcome::kInfeasible;
      if (saved()) run.run = folder;
      return run;
    } catch (const InputError& error) {
      // What stops the first run, such as a missing GPU, would stop them all.
      if (runs_done_ == 0) throw;
      return {.seed = seed, .outcome = Outcome::kFailed, .reasons = reasons_in(error)};
    }
  }

  /// Shows a run's progress as part of the whole, and only those of its warnings that are new.
  Progress progress_of(size_t position) {
    const std::string& name = result_.variants[position].name;
    return Progress::with_events([this, &name](const Progress::Event& event) {
      if (const auto* update = std::get_if<Progress::Update>(&event)) {
        call_.progress().update(
            (static_cast<double>(runs_done_) + update->fraction) / static_cast<double>(runs_),
            fmt::format("{}: {}", name, update->status));
      }
      const auto* warning = std::get_if<Progress::Warning>(&event);
      if (warning == nullptr || warnings_.has(warning->message)) return;
      warnings_.add(name, warning->message);
      call_.progress().warn(fmt::format("with {}: {}", name, warning->message));
    });
  }

  ConfigSource config_;
  std::stop_token stop_;
  int threads_;
  Call call_;
  Deadline deadline_;
  Comparison result_;
  std::vector<CheckedVariant> checked_;
  std::map<Named<std::string>, ConfigSource> sources_;
  Remarks warnings_;
  std::optional<double> quickest_reading_;
  size_t runs_ = 0;
  size_t runs_done_ = 0;
};

}  // namespace

Comparison compare(const ConfigSource& config, const CompareSettings& wishes,
                   const RunSettings& settings, RunContext context) {
  return Comparer(config, wishes, settings, std::move(context)).run();
}

}  // namespace rondo::api
