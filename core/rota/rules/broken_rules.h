#pragma once

#include <string>

#include "core/rota/model/rota.h"

namespace rondo::rota {

/// A rota as someone wrote it down, with the times that they gave.
struct WrittenRota {
  Rota rota;
  // Each of these two has an entry for every visit, or else is empty.
  StatedTimes times;
  std::vector<std::vector<std::string>> sources;  ///< A source is written as "file:line".
};

/// Gives a sentence for each breach of a rule. It starts with the visit's source, if there is one.
std::vector<std::string> broken_rules(const RotaProblem& problem, const WrittenRota& written);

}  // namespace rondo::rota
