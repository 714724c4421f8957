#include "core/io/options.h"

#include <algorithm>
#include <atomic>

namespace rondo {
namespace {

std::atomic<bool> named_as_flags{false};

}  // namespace

std::string option_name(std::string_view option) {
  std::string name(option);
  if (!named_as_flags) return '"' + name + '"';
  if (option == "overrides") return "--set";
  std::ranges::replace(name, '_', '-');
  return "--" + name;
}

void name_options_as_flags() { named_as_flags = true; }

bool options_are_flags() { return named_as_flags; }

}  // namespace rondo
