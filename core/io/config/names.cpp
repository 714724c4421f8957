#include "core/io/config/names.h"

#include <algorithm>

#include "core/io/text/unicode.h"

namespace rondo {

std::string Names::loosely(const std::string& id) {
  if (!id.empty() && id.find_first_not_of("0123456789") == std::string::npos)
    return id.substr(std::min(id.find_first_not_of('0'), id.size() - 1));
  return normalised(id);
}

}  // namespace rondo
