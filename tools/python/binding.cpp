// What the Python package calls. It is loaded as a library of torch operations, so it depends on
// no version of Python, and runs without the interpreter's lock. Requests and replies are JSON.

#include <ATen/ATen.h>
#include <fmt/format.h>
#include <torch/custom_class.h>
#include <torch/library.h>

#include <mutex>
#include <nlohmann/json.hpp>
#include <sstream>

#include "core/io/files.h"
#include "core/patrol/reach.h"
#include "core/service/bound/bound.h"
#include "core/service/report.h"
#include "rondo/api.h"
#include "tools/export/output_file.h"
#include "tools/export/travel.h"
#include "training/api/loaded_problem.h"
#include "training/tasks/cycle/objective.h"
#include "training/tasks/patrol/objective.h"

namespace rondo {
namespace {

std::string reply_to(const std::function<Json()>& work) {
  try {
    return json_line({{"answer", work()}});
  } catch (const std::exception&) {
    const Failure failure = Failure::current();
    return json_line({{"code", static_cast<int>(failure.code)}, {"message", failure.message}});
  }
}

/// A document is a `name`, with its `text` unless it is to be read from the file of that name.
InputFile file_of(const Json& document) {
  const std::string name = document.at("name");
  return {name, document.contains("text") ? document.value("text", "") : read_file(name)};
}

ConfigSource config_in(const Json& request) {
  const Json& document = request.at("config");
  ConfigSource source(document.value("name", ""));
  if (document.contains("text")) source.text = document.value("text", "");
  for (const auto& table : request.at("tables").items())
    source.files[table.key()] = file_of(table.value());
  return source;
}

api::RunSettings settings_in(const Json& request) {
  return {.overrides = request.value("overrides", std::vector<std::string>()),
          .device = request.value("device", "auto"),
          .out = request.value("out", ""),
          .overwrite = request.value("overwrite", false),
          .from = request.value("from", "")};
}

std::optional<std::uint64_t> seed_in(const Json& request) {
  if (!request.contains("seed")) return std::nullopt;
  if (!request["seed"].is_number_unsigned()) {
    throw InputError(fmt::format("\"seed\" is {}; it must be a whole number, 0 or more",
                                 json_line(request["seed"])));
  }
  return request["seed"].get<std::uint64_t>();
}

Json export_answer(const Json& request, api::RunContext context) {
  const std::string run = request.at("run");
  const std::string file = request.value("file", "");
  const std::string format = request.value("format", std::string(name_of(api::format_of(file))));
  expect_name_to_suit(file, format);
  std::optional<int> days;
  if (request.contains("days")) days = request["days"].get<int>();
  std::string text = api::export_run(run, api::format_named(format),
                                     {.table = request.value("table", ""),
                                      .start = request.value("start", ""),
                                      .time_zone = request.value("time_zone", ""),
                                      .crew = request.value("crew", ""),
                                      .duration = request.value("duration", ""),
                                      .seed = seed_in(request),
                                      .days = days,
                                      .tiles = request.value("tiles", ""),
                                      .attribution = request.value("attribution", "")},
                                     context);
  if (!file.empty())
    write_export(run, file, text, request.value("overwrite", false), context.progress);
  if (format == "xlsx") return {{"bytes", std::vector<std::uint8_t>(text.begin(), text.end())}};
  return {{"text", text}};
}

Json comparison_for(const Json& request, const api::RunContext& context) {
  api::CompareSettings wishes{.seeds = request.value("seeds", 1)};
  for (const auto& entry : request.at("vary").items()) {
    const Json& values = entry.value();
    wishes.vary.push_back(values.is_string()
                              ? api::Variation::parse(entry.key() + '=' + values.get<std::string>())
                              : api::Variation{entry.key(), values});
  }
  api::RunSettings settings = settings_in(request);
  if (request.contains("time_limit")) settings.time_limit = request.value("time_limit", "");
  const api::Comparison comparison = api::compare(config_in(request), wishes, settings, context);
  api::save_comparison(comparison);
  return to_json(comparison);
}

Json carry_out(const Json& request, const api::RunContext& context) {
  const std::string command = request.at("command");
  const api::RunSettings settings = settings_in(request);
  if (command == "train") return to_json(api::train(config_in(request), settings, context));
  if (command == "resume") return to_json(api::resume(request.value("run", ""), settings, context));
  if (command == "plan") {
    const rota::RotaResult plan =
        api::plan(config_in(request), {request.value("rota", "")}, settings, context);
    api::refuse_broken_rules(plan);
    return to_json(Result(plan));
  }
  if (command == "solve") return to_json(api::solve(config_in(request), settings, context));
  if (command == "compare") return comparison_for(request, context);
  if (command == "check") return to_json(api::check(config_in(request), settings, context));
  if (command == "evaluate")
    return to_json(
        api::evaluate(config_in(request), file_of(request.at("plan")), settings, context));
  if (command == "travel")
    return {{"text", travel_json(api::travel(config_in(request), settings, context))}};
  if (command == "export") return export_answer(request, context);
  std::istringstream states(request.value("states", ""));
  std::ostringstream decisions;
  api::act(request.value("run", ""), states, decisions, context, seed_in(request));
  return {{"text", decisions.str()}};
}

Json news_of(const Progress::Note& note) { return {{"message", note.message}}; }
Json news_of(const Progress::Warning& warning) { return {{"warning", warning.message}}; }
Json news_of(const Progress::Update& update) {
  return {{"message", update.status},
          {"fraction", update.fraction},
          {"best_value", update.best_value ? Json(*update.best_value) : Json()}};
}

/// One call, which one thread runs while another takes its news and may stop it.
class PythonCall : public torch::CustomClassHolder {
 public:
  std::string run(const std::string& request_text) {
    return reply_to([&] {
      const Json request = Json::parse(request_text);
      const auto post = [this](const Progress::Event& event) {
        const std::scoped_lock lock(mutex_);
        news_.push_back(std::visit([](const auto& typed) { return news_of(typed); }, event));
      };
      return carry_out(request, {.stop = stop_.get_token(),
                                 .threads = request.value("threads", 0),
                                 .progress = Progress::with_events(post)});
    });
  }

