#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace rondo {

/// One axis of a learned array.
struct Axis {
  using Column =
      std::variant<std::vector<int>, std::vector<std::string>, std::vector<std::vector<int>>>;

  std::string name;
  std::int64_t size = 0;
  /// These named columns say what each index stands for. An axis that only counts has none.
  std::vector<std::pair<std::string, Column>> labels;
};

/// Numbers that training has moved, as a researcher is shown them. docs/experiments.md lists each.
struct LearnedArray {
  std::string name;
  std::vector<Axis> axes;
  std::vector<double> values;  ///< The last axis runs fastest.
};

using Learned = std::vector<LearnedArray>;

}  // namespace rondo
