#include "core/io/errors.h"

#include "core/io/text.h"

namespace rondo {

InputError::InputError(std::vector<std::string> problems)
    : std::runtime_error(problems.size() == 1 ? problems.front()
                                              : std::to_string(problems.size()) +
                                                    " things need mending" + as_lines(problems)),
      problems_(std::move(problems)) {}

}  // namespace rondo
