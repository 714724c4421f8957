#pragma once

#include <fmt/format.h>

#include <string_view>

#include "core/io/errors.h"

namespace rondo {

template <typename Number>
void expect_flag_within(std::string_view flag, Number value, Number least, Number most) {
  if (!(value >= least && value <= most))
    throw InputError(fmt::format("{} is {}; it must be from {} to {}", flag, value, least, most));
}

}  // namespace rondo
