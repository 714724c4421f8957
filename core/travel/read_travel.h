#pragma once

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/io/config/entries.h"
#include "core/travel/roads.h"
#include "core/travel/travel_file.h"

namespace rondo {

/// Reads a config's `travel` section, whichever source of times it names.
class TravelReader {
 public:
  TravelReader(Config& config, Clock clock) : config_(config), clock_(std::move(clock)) {}

  /// Refuses the keys that `travel` cannot have.
  static void check_keys(const Setting& travel);

  /// The sites that `travel.file` names, for a config that has no sites of its own.
  const std::vector<Node>& named_sites() { return file(std::nullopt).sites; }

  /// The time of each listed or measured move, with a row for each origin.
  std::vector<Time> direct_times(const std::vector<Entry>& sites);

  /// The lengths and the shapes of those moves, or null if the source does not know them.
  [[nodiscard]] std::shared_ptr<const Roads> roads() const { return roads_; }

  /// Lets moves pass through other sites, as far as `travel.through` allows.
  void add_indirect_times(std::span<Time> times, int sites);

 private:
  /// Reads `travel.file` on the first call. The number of sites helps to tell labels from times.
  const TravelFile& file(std::optional<size_t> sites);

  Config& config_;
  Clock clock_;
  std::optional<TravelFile> file_;
  std::shared_ptr<const Roads> roads_;
};

}  // namespace rondo
