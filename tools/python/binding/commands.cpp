// The commands, which run without the interpreter's lock.

#include <fmt/format.h>
#include <torch/custom_class.h>
#include <torch/library.h>

#include <mutex>
#include <nlohmann/json.hpp>
#include <sstream>

#include "rondo/api.h"
#include "tools/export/output_file.h"
#include "tools/export/travel.h"
#include "tools/python/binding/request.h"

namespace rondo {
namespace {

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
  if (command == "budget")
    return to_json(api::budget(config_in(request), request.at("target"), settings, context));
  if (command == "compare") return comparison_for(request, context);
  if (command == "check") return to_json(api::check(config_in(request), settings, context));
  if (command == "evaluate")
    return to_json(
        api::evaluate(config_in(request), file_of(request.at("plan")), settings, context));
  if (command == "travel")
    return {{"text", travel_json(api::travel(config_in(request), settings, context))}};
  if (command == "result") return to_json(api::best_result(request.value("run", ""), context));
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
}

}  // namespace rondo
