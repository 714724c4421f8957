#include "core/service/cycle/search/search.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/run/parallel.h"
#include "core/service/model/max_gap.h"

namespace rondo::service {
namespace {

/// The names of an annealer's streams for its start, its temperatures and its lap plan.
constexpr std::int64_t kStartStream = 0;
constexpr std::int64_t kCoolingStream = 1;
constexpr std::int64_t kLapStream = 2;

/// The part of the position that a checkpoint holds. Checkpoints call an epoch a leg, and its
/// seconds are all 0 between epochs.
struct StoredPosition : SearchPosition {
  void lay_out(StateArchive& archive) {
    archive.array<std::int64_t>(".counts", epochs_done, slices_done, annealers);
    archive.array<double>(".leg", epoch.length, epoch.warm_up, epoch.spent);
  }
};

}  // namespace

CycleMethod::CycleMethod(const CycleSearchData& data, TrainingFinds finds, CycleSearchParams params)
    : data_(data),
      finds_(finds),
      params_(std::move(params)),
      shortener_(data.paths, data.wanted, data.problem.size()),
      tour_(nearest_first_order(data.paths, data.wanted)) {}

Epoch CycleMethod::plan_epoch(const Slice& slice, const CycleIncumbent& best) {
  const CycleEpochParams& epochs = params_.epochs;
  const size_t stops =
      std::clamp(best.solution.size(), tour_.size(), epochs.most_laps * tour_.size());
  double length = slice.terms.effort * epochs.seconds_per_stop * static_cast<double>(stops) *
                  (epochs.first_size + slice.epoch);
  if (slice.terms.seconds_left < epochs.last_within * length) length = slice.terms.seconds_left;
  length = std::max(length, epochs.shortest_seconds);
  if (finds_.strategy != nullptr) take_advice(*finds_.strategy);
  return {.length = length, .warm_up = length * tour_share(slice.epoch, best.solution)};
}

double CycleMethod::tour_share(int epoch, const Schedule& best) const {
  const TourShareParams& share = params_.tour_share;
  if (is_first(epoch)) return share.first_epoch;
  const auto lap_stops = static_cast<double>(data_.paths.connect(tour_).size());
  const bool one_lap = static_cast<double>(best.size()) <= share.one_lap_stops * lap_stops;
  return one_lap && tour_.size() > share.long_tour_sites ? share.when_one_lap : share.later;
}

void CycleMethod::take_advice(Strategy strategy) {
  adviser_ = std::move(strategy);
  advice_ = adviser_.moves.empty() ? Advice() : Advice(data_.problem, adviser_);
}

CycleIncumbent CycleMethod::warm_up(const Slice& slice, double seconds) {
  std::vector<std::vector<int>> tours(slice.terms.annealers, tour_);
  slice.run_side_by_side(std::ssize(tours), seconds,
                         [&](std::int64_t index, WorkBudget& budget, Random& random) {
                           shortener_.shorten(tours[index], budget, random);
                         });
  tour_ = *std::ranges::min_element(tours, {},
                                    [&](const auto& tour) { return shortener_.length(tour); });
  return polish(data_.paths.connect(tour_));
}

CycleStart CycleMethod::start_of(const Slice& slice, std::int64_t index) const {
  const std::vector<CycleStart>& turns = params_.starts.turns;
  const std::int64_t turn =
      std::int64_t{slice.epoch} * slice.terms.annealers + slice.annealer_number(index);
  CycleStart start = turns[turn % std::ssize(turns)];
  if (start == CycleStart::kIncumbent && is_first(slice.epoch)) start = CycleStart::kAdvised;
  return start;
}

Schedule CycleMethod::build_start(CycleStart start, const Schedule& best, Random random) const {
  const auto laps_at = [&](const std::vector<Time>& paces) {
    return best_dealt_laps(data_, params_.laps, tour_, paces, random);
  };
  if (start == CycleStart::kIncumbent) return best;
  if (start == CycleStart::kPlainLaps) return laps_at(data_.paces).solution;
  CycleIncumbent advised = laps_at(advice_.given() ? advice_.paces : data_.paces);
  if (finds_.sampled != nullptr) advised.challenge(data_.problem, *finds_.sampled);
  if (advice_.given() && tour_.size() > params_.starts.most_sites_on_advice_alone)
    advised.challenge(data_.problem, laps_at(data_.paces));
  return std::move(advised.solution);
}

bool CycleMethod::binds(int epoch, const Score& best) const {
  const Bound& bound = data_.bound;
  if (tour_.size() < params_.binding.fewest_sites || meets(best.value, bound.value)) return false;
  const double at_stake = bound.value - neglect_of_unlimited_sites(data_.problem);
  const bool far_short = bound.value - best.value > params_.binding.shortfall * at_stake;
  const bool priced = bound.time_price > 0 || data_.problem.cost_per_time > 0;
  return priced ? data_.concave || far_short : !is_first(epoch) && far_short;
}

bool CycleMethod::laps_keep_up(const Score& best) const {
  return best_laps_.solution.empty() ||
         best.value - best_laps_.score.value <=
             params_.binding.lap_shortfall *
                 (best.value - neglect_of_unlimited_sites(data_.problem));
}

LapPlan CycleMethod::lap_start(CycleStart start, Random random) const {
  if (start == CycleStart::kAdvised) {
    LapIncumbent known = best_laps_;
    if (finds_.laps != nullptr && !finds_.laps->empty()) known.challenge(data_, *finds_.laps);
    if (!known.solution.empty()) return known.solution;
  }
  return draw_lap_plan(data_, params_.annealer.laps.draw, tour_, random);
}

StagedAnnealer CycleMethod::start_annealer(const Slice& slice, std::int64_t index,
                                           const CycleIncumbent& best) const {
  const auto stream = [&](std::int64_t name) {
    return slice.random.fork({slice.annealer_number(index), name});
  };
  const StagedAnnealerParams& params = params_.annealer;
  const CycleStart start = start_of(slice, index);
  const CycleSituation situation{.bound_is_met = meets(best.score.value, data_.bound.value),
                                 .binds = binds(slice.epoch, best.score)};
  std::optional<LapAnnealer> laps;
  if (situation.binds && start != CycleStart::kIncumbent && laps_keep_up(best.score))
    laps.emplace(data_, params.laps, lap_start(start, stream(kLapStream)));
  Schedule schedule = build_start(start, best.solution, stream(kStartStream));
  Random random = stream(kCoolingStream);
  return {data_, params.lap_share, std::move(laps),
          CycleAnnealer(data_, params.exact, std::move(schedule), situation, random)};
}

std::vector<StagedAnnealer> CycleMethod::start_annealers(const Slice& slice, const Epoch& /*epoch*/,
                                                         const CycleIncumbent& best) const {
  std::vector<std::optional<StagedAnnealer>> started(slice.terms.annealers);
  parallel_for(std::ssize(started), [&](std::int64_t index) {
    started[index].emplace(start_annealer(slice, index, best));
  });
  std::vector<StagedAnnealer> annealers;
  annealers.reserve(started.size());
  for (std::optional<StagedAnnealer>& annealer : started) {
    if (annealer) annealers.push_back(std::move(*annealer));
  }
  return annealers;
}

void CycleMethod::observe(const StagedAnnealer& annealer) {
  if (const std::optional<LapAnnealer>& laps = annealer.laps())
    best_laps_.challenge(data_, laps->best());
}

void CycleMethod::save(Checkpoint& checkpoint, const std::string& name,
                       const SearchPosition& position) const {
  StoredPosition stored{position};
  if (!position.in_epoch) stored.epoch = {};
  put_state(checkpoint, name, stored);
  checkpoint.put(name + ".tour", tour_);
  put_strategy(checkpoint, name + ".adviser", adviser_);
  if (!best_laps_.solution.empty()) put_lap_plan(checkpoint, name + ".laps", best_laps_.solution);
}

SearchPosition CycleMethod::load(const Checkpoint& checkpoint, const std::string& name) {
  tour_ = checkpoint.array<int>(name + ".tour");
  take_advice(get_strategy(checkpoint, name + ".adviser"));
  best_laps_ = {};
  if (checkpoint.has(name + ".laps.order"))
    best_laps_.challenge(data_, get_lap_plan(checkpoint, name + ".laps"));
  SearchPosition position = get_state<StoredPosition>(checkpoint, name);
  position.in_epoch = position.epoch.length != 0;
  return position;
}

}  // namespace rondo::service
