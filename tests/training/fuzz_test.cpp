#include "tests/support/fuzz.h"

#include <nlohmann/json.hpp>
#include <sstream>

#include "core/io/files.h"
#include "rondo/api.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

/// Fuzzes an example's config, and then each table that it names.
void fuzz_example(const std::string& name, const std::vector<std::string>& tables = {}) {
  constexpr double kShare = 0.1;
  const std::filesystem::path folder = std::filesystem::path(RONDO_SOURCE) / "configs";
  ConfigSource whole = ConfigSource::from_text(read_file(folder / name));
  for (const std::string& table : tables) whole.files[table] = {table, read_file(folder / table)};
  fuzz(
      {present(whole.text)},
      [&](const std::string& yaml) {
        ConfigSource source = whole;
        source.text = yaml;
        api::check(source);
      },
      kShare);
  for (const std::string& table : tables) {
    fuzz(
        {whole.files[table].bytes},
        [&](const std::string& bytes) {
          ConfigSource source = whole;
          source.files[table].bytes = bytes;
          api::check(source);
        },
        kShare);
  }
}

TEST(Fuzz, ConfigsOfRoundsAndPatrols) {
  fuzz_example("figure1.yaml");
  fuzz_example("warehouse.yaml");
  fuzz_example("museum.yaml");
}

TEST(Fuzz, ConfigsOfRotas) { fuzz_example("coolers.yaml", {"coolers.csv"}); }

TEST(Fuzz, ConfigsOfFleetsAndProgrammes) {
  fuzz_example("meta.yaml", {"robots.csv"});
  fuzz_example("footbridges.yaml", {"footbridges.csv"});
}

TEST(Fuzz, ConfigsOfTheSmallPlanners) {
  fuzz_example("collection.yaml");
  fuzz_example("parking.yaml");
  fuzz_example("contractors.yaml");
  fuzz_example("bridges.yaml", {"bridges.csv", "bridge-works.csv", "bridge-pairs.csv"});
}

/// A run must answer the question, and go on to the end through damaged copies of it.
void fuzz_questions(const std::filesystem::path& run, const std::string& question) {
  constexpr double kShare = 0.2;
  Random random(1);
  std::stringstream states;
  states << question << '\n';
  for (long round = fuzz_rounds(kShare); round > 0; --round)
    states << mutated(question, random) << '\n';
  std::stringstream decisions;
  api::act(run, states, decisions);
  std::vector<bool> refused;
  for (std::string line; std::getline(decisions, line);)
    refused.push_back(Json::parse(line).contains("error"));
  EXPECT_TRUE(states.eof()) << run;
  EXPECT_FALSE(refused.at(0)) << run;
  EXPECT_GT(std::ranges::count(refused, true), 0) << run;
}

TEST(Fuzz, StatesToActOn) {
  const std::vector<std::pair<std::string, std::string>> questions{
      {"run-format-3", R"({"site": "a", "memory": 0})"},
      {"patrol-format-3", R"({"site": "hall", "memory": 0})"},
      {"repair-format-2", R"({"step": 3, "budget": 2, "conditions": {"a": 20, "b": 95}})"},
      {"repair-from-nothing",
       R"({"step": 3, "budget": 5, "group_budgets": [3, 2], "conditions": [10, 95]})"},
      {"programme-format-1", R"({"step": 1, "budget": 2, "conditions": [70, 68.5, 41]})"},
      {"collection-format-1", R"({"path": ["a", "d", "a"]})"},
      {"parking-format-1", R"({"street": "market", "free": ["door"]})"},
      {"contractors-format-2",
       R"({"period": 1, "quality": {"c1r1": 2, "c2r1": 1}, "done": ["c2r1"],)"
       R"( "working": {"c1": {"activity": "c1r1a1", "started": 0}}})"}};
  const Scratch scratch;
  for (const auto& [sample, question] : questions)
    fuzz_questions(scratch.copy_of_sample(sample), question);
}

}  // namespace
}  // namespace rondo::test
