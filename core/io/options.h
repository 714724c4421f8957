#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>

#include "core/io/errors.h"

namespace rondo {

/// What messages call an option of a call, such as time_limit. In C++ and in Python that is its
/// name in quotes, and on the command line it is the flag --time-limit.
std::string option_name(std::string_view option);

/// The command line calls this once, before any work.
void name_options_as_flags();
bool options_are_flags();

template <typename Number>
void expect_option_within(std::string_view option, Number value, Number least, Number most) {
  if (!(value >= least && value <= most)) {
    throw InputError(
        fmt::format("{} is {}; it must be from {} to {}", option_name(option), value, least, most));
  }
}

}  // namespace rondo
