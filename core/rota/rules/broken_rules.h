#pragma once

#include <string>

#include "core/rota/model/rota.h"

namespace rondo::rota {

/// A rota as someone wrote it down, with the times that they gave.
struct WrittenRota {
  Rota rota;
  /// Shaped like the rota, or else empty.
  std::vector<std::vector<std::optional<Time>>> times;
  std::vector<std::vector<std::string>> sources;  ///< As "file:line".

  [[nodiscard]] Timetable timetable_of(const RotaProblem& problem, int slot) const;
};

/// Why a required site must be visited, as in "has a max_gap of 14d".
std::string requirement_text(const RotaProblem& problem, int site);

/// A sentence for each rule that the rota breaks, which starts with the visit's place if it has
/// one.
std::vector<std::string> broken_rules(const RotaProblem& problem, const WrittenRota& written);

}  // namespace rondo::rota
