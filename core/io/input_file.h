#pragma once

#include <string>

namespace rondo {

/// A file as the user saved it.
struct InputFile {
  std::string name;  ///< How messages refer to it.
  std::string bytes;
  std::string encoding;  ///< Empty unless the user has stated it.
};

}  // namespace rondo
