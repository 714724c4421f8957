#pragma once

#include <string>

namespace rondo::bench {

/// The multiply-adds of floats that one core does in a second when it does nothing else.
double peak_multiply_add_rate();

std::string instruction_set();

}  // namespace rondo::bench
