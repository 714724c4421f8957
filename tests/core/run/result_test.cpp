#include "core/result.h"

#include <nlohmann/json.hpp>
#include <set>

#include "core/io/files.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

/// The results that earlier releases stored.
std::vector<std::pair<std::string, Json>> stored_results() {
  std::vector<std::pair<std::string, Json>> results;
  for (const char* folder : {"tests/samples", "tests/golden/plans"}) {
    for (const auto& run :
         std::filesystem::directory_iterator(std::filesystem::path(RONDO_SOURCE) / folder)) {
      if (const auto file = run.path() / "result.json"; exists(file))
        results.emplace_back(file.string(), Json::parse(read_file(file)));
    }
  }
  return results;
}

TEST(Result, IsWrittenAsItWasRead) {
  std::set<size_t> types;
  for (const auto& [file, json] : stored_results()) {
    const auto result = from_json<Result>(json);
    EXPECT_EQ(json_text(to_json(result)), json_text(json)) << file;
    types.insert(result.index());
  }
  // A strategy's value is the one type that no run stores.
  EXPECT_EQ(types.size(), std::variant_size_v<Result> - 1);
}

TEST(Result, RefusesAFieldOfAnotherTypeOrWorksItOutAgain) {
  for (const auto& [file, json] : stored_results()) {
    for (const auto& field : json.items()) {
      Json damaged = json;
      damaged[field.key()] = field.value().is_string() ? Json(1) : Json("damaged");
      try {
        EXPECT_EQ(to_json(from_json<Result>(damaged)), json) << file << ": " << field.key();
      } catch (const JsonMismatch&) {
        continue;
      }
    }
  }
}

}  // namespace
}  // namespace rondo::test
