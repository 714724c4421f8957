// The repair simulator, for the Gymnasium environments.

#include "core/repair/episodes.h"

#include <ATen/ATen.h>
#include <torch/custom_class.h>
#include <torch/library.h>

#include <nlohmann/json.hpp>

#include "core/io/options.h"
#include "core/repair/read_fleet.h"
#include "core/run/call_scope.h"
#include "tools/python/binding/request.h"

namespace rondo {
namespace {

/// Either comes to about a gigabyte.
constexpr std::int64_t kMostEpisodes = 1'000'000;
constexpr std::int64_t kMostConditions = 20'000'000;

/// Python checks the shapes, and owns the seeds.
class PythonEpisodes : public torch::CustomClassHolder {
 public:
  std::string load(const std::string& request_text) {
    return reply_to([&]() -> Json {
      const Json request = Json::parse(request_text);
      Config config = Config::load(config_in(request), settings_in(request).overrides);
      if (const Setting kind = config.root()["problem"]; kind.text() != "repair")
        kind.reject("an environment simulates a fleet; give a config with \"problem: repair\"");
      repair::Fleet fleet = repair::read_fleet(config);
      const std::int64_t count = request.at("count");
      expect_option_within<std::int64_t>("num_envs", count, 1,
                                         std::min(kMostEpisodes, kMostConditions / fleet.size()));
      threads_ = request.value("threads", 0);
      std::vector<std::string> ids;
      ids.reserve(fleet.assets.size());
      for (const repair::Asset& asset : fleet.assets) ids.push_back(asset.id);
      episodes_ = std::make_unique<repair::Episodes>(std::move(fleet), static_cast<int>(count));
      return {{"assets", ids}, {"warnings", config.warnings()}};
    });
  }

  void restart(const std::vector<std::int64_t>& numbers, const std::vector<std::int64_t>& seeds) {
    for (size_t index = 0; index < numbers.size(); ++index)
      episodes_->restart(static_cast<int>(numbers[index]), Random(seeds[index]));
  }

  void step(const at::Tensor& wanted) {
    const CallScope scope({}, threads_);
    const at::Tensor flags = wanted.contiguous();
    episodes_->step({flags.data_ptr<bool>(), static_cast<size_t>(flags.numel())});
  }

  at::Tensor observations() {
    at::Tensor rows = at::empty({episodes_->size(), episodes_->observation_size()}, at::kFloat);
    episodes_->observe({rows.data_ptr<float>(), static_cast<size_t>(rows.numel())});
    return rows;
  }

  /// These come in the order of the fields of `States` in rondo/episodes.py.
  std::vector<at::Tensor> states() {
    const std::int64_t count = episodes_->size();
    const std::int64_t assets = episodes_->fleet().size();
    const at::Tensor steps = at::empty({count}, at::kLong);
    const at::Tensor budgets = at::empty({count}, at::kDouble);
    const at::Tensor conditions = at::empty({count, assets}, at::kLong);
    const at::Tensor repaired = at::zeros({count, assets}, at::kBool);
    const at::Tensor failed = at::empty({count}, at::kBool);
    const at::Tensor ended = at::empty({count}, at::kBool);
    for (int number = 0; number < count; ++number) {
      const repair::Episodes::Episode& episode = (*episodes_)[number];
      const repair::FleetState& state = episode.trial.state;
      steps.data_ptr<std::int64_t>()[number] = state.step;
      budgets.data_ptr<double>()[number] = state.budget;
      std::ranges::copy(state.conditions, conditions.data_ptr<std::int64_t>() + number * assets);
      bool* const flags = repaired.data_ptr<bool>() + number * assets;
      for (const int asset : episode.repaired) flags[asset] = true;
      failed.data_ptr<bool>()[number] = episode.failed;
      ended.data_ptr<bool>()[number] = episodes_->has_ended(number);
    }
    return {steps, budgets, conditions, repaired, failed, ended};
  }

 private:
  std::unique_ptr<repair::Episodes> episodes_;
  int threads_ = 0;
};

}  // namespace

TORCH_LIBRARY_FRAGMENT(rondo, library) {
  library.class_<PythonEpisodes>("Episodes")
      .def(torch::init<>())
      .def("load", &PythonEpisodes::load)
      .def("restart", &PythonEpisodes::restart)
      .def("step", &PythonEpisodes::step)
      .def("observations", &PythonEpisodes::observations)
      .def("states", &PythonEpisodes::states);
}

}  // namespace rondo
