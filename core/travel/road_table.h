#pragma once

#include <vector>

#include "core/io/input_file.h"
#include "core/run/checkpoint.h"

namespace rondo {

/// What a map or a server has measured between all sites, with a row for each origin.
struct RoadTable {
  static constexpr float kNoRoute = -1;

  explicit RoadTable(size_t site_count)
      : seconds(site_count * site_count, kNoRoute), km(seconds.size()), off_road_km(site_count) {}
  explicit RoadTable(const Checkpoint& arrays);

  [[nodiscard]] int sites() const { return static_cast<int>(off_road_km.size()); }
  [[nodiscard]] size_t pair(int from, int to) const { return from * off_road_km.size() + to; }
  void save(Checkpoint& arrays) const;

  std::vector<float> seconds;
  std::vector<float> km;
  std::vector<float> off_road_km;  ///< How far each site is from its road.
};

/// A run folder keeps what was measured as named arrays, in the container of its checkpoints.
namespace roads_file {

constexpr std::string_view kEnding = ".roads";

InputFile pack(const std::string& stem, Checkpoint arrays);
/// Refuses a file that is damaged, or that a later Rondo wrote.
Checkpoint unpack(const InputFile& file);

}  // namespace roads_file
}  // namespace rondo
