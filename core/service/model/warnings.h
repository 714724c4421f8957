#pragma once

#include <string>
#include <vector>

#include "core/service/model/problem.h"

namespace rondo::service {

/// Warns of what is legal but looks like a mistake, such as a site far from all the others.
/// `depots` are the sites that are not meant to pay.
std::vector<std::string> warnings_about(const ServiceProblem& problem,
                                        const std::vector<int>& depots = {});

/// The least share of one agent's time that visiting each site as often as it asks would take.
double time_needed(const ServiceProblem& problem);

/// Words the warning for a share above 1. `of` is a phrase such as "of the crews' time".
std::string overwork_text(double share, const std::string& of);

}  // namespace rondo::service
