#pragma once

#include <stdexcept>

namespace rondo {

/// Something the user can put right: bad input, a stated limit or a file that cannot be written.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input is sound, but no schedule keeps its rules.
class Infeasible : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace rondo
