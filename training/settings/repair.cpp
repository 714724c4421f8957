#include "training/settings/repair.h"

#include <fmt/format.h>

namespace rondo::repair {
namespace {

Reward read_reward(const Setting& keys) {
  // The paper's text gives the terms, and these weights are Rondo's.
  constexpr Reward kPaperReward{.step = 0, .age = 1, .failure = 1, .waste = 0.5};
  if (!keys.is_map())
    return keys.given() && keys.choice({"survival", "paper"}) == 1 ? kPaperReward : Reward();
  keys.allow({"step", "age", "failure", "waste"});
  const auto weight = [&](const char* key) {
    return keys[key].given() ? keys[key].not_negative() : 0;
  };
  return {weight("step"), weight("age"), weight("failure"), weight("waste")};
}

AgentDesign read_design(const Setting& agent, bool is_plain, std::optional<AgentDesign> earlier) {
  constexpr int kWidest = 256;
  constexpr int kMostLayers = 6;
  // The rule knows nothing of set-ups or banks, and would only hold an agent back.
  AgentDesign design = earlier.value_or(AgentDesign{is_plain ? Prior::kRule : Prior::kNone});
  if (agent["prior"].given())
    design.prior = static_cast<Prior>(agent["prior"].choice({"rule", "none"}));
  design.size = {agent["width"].count_or(design.size.width, 1, kWidest),
                 agent["layers"].count_or(design.size.layers, 1, kMostLayers)};
  if (earlier && design != *earlier) {
    agent.fail(
        fmt::format("must leave out prior, width and layers, or match the agent to start from: "
                    "prior {}, width {} and layers {}",
                    earlier->prior == Prior::kRule ? "rule" : "none", earlier->size.width,
                    earlier->size.layers));
  }
  return design;
}

Sharing read_sharing(const Setting& lending, const Setting& split) {
  if (!split.given() || split.choice({"pooled", "fixed"}) == 0)
    return lending.flag_or(true) ? Sharing::kAll : Sharing::kBudget;
  if (lending.flag_or(false))
    lending.reject("with agent.budget_split: fixed, each group has only its own crew; remove it");
  return Sharing::kNothing;
}

PpoSettings read_ppo(const Setting& keys, Prior prior) {
  keys.allow({"clip_range", "gae_lambda", "entropy", "epochs", "minibatch", "rollout"});
  PpoSettings ppo;
  // An agent that explores with every asset at once drowns a longer trace in noise.
  constexpr double kLambdaFromNothing = 0.7;
  if (prior == Prior::kNone) ppo.gae_lambda = kLambdaFromNothing;
  if (keys["clip_range"].given()) ppo.clip_range = keys["clip_range"].positive();
  if (keys["gae_lambda"].given()) ppo.gae_lambda = keys["gae_lambda"].number(0, 1);
  if (keys["entropy"].given()) ppo.entropy = keys["entropy"].not_negative();
  ppo.epochs = keys["epochs"].count_or(ppo.epochs, 1, 100);
  ppo.minibatch = keys["minibatch"].count_or(ppo.minibatch, 2, 1'000'000);
  if (keys["rollout"].given()) ppo.rollout = keys["rollout"].number(1, 2e7);
  return ppo;
}

}  // namespace

RepairSettings RepairSettings::read(const Setting& root, bool is_plain,
                                    std::optional<AgentDesign> earlier) {
  constexpr AdamSettings kAdam{
      .learning_rate = 0.002, .beta1 = 0.9, .beta2 = 0.999, .longest_gradient = 0.5};
  RepairSettings settings;
  settings.loop = LoopSettings::read(root["training"], {"steps"}, kAdam);
  settings.steps = root["training"]["steps"].count_or(settings.steps, 0, 1'000'000'000);
  const Setting agent = root["agent"];
  agent.allow({"prior", "budget_split", "reward", "width", "layers", "meta"});
  settings.design = read_design(agent, is_plain, earlier);
  // An agent that is asked to learn from nothing must owe nothing to a rule.
  settings.may_give_up_spares = !agent["prior"].given() && !agent["meta"].given();
  settings.sharing = read_sharing(root["lending"], agent["budget_split"]);
  if (settings.sharing == Sharing::kNothing && !is_plain)
    agent["budget_split"].reject("groups that share a set-up or a bank must share the budget too");
  if (agent["meta"].given()) settings.range = FleetRange::read(agent["meta"]);
  settings.ppo = read_ppo(root["ppo"], settings.design.prior);
  settings.ppo.reward = read_reward(agent["reward"]);
  if (root["risk_aversion"].given()) settings.risk_aversion = root["risk_aversion"].number(0, 1);
  const Setting baselines = root["baselines"];
  baselines.allow({"enabled", "plain_share"});
  settings.baselines = baselines["enabled"].flag_or(true);
  if (baselines["plain_share"].given())
    settings.plain_share = baselines["plain_share"].number(0, 0.9);
  return settings;
}

}  // namespace rondo::repair
