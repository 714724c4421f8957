#pragma once

#include <map>
#include <memory>
#include <string>

#include "training/api/problem.h"

namespace rondo {

/// Sees to it that a run folder has the shapes of its plan's routes, so that an export needs no
/// server. It outlasts the problem that it was made from.
class ShapeKeeper {
 public:
  ShapeKeeper() = default;
  explicit ShapeKeeper(const Problem& problem);

  /// It ends about a second after the deadline or a stop request, at the latest.
  void keep(const Result& result, const Deadline& deadline, RunFolder& run,
            Progress& progress) const;

 private:
  [[nodiscard]] std::vector<SitePath> paths_in(const Result& result) const;

  std::shared_ptr<const Roads> roads_;
  std::map<std::string, int> numbers_;
};

}  // namespace rondo