  std::string take_news() {
    const std::scoped_lock lock(mutex_);
    return json_line(std::exchange(news_, {}));
  }

  void stop() { stop_.request_stop(); }

 private:
  std::stop_source stop_;
  std::mutex mutex_;
  std::vector<Json> news_;
};

LoadedProblem load_problem(const std::string& request_text) {
  const Json request = Json::parse(request_text);
  Progress quiet;
  return {
      Config::load(config_in(request), settings_in(request).overrides), {.to_plan = false}, quiet};
}

/// The objective of the region with the best bound, in doubles.
class PythonObjective : public torch::CustomClassHolder {
 public:
  std::string load(const std::string& request_text) {
    return reply_to([&] {
      const LoadedProblem loaded = load_problem(request_text);
      std::vector<service::Region> regions =
          service::viable_regions(loaded.with_mean_payoff().as_service());
      problem_ = std::ranges::max_element(regions, {}, [](const service::Region& region) {
                   return service::upper_bound(region.problem).value;
                 })->problem;
      service::ServiceSettings settings = service::ServiceSettings::read(loaded.config().root());
      if (!loaded.config().root()["training"]["gradient"].given())
        settings.path = service::GradientPath::kExact;
      objective_ = std::make_unique<service::Objective>(
          problem_, settings, service::StrategyLayout::uniform(problem_, settings), at::kDouble,
          at::kCPU);
      return to_json(service::strategy_report(problem_, objective_->space().shape()));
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

/// The protection of a patrol's strategies in the region that training keeps to, in doubles.
class PythonProtection : public torch::CustomClassHolder {
 public:
  std::string load(const std::string& request_text) {
    return reply_to([&] {
      const LoadedProblem loaded = load_problem(request_text);
      const patrol::PatrolProblem& whole = loaded.with_protection().as_patrol();
      defence_ = patrol::Defence::of(whole);
      const patrol::PatrolProblem& problem = defence_.problem;
      if (problem.targets.empty())
        loaded.problem().refuse("an attack on any target always succeeds, whatever the strategy");
      greatest_worth_ = whole.greatest_worth();
      objective_ = std::make_unique<patrol::Objective>(
          problem,
          patrol::first_layout(problem, patrol::PatrolSettings::read(loaded.config().root())),
          problem.tick(), at::kDouble, at::kCPU);
      return to_json(service::strategy_report(problem.map, objective_->space().shape()));
    });
  }

  at::Tensor chances(const at::Tensor& logits, double least_ratio) {
    return objective_->space().pruned_chances(logits, least_ratio);
  }

  at::Tensor value(const at::Tensor& logits, double temperature) {
    const double scale = defence_.problem.greatest_worth();
    // As in a strategy's file, only a move of probability 0 does not count, and no logit gives
    // that.
    const at::Tensor probability = chances(logits, 0).clamp_min(std::numeric_limits<double>::min());
    const at::Tensor take =
        temperature > 0
            ? objective_->soft_take(
                  probability, at::full({logits.size(0)}, temperature / scale, at::kDouble), true)
            : objective_->take(probability);
    const double lost = defence_.lost_worth;
    return greatest_worth_ - (lost > 0 ? (scale * take).clamp_min(lost) : scale * take);
  }

 private:
  patrol::Defence defence_;
  double greatest_worth_ = 0;
  std::unique_ptr<patrol::Objective> objective_;
};

/// This is an operation, since torch lets go of the interpreter's lock while one of those runs.
std::string run_call(const c10::intrusive_ptr<PythonCall>& call, const std::string& request) {
  return call->run(request);
}

}  // namespace

TORCH_LIBRARY_FRAGMENT(rondo, library) {
  library.class_<PythonCall>("Call")
      .def(torch::init<>())
      .def("take_news", &PythonCall::take_news)
      .def("stop", &PythonCall::stop);
  library.def("run_call", &run_call);
  library.class_<PythonObjective>("Objective")
      .def(torch::init<>())
      .def("load", &PythonObjective::load)
      .def("value", &PythonObjective::value)
      .def("chances", &PythonObjective::chances);
  library.class_<PythonProtection>("Protection")
      .def(torch::init<>())
      .def("load", &PythonProtection::load)
      .def("value", &PythonProtection::value)
      .def("chances", &PythonProtection::chances);
}

}  // namespace rondo
