#include "core/service/cycle/search/search.h"

#include <algorithm>

#include "core/run/parallel.h"

namespace rondo::service {
namespace {

/// The names of an annealer's streams for building its start and for drawing its temperatures.
constexpr std::int64_t kStartStream = 0;
constexpr std::int64_t kCoolingStream = 1;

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
  if (epoch == 0) return share.first_epoch;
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
  if (start == CycleStart::kIncumbent && slice.epoch == 0) start = CycleStart::kAdvised;
  if (start == CycleStart::kAdvised && !advice_.given()) start = CycleStart::kPlainLaps;
  return start;
}

Schedule CycleMethod::build_start(CycleStart start, const Schedule& best, Random random) const {
  const auto laps_at = [&](const std::vector<Time>& paces) {
    return best_laps(data_, params_.laps, tour_, paces, random);
  };
  if (start == CycleStart::kIncumbent) return best;
  if (start == CycleStart::kPlainLaps) return laps_at(data_.paces).solution;
  CycleIncumbent advised = laps_at(advice_.paces);
  if (finds_.sampled != nullptr) advised.challenge(data_.problem, *finds_.sampled);
  if (tour_.size() > params_.starts.most_sites_on_advice_alone)
    advised.challenge(data_.problem, laps_at(data_.paces));
  return std::move(advised.solution);
}

std::vector<CycleAnnealer> CycleMethod::start_annealers(const Slice& slice, const Epoch& /*epoch*/,
                                                        const CycleIncumbent& best) const {
  std::vector<Schedule> starts(slice.terms.annealers);
  parallel_for(std::ssize(starts), [&](std::int64_t index) {
    starts[index] = build_start(start_of(slice, index), best.solution,
                                slice.random.fork({slice.annealer_number(index), kStartStream}));
  });
  const bool bound_is_met = meets(best.score.value, data_.bound.value);
  std::vector<CycleAnnealer> annealers;
  annealers.reserve(starts.size());
  for (std::int64_t index = 0; index < std::ssize(starts); ++index) {
    Random random = slice.random.fork({slice.annealer_number(index), kCoolingStream});
    annealers.emplace_back(data_, params_.annealer, std::move(starts[index]), bound_is_met, random);
  }
  return annealers;
}

void CycleMethod::save(Checkpoint& checkpoint, const std::string& name,
                       const SearchPosition& position) const {
  StoredPosition stored{position};
  if (!position.in_epoch) stored.epoch = {};
  put_state(checkpoint, name, stored);
  checkpoint.put(name + ".tour", tour_);
  put_strategy(checkpoint, name + ".adviser", adviser_);
}

SearchPosition CycleMethod::load(const Checkpoint& checkpoint, const std::string& name) {
  tour_ = checkpoint.array<int>(name + ".tour");
  take_advice(get_strategy(checkpoint, name + ".adviser"));
  SearchPosition position = get_state<StoredPosition>(checkpoint, name);
  position.in_epoch = position.epoch.length != 0;
  return position;
}

}  // namespace rondo::service
