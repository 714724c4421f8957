#include "training/settings/stored_agent.h"

#include <string>
#include <vector>

namespace rondo::repair {

std::optional<Checkpoint> agent_in(const Checkpoint& run) {
  if (run.names_after(kBestAgent).empty()) return std::nullopt;
  Checkpoint agent;
  for (const std::string& part : run.names_after(kBestAgent))
    agent.put(kBestAgent + part, run.array<float>(kBestAgent + part));
  agent.put(kPrior, run.array<int>(kPrior));
  if (run.has(kDesign)) agent.put(kDesign, run.array<int>(kDesign));
  if (run.has(kSparesGivenUp)) agent.put_number(kSparesGivenUp, 1);
  return agent;
}

AgentDesign design_in(const Checkpoint& run) {
  if (!run.has(kDesign)) return {};
  const std::vector<int> numbers = run.array<int>(kDesign);
  return {numbers.at(0) == 0 ? Prior::kRule : Prior::kNone, {numbers.at(1), numbers.at(2)}};
}

Spares spares_in(const Checkpoint& run) {
  return run.has(kSparesGivenUp) ? Spares::kGivenUp : Spares::kKept;
}

double risk_aversion_in(const Checkpoint& run) { return run.number<double>(kRiskAversion); }

}  // namespace rondo::repair
