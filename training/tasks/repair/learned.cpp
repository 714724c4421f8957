#include <fmt/format.h>

#include "training/tasks/repair/repair_task.h"

namespace rondo::repair {
namespace {

/// The layers are numbered as in a torch.nn.Sequential that has a ReLU between each two. A stored
/// matrix is [inputs, outputs], and torch.nn.Linear's is its transpose.
void add_layers(const std::string& name, const Network& network, Learned& learned) {
  const std::vector<float>& stored = network.stored();
  const std::vector<std::int64_t>& widths = network.widths();
  auto next = stored.begin();
  for (size_t layer = 0; layer + 1 < widths.size(); ++layer) {
    const Axis inputs{"input", widths[layer]};
    const Axis outputs{"output", widths[layer + 1]};
    std::vector<double> weight(inputs.size * outputs.size);
    for (std::int64_t input = 0; input < inputs.size; ++input) {
      for (std::int64_t output = 0; output < outputs.size; ++output)
        weight[output * inputs.size + input] = *next++;
    }
    const std::string prefix = fmt::format("{}.{}", name, 2 * layer);
    learned.push_back({prefix + ".weight", {outputs, inputs}, std::move(weight)});
    learned.push_back({prefix + ".bias", {outputs}, {next, next + outputs.size}});
    next += outputs.size;
  }
}

}  // namespace

Learned RepairTask::learned() const {
  Learned learned;
  const auto add = [&](const std::string& name, const Learner& learner) {
    for (const auto& [version, agent] :
         {std::pair(".best", &learner.best()), std::pair(".latest", &learner.latest())}) {
      add_layers(name + version + ".actor", agent->actor, learned);
      add_layers(name + version + ".critic", agent->critic, learned);
    }
  };
  add("agent", meta_);
  if (plain_) add("plain_ppo", *plain_);
  return learned;
}

}  // namespace rondo::repair
