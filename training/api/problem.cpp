#include "training/api/problem.h"

#include <fmt/format.h>

#include "core/io/errors.h"

namespace rondo {

void Problem::refuse(std::string_view reason) const {
  throw InputError(fmt::format("{}: {}", name_, reason));
}

void Problem::naming_errors(const std::function<void()>& step) const {
  try {
    step();
  } catch (const InputError& error) {
    refuse(error.what());
  } catch (const Infeasible& error) {
    throw Infeasible(fmt::format("{}: {}", name_, error.what()));
  }
}

}  // namespace rondo
