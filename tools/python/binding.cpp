// What the Python package calls. It is loaded as a library of torch operations, so it depends on
// no version of Python, and runs without the interpreter's lock. Requests and replies are JSON.

#include <torch/custom_class.h>
#include <torch/library.h>

#include <mutex>
#include <sstream>

#include "core/service/bound/bound.h"
#include "core/service/report.h"
#include "rondo/rondo.h"
#include "tools/export/output_file.h"
#include "training/api/planner.h"
#include "training/tasks/cycle/objective.h"

namespace rondo {
namespace {

std::mutex news_lock;
std::vector<Json> news;

void post(std::optional<double> fraction, std::string_view message) {
  const std::scoped_lock lock(news_lock);
  news.push_back({{"fraction", fraction ? Json(*fraction) : Json()}, {"message", message}});
}

std::string take_news() {
  const std::scoped_lock lock(news_lock);
  return json_line(std::exchange(news, {}));
}

std::string reply_to(const std::function<Json()>& work) {
  try {
    return json_line({{"answer", work()}});
  } catch (const std::exception&) {
    const Failure failure = Failure::current();
    return json_line({{"code", static_cast<int>(failure.code)}, {"message", failure.message}});
  }
}

Json carry_out(const Json& request) {
  Options options{.out = request.value("out", ""),
                  .overwrite = request.value("overwrite", false),
                  .overrides = request.value("overrides", std::vector<std::string>()),
                  .device = request.value("device", "auto"),
                  .threads = request.value("threads", 0),
                  .progress = Progress(post),
                  .from = request.value("from", "")};
  const std::string command = request["command"];
  const std::string input = request["input"];
  if (command == "train") return train(input, options);
  if (command == "resume") return resume(input, options);
  if (command == "solve") return solve(input, options);
  if (command == "check") return check(input, options);
  if (command == "evaluate") return evaluate(input, request.value("plan", ""), options);
  if (command == "act") {
    std::istringstream states(request.value("states", ""));
    std::ostringstream decisions;
    act(input, states, decisions, options);
    return decisions.str();
  }
  const std::string file = request.value("file", "");
  const std::string format = request.value("format", format_of(file));
  expect_name_to_suit(file, format);
  std::string text = export_run(input, format, options,
                                {.table = request.value("table", ""),
                                 .start = request.value("start", ""),
                                 .time_zone = request.value("time_zone", ""),
                                 .crew = request.value("crew", "")});
  if (!file.empty()) write_export(input, file, text, options.overwrite, options.progress);
  return text;
}

std::string call(const std::string& request) {
  return reply_to([&] { return carry_out(Json::parse(request)); });
}

void set_stop(bool wanted) { (wanted ? request_stop : clear_stop_request)(); }

/// The objective of the region with the best bound, in doubles.
class PythonObjective : public torch::CustomClassHolder {
 public:
  std::string load(const std::string& request_text) {
    return reply_to([&] {
      const Json request = Json::parse(request_text);
      Progress quiet;
      const auto planner =
          Planner::read(Config::load(request.value("input", ""), request["overrides"]), quiet);
      std::vector<service::Region> regions = service::viable_regions(planner->as_service());
      problem_ = std::ranges::max_element(regions, {}, [](const service::Region& region) {
                   return service::upper_bound(region.problem).value;
                 })->problem;
      service::ServiceSettings settings = service::ServiceSettings::read(planner->config().root());
      if (!planner->config().root()["training"]["gradient"].given())
        settings.path = service::GradientPath::kExact;
      objective_ = std::make_unique<service::Objective>(problem_, settings, at::kDouble, at::kCPU);
      return service::strategy_report(problem_, objective_->space().shape());
    });
  }

  at::Tensor value(const at::Tensor& logits) {
    return (*objective_)(objective_->space().chances(logits));
  }

  std::vector<at::Tensor> chances(const at::Tensor& logits) {
    const service::StrategySpace::Chances found = objective_->space().chances(logits);
    return {found.probability, found.wait};
  }

 private:
  service::ServiceProblem problem_;
  std::unique_ptr<service::Objective> objective_;
};

}  // namespace

TORCH_LIBRARY_FRAGMENT(rondo, library) {
  library.def("call", &call);
  library.def("take_news", &take_news);
  library.def("set_stop", &set_stop);
  library.class_<PythonObjective>("Objective")
      .def(torch::init<>())
      .def("load", &PythonObjective::load)
      .def("value", &PythonObjective::value)
      .def("chances", &PythonObjective::chances);
}

}  // namespace rondo
