// What a stored run has learned.

#include <ATen/ATen.h>
#include <torch/custom_class.h>
#include <torch/library.h>

#include <nlohmann/json.hpp>

#include "core/io/config/document.h"
#include "core/io/errors.h"
#include "core/repair/read_fleet.h"
#include "tools/python/binding/request.h"
#include "training/api/stored_run.h"
#include "training/tasks/repair/repair_task.h"

namespace rondo {
namespace {

Json axis_json(const Axis& axis) {
  Json labels = Json::object();
  for (const auto& [name, column] : axis.labels)
    labels[name] = std::visit([](const auto& typed) { return Json(typed); }, column);
  return {{"name", axis.name}, {"size", axis.size}, {"labels", std::move(labels)}};
}

class PythonRun : public torch::CustomClassHolder {
 public:
  /// It describes the arrays, whose numbers are then in `values`.
  std::string load(const std::string& path) {
    return reply_to([&]() -> Json {
      std::vector<std::string> warnings;
      Progress progress = Progress::with_events([&](const Progress::Event& event) {
        if (const auto* warning = std::get_if<Progress::Warning>(&event))
          warnings.push_back(warning->message);
      });
      RunFolder folder = RunFolder::open_to_read(path);
      path_ = path;
      if (folder.command() == "train") task_ = stored_task(folder, progress);
      Json arrays = Json::array();
      for (const LearnedArray& array : task_ ? task_->learned() : Learned()) {
        Json axes = Json::array();
        for (const Axis& axis : array.axes) axes.push_back(axis_json(axis));
        arrays.push_back({{"name", array.name}, {"axes", std::move(axes)}});
        values_.push_back(at::tensor(array.values, at::kDouble));
      }
      // A round's task may take much memory, and has no more to tell.
      if (repair_task() == nullptr) task_.reset();
      return {{"arrays", std::move(arrays)}, {"metrics", folder.metrics()}, {"warnings", warnings}};
    });
  }

  std::vector<at::Tensor> take_values() { return std::exchange(values_, {}); }

  /// What the repair agent is shown in a state, and what its networks answer.
  std::string view(const std::string& state_text) {
    return reply_to([&]() -> Json {
      const repair::RepairTask* task = repair_task();
      if (task == nullptr)
        throw InputError(path_ + ": this run has no agent; only a trained fleet's has a view");
      if (!observer_) observer_ = task->observer();
      const repair::Fleet& fleet = observer_->fleet();
      repair::View view;
      observer_->observe(
          repair::read_fleet_state(Setting(parse_json_line({"the state", state_text})), fleet),
          view);
      Json offers = Json::array();
      for (const repair::Offer& offer : view.offers)
        offers.push_back(Json::array({fleet.assets[offer.asset].id, offer.output}));
      return {{"width", observer_->shape().row},
              {"outputs", observer_->shape().outputs},
              {"inputs", view.rows},
              {"prior", view.priors},
              {"actor", task->agent().actor.evaluate(view.rows, observer_->shape().row)},
              {"summary", view.summary},
              {"offers", std::move(offers)}};
    });
  }

 private:
  [[nodiscard]] const repair::RepairTask* repair_task() const {
    return dynamic_cast<const repair::RepairTask*>(task_.get());
  }

  std::string path_;
  std::unique_ptr<Task> task_;
  std::unique_ptr<repair::Observer> observer_;
  std::vector<at::Tensor> values_;
};

}  // namespace

TORCH_LIBRARY_FRAGMENT(rondo, library) {
  library.class_<PythonRun>("Run")
      .def(torch::init<>())
      .def("load", &PythonRun::load)
      .def("take_values", &PythonRun::take_values)
      .def("view", &PythonRun::view);
}

}  // namespace rondo
