#include "core/rota/search/search.h"

#include <algorithm>
#include <cmath>

#include "core/rota/search/first_rota.h"

namespace rondo::rota {
namespace {

/// The part of the position that a checkpoint holds. The task seeds each slice, so none is counted.
struct StoredPosition : SearchPosition {
  void lay_out(StateArchive& archive) {
    archive.array<int>(".counts", epochs_done, annealers);
    archive.array<double>(".seconds", epoch.length, epoch.spent);
  }
};

}  // namespace

double RotaMethod::longest_seconds(int epoch) const {
  const RotaEpochParams& epochs = params_.epochs;
  return epochs.longest_seconds_per_visit * data_.visits *
         std::max(1.0, epoch / epochs.epochs_at_longest);
}

double RotaMethod::usual_seconds(int epoch, const EpochGrowth& growth) const {
  constexpr int kMostGrowingEpochs = 20;  // This keeps the power finite.
  const double first =
      std::min(growth.longest_first, params_.epochs.first_seconds_per_visit * data_.visits);
  const double grown = first * std::pow(growth.factor, std::min(epoch, kMostGrowingEpochs));
  return std::max(growth.shortest, std::min(grown, longest_seconds(epoch)));
}

Epoch RotaMethod::plan_epoch(const Slice& slice, const RotaIncumbent& /*best*/) const {
  const RotaEpochParams& epochs = params_.epochs;
  const SearchTerms& terms = slice.terms;
  const double length =
      terms.effort * usual_seconds(slice.epoch, terms.by_clock ? epochs.by_clock : epochs.counted);
  const bool growing = length < longest_seconds(slice.epoch);
  const double room = (growing ? epochs.last_while_growing : epochs.last_once_longest) * length;
  if (terms.by_clock && terms.seconds_left < room)
    return {.length = std::max(epochs.shortest_last_seconds, terms.seconds_left)};
  return {.length = length};
}

std::vector<RotaAnnealer> RotaMethod::start_annealers(Slice& slice, const Epoch& epoch,
                                                      const RotaIncumbent& best) const {
  std::vector<RotaAnnealer> annealers;
  annealers.reserve(slice.terms.annealers);
  for (int index = 0; index < slice.terms.annealers; ++index) {
    check_cutoff();
    RotaAnnealerParams own = params_.annealer;
    const bool starts_afresh = slice.epoch > 0 && (slice.epoch + index) % 2 == 1 &&
                               team_size(best.solution, slice.terms.annealers) == 1 &&
                               data_.visits <= params_.epochs.most_visits_for_fresh_starts;
    if (slice.epoch >= params_.epochs.refining_from && !starts_afresh)
      own.temperature.first_roomy *= std::pow(params_.epochs.coolest_share, slice.random.uniform());
    if (data_.problem.weekday_price() + data_.problem.prefer.same_crew > 0)
      own.work_price.last_share.roomy *= params_.epochs.last_price_with_habits;
    Rota start = best.solution;
    if (starts_afresh)
      start = build_rota(data_, Rota(start.size()), {}, Random(slice.random.next())).rota;
    annealers.emplace_back(data_, own, std::move(start), epoch.length, slice.random);
  }
  return annealers;
}

size_t RotaMethod::team_size(const Rota& rota, size_t annealers) const {
  // The shifts of a day depend on each other where a site's visits must be apart.
  if (data_.problem.has_repeats) return 1;
  // A site changes a habit with all its visits at once, which few districts would let it do.
  if (data_.problem.weekday_price() + data_.problem.prefer.same_crew > 0) return 1;
  const auto worked = std::ranges::count_if(rota, [](const Tour& tour) { return !tour.empty(); });
  const auto districts =
      std::min<std::ptrdiff_t>(static_cast<int>(data_.visits / params_.districts.least_visits),
                               worked / params_.districts.least_shifts);
  return std::clamp<size_t>(districts, 1, annealers);
}

void RotaMethod::divide_work(std::span<RotaAnnealer> annealers, Random& random) {
  team_size_ = team_size(annealers.front().current(), annealers.size());
  for (size_t first = 0; team_size_ > 1 && first + team_size_ <= annealers.size();
       first += team_size_)
    RotaAnnealer::divide_work(annealers.subspan(first, team_size_), random);
}

void RotaMethod::merge_work(std::span<RotaAnnealer> annealers) const {
  for (size_t first = 0; team_size_ > 1 && first + team_size_ <= annealers.size();
       first += team_size_)
    RotaAnnealer::merge_work(annealers.subspan(first, team_size_));
}

double RotaMethod::share_done(const SearchPosition& position, int epochs) const {
  // Late epochs grow in proportion to their number, so a long run's work grows as its square.
  constexpr int kMostEpochsSummed = 1000;
  const double under_way = position.in_epoch ? position.epoch.spent / position.epoch.length : 0;
  if (epochs > kMostEpochsSummed) return std::pow((position.epochs_done + under_way) / epochs, 2);
  const EpochGrowth& growth = params_.epochs.counted;
  double done = under_way * usual_seconds(position.epochs_done, growth);
  double all = 0;
  for (int epoch = 0; epoch < epochs; ++epoch) {
    all += usual_seconds(epoch, growth);
    if (epoch < position.epochs_done) done += usual_seconds(epoch, growth);
  }
  return done / all;
}

void RotaMethod::save(Checkpoint& checkpoint, const std::string& name,
                      const SearchPosition& position) {
  put_state(checkpoint, name, StoredPosition{position});
}

SearchPosition RotaMethod::load(const Checkpoint& checkpoint, const std::string& name) {
  SearchPosition position = get_state<StoredPosition>(checkpoint, name);
  position.in_epoch = position.annealers > 0;
  return position;
}

}  // namespace rondo::rota
