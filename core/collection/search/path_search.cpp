#include "core/collection/search/path_search.h"

#include <algorithm>
#include <cmath>

#include "core/search/state_archive.h"

namespace rondo::collection {
namespace {

struct StoredPosition : SearchPosition {
  void lay_out(StateArchive& archive) {
    archive.array<std::int64_t>(".counts", epochs_done, slices_done, in_epoch, annealers);
    archive.array<double>(".epoch", epoch.length, epoch.spent);
  }
};

}  // namespace

Epoch PathMethod::plan_epoch(const Slice& slice, const BestPath& best) const {
  const SearchTerms& terms = slice.terms;
  const auto visits = static_cast<double>(best.solution.size());
  if (!terms.by_clock) {
    return {terms.effort * std::clamp(params_.counted_seconds_a_visit * visits,
                                      params_.shortest_seconds, params_.longest_counted_seconds)};
  }
  // The time that is left is cut into equal epochs.
  const double epochs = std::max(
      1.0, std::floor(terms.seconds_left / (terms.effort * params_.seconds_a_visit * visits)));
  return {std::max(params_.shortest_seconds, terms.seconds_left / epochs)};
}

std::vector<PathAnnealer> PathMethod::start_annealers(const Slice& slice, const Epoch& epoch,
                                                      const BestPath& best) const {
  const double heat = epoch.length / (params_.seconds_a_visit_for_full_heat *
                                      static_cast<double>(best.solution.size()));
  const double first = params_.temperature.first * std::min(1.0, heat);
  const GeometricSchedule temperature{
      first, std::min(params_.temperature.last, first / params_.least_cooling)};
  std::vector<PathAnnealer> annealers(slice.terms.annealers, {*data_, best.solution, temperature});
  return annealers;
}

void PathMethod::save(Checkpoint& checkpoint, const std::string& name,
                      const SearchPosition& position) {
  put_state(checkpoint, name, StoredPosition{position});
}

SearchPosition PathMethod::load(const Checkpoint& checkpoint, const std::string& name) {
  return get_state<StoredPosition>(checkpoint, name);
}

}  // namespace rondo::collection
