#pragma once

#include "core/patrol/assessment.h"
#include "core/run/random.h"
#include "core/service/cycle/shortest_paths.h"

/// Strategies that take no training: the baselines, and what training starts from.
namespace rondo::patrol {

/// A short tour of the targets of at least this worth, with the sites on its way. Each draw may
/// give another. `paths` are those of the problem's map.
service::Schedule draw_tour(const PatrolProblem& problem, const service::ShortestPaths& paths,
                            double least_worth, Random random);

/// Searches for the fixed round that leaves the intruder least. It is empty unless that is less
/// than `known_take`. The map must be one region. The effort is counted, so the result depends on
/// `random` alone.
service::Schedule better_fixed_round(const PatrolProblem& problem, double known_take,
                                     Random random);

/// A guard without memory, who is equally likely to go to each of a site's `candidates`.
Strategy random_walk(const std::vector<std::vector<int>>& candidates);

}  // namespace rondo::patrol
