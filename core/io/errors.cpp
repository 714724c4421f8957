#include "core/io/errors.h"

#include <filesystem>

#include "core/io/options.h"
#include "core/io/text/text.h"

namespace rondo {

InputError::InputError(std::vector<std::string> problems)
    : std::runtime_error(problems.size() == 1 ? problems.front()
                                              : std::to_string(problems.size()) +
                                                    " things need mending" + as_lines(problems)),
      problems_(std::move(problems)) {}

Failure Failure::current() {
  try {
    throw;
  } catch (const InputError& error) {
    return {kBadInput, error.what()};
  } catch (const std::filesystem::filesystem_error& error) {
    return {kBadInput, error.what()};
  } catch (const Infeasible& error) {
    return {kInfeasible, error.what()};
  } catch (const std::bad_alloc&) {
    return {kBadInput,
            "out of memory; lower training.batch, memory_limit_gb or " + option_name("threads")};
  } catch (const std::exception& error) {
    // LibTorch puts a stack trace after the first line.
    const std::string message = error.what();
    return {kFault, "internal fault, please report it: " + message.substr(0, message.find('\n'))};
  }
}

}  // namespace rondo
