#include "training/settings/service.h"

#include "core/service/model/problem.h"

namespace rondo::service {
namespace {

template <typename Count>
void read_count(const Setting& setting, int most, Count& count) {
  if (setting.given()) count = static_cast<int>(setting.whole(1, most));
}

}  // namespace

ServiceSettings ServiceSettings::read(const Setting& root) {
  const Setting training = root["training"];
  ServiceSettings settings;
  settings.place = root.node().file ? *root.node().file : "config";
  settings.loop =
      LoopSettings::read(training, {"steps", "restarts", "batch", "memory", "candidates", "start",
                                    "route_moves", "longest_cycle", "gradient", "memory_limit_gb"});
  read_count(training["steps"], 1'000'000'000, settings.steps);
  read_count(training["restarts"], 1'000'000'000, settings.restarts);
  read_count(training["batch"], 1024, settings.batch);
  read_count(training["memory"], 64, settings.memory);
  read_count(training["route_moves"], 10'000'000, settings.route_moves);
  read_count(training["longest_cycle"], 100'000, settings.longest_cycle);
  if (const Setting candidates = training["candidates"];
      candidates.given() && candidates.text() == "all") {
    settings.candidates = kMostSites;
  } else {
    read_count(candidates, kMostSites, settings.candidates);
  }
  settings.even_start =
      training["start"].given() && training["start"].choice({"log-uniform", "even"}) == 1;
  if (training["gradient"].given()) {
    settings.path =
        static_cast<GradientPath>(training["gradient"].choice({"auto", "exact", "horizon-free"}));
  }
  if (training["memory_limit_gb"].given())
    settings.memory_limit_gb = training["memory_limit_gb"].positive();

  settings.search = SearchSettings::read(root["search"], {"exact", "flow_bound"});
  settings.try_exact = root["search"]["exact"].flag_or(true);
  settings.seeks_flow_bound = settings.search.enabled && root["search"]["flow_bound"].flag_or(true);
  return settings;
}

ServiceSettings ServiceSettings::for_use(bool trains) const {
  ServiceSettings settings = *this;
  if (!trains) settings.memory_limit_gb = std::numeric_limits<double>::infinity();
  return settings;
}

}  // namespace rondo::service
