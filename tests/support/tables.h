#pragma once

#include <fmt/ranges.h>

#include <algorithm>

#include "core/rota/read/read_calendar.h"
#include "core/service/model/warnings.h"
#include "core/service/read/read_problem.h"
#include "tests/support/support.h"

namespace rondo::test {

struct ReadSites {
  std::vector<service::Site> sites;
  std::vector<rota::VisitRules> rules;  ///< Only a calendar has them.
  std::vector<std::string> warnings;
};

inline ReadSites read_sites(Config config) {
  if (!config.root()["calendar"].given())
    return {service::read_service_problem(config).sites, {}, config.warnings()};
  const rota::RotaProblem problem = rota::read_rota_problem(config);
  return {problem.base.sites, problem.rules, config.warnings()};
}

/// Reads a table in minutes. `options` follow the file's name, and `travel` may go on with other
/// keys of the config.
inline ReadSites read_sites(const std::string& table, const std::string& options = "",
                            const std::string& travel = "{speed: 30 km/h}") {
  return read_sites(
      Config({"plan.yaml",
              fmt::format("problem: service\nunit: minute\nsites: {{file: data{}}}\ntravel: {}",
                          options, travel)},
             {{"data", {"data", table}}}));
}

/// Whether there is just one message, and it holds all these parts.
inline ::testing::AssertionResult is_one_with(const std::vector<std::string>& messages,
                                              const std::vector<std::string>& parts) {
  const auto is_in_it = [&](const std::string& part) {
    return messages.front().find(part) != std::string::npos;
  };
  if (messages.size() == 1 && std::ranges::all_of(parts, is_in_it))
    return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << fmt::format("the messages are {}", messages);
}

}  // namespace rondo::test
