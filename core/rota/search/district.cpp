#include "core/rota/search/district.h"

#include <span>

namespace rondo::rota {
namespace {

struct Placed {
  double side = 0;
  int slot = 0;
};

/// Halves the tours by which of two random sites they are nearer to, until each district has its
/// own.
void divide(const RotaSearchData& data, const Rota& rota, std::span<Placed> tours,
            std::span<District> districts, Random& random) {
  if (districts.size() == 1) {
    for (const Placed& tour : tours) districts.front().slots[tour.slot] = 1;
    return;
  }
  const int* one = data.from(random.pick(data.customers));
  const int* other = data.from(random.pick(data.customers));
  size_t visits = 0;
  for (Placed& tour : tours) {
    const Tour& stops = rota[tour.slot];
    tour.side = 0;
    for (const int site : stops)
      tour.side += (one[site] - other[site]) / static_cast<double>(stops.size());
    visits += stops.size();
  }
  std::ranges::stable_sort(tours, {}, &Placed::side);
  const size_t half = districts.size() / 2;
  size_t first = 0;
  for (size_t taken = 0; taken * districts.size() < visits * half; ++first)
    taken += rota[tours[first].slot].size();
  divide(data, rota, tours.first(first), districts.first(half), random);
  divide(data, rota, tours.subspan(first), districts.subspan(half), random);
}

}  // namespace

void District::copy(const Rota& from, Rota& to) const {
  for (int slot = 0; slot < std::ssize(from); ++slot) {
    if (has_slot(slot)) to[slot] = from[slot];
  }
}

std::vector<District> draw_districts(const RotaSearchData& data, const Rota& rota, int count,
                                     Random& random) {
  const RotaProblem& problem = data.problem;
  std::vector<District> districts(
      count, {std::vector<char>(problem.slots()), std::vector<char>(problem.size())});
  std::vector<Placed> tours;
  for (int slot = 0; slot < problem.slots(); ++slot) {
    if (rota[slot].empty()) {
      districts[random.below(count)].slots[slot] = 1;
    } else {
      tours.push_back({.slot = slot});
    }
  }
  divide(data, rota, tours, districts, random);

  const std::vector<std::vector<int>> slots = slots_by_site(problem, rota);
  for (const int site : data.customers) {
    // A site that is left out goes with its nearest neighbour that is not.
    const std::vector<int>& near = data.neighbours[site];
    const auto model = std::ranges::find_if(near, [&](int other) { return !slots[other].empty(); });
    const int slot =
        model == near.end() ? random.below(problem.slots()) : random.pick(slots[*model]);
    District& home = *std::ranges::find_if(
        districts, [&](const District& district) { return district.has_slot(slot); });
    home.sites[site] =
        std::ranges::all_of(slots[site], [&](int its) { return home.has_slot(its); }) ? 1 : 0;
  }
  return districts;
}

double share_kept_whole(const RotaSearchData& data, const Rota& rota,
                        const std::vector<District>& districts) {
  double visits = 0;
  double kept = 0;
  for (const Tour& tour : rota) {
    for (const int site : tour) {
      visits += data.problem.rules[site].is_depot ? 0 : 1;
      const auto holds_it = [&](const District& district) { return district.has_site(site); };
      kept +=
          data.problem.rules[site].patterns.size() == 1 || std::ranges::any_of(districts, holds_it)
              ? 1
              : 0;
    }
  }
  return kept / std::max(1.0, visits);
}

}  // namespace rondo::rota
