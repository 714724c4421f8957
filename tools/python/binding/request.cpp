#include "tools/python/binding/request.h"

#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/io/files.h"

namespace rondo {

std::string reply_to(const std::function<Json()>& work) {
  try {
    return json_line({{"answer", work()}});
  } catch (const std::exception&) {
    const Failure failure = Failure::current();
    return json_line({{"code", static_cast<int>(failure.code)}, {"message", failure.message}});
  }
}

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

}  // namespace rondo
