#pragma once

#include <string>

namespace rondo {

/// A file as the user saved it.
struct InputFile {
  std::string name;  ///< How messages refer to it.
  std::string bytes;
  std::string encoding;  ///< Empty unless the user has stated it.
  /// A run folder of format 1 keeps it, so its rows and their ids must stay as they were read then.
  bool of_format_1 = false;
  std::string sheet;  ///< If it is not empty, only this sheet of a workbook is meant.
};

}  // namespace rondo
