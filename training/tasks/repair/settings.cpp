#include "training/tasks/repair/settings.h"

namespace rondo::repair {
namespace {

PpoSettings read_ppo(const Setting& keys) {
  keys.allow({"clip_range", "gae_lambda", "entropy", "epochs", "minibatch", "rollout"});
  PpoSettings ppo;
  if (keys["clip_range"].given()) ppo.clip_range = keys["clip_range"].positive();
  if (keys["gae_lambda"].given()) ppo.gae_lambda = keys["gae_lambda"].number(0, 1);
  if (keys["entropy"].given()) ppo.entropy = keys["entropy"].not_negative();
  ppo.epochs = keys["epochs"].count_or(ppo.epochs, 1, 100);
  ppo.minibatch = keys["minibatch"].count_or(ppo.minibatch, 2, 1'000'000);
  if (keys["rollout"].given()) ppo.rollout = keys["rollout"].number(1, 2e7);
  return ppo;
}

}  // namespace

RepairSettings RepairSettings::read(const Setting& root) {
  constexpr Adam::Settings kAdam{
      .learning_rate = 0.002, .beta1 = 0.9, .beta2 = 0.999, .longest_gradient = 0.5};
  RepairSettings settings;
  settings.loop = LoopSettings::read(root["training"], {"steps"}, kAdam);
  settings.steps = root["training"]["steps"].count_or(settings.steps, 0, 1'000'000'000);
  settings.ppo = read_ppo(root["ppo"]);
  settings.lending = root["lending"].flag_or(true);
  if (root["risk_aversion"].given()) settings.risk_aversion = root["risk_aversion"].number(0, 1);
  const Setting baselines = root["baselines"];
  baselines.allow({"enabled", "plain_share"});
  settings.baselines = baselines["enabled"].flag_or(true);
  if (baselines["plain_share"].given())
    settings.plain_share = baselines["plain_share"].number(0, 0.9);
  return settings;
}

}  // namespace rondo::repair
