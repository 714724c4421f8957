#pragma once

#include <string>

#include "core/service/agents/joint_schedule.h"
#include "core/service/result.h"

namespace rondo::service {

/// Scores the schedules of several agents.
CycleResult joint_report(const ServiceProblem& problem, const JointSchedule& joint);

/// Like `describe_breach`, but for a dock it names the agent too.
std::string describe_agent_breach(const ServiceProblem& problem, const AgentBreach& breach);

}  // namespace rondo::service
