#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/errors.h"
#include "core/run/random.h"

namespace rondo::test {

/// Swaps one number for an awkward one. The file keeps its form, so the change reaches past the
/// parser.
inline void change_a_number(std::string& text, Random& random) {
  static const std::vector<std::string> numbers{
      "0",          "1",          "-1",    "0.5",    "1e-300", "99",    "366",
      "2147483647", "4294967296", "1e308", "-1e308", "nan",    "10000", "9223372036854775807"};
  constexpr std::string_view kDigits = "0123456789";
  const size_t first = text.find_first_of(kDigits, random.below(text.size() + 1));
  if (first == std::string::npos) return;
  text.replace(first, text.find_first_not_of(kDigits, first) - first, random.pick(numbers));
}

inline void change_some_bytes(std::string& text, Random& random) {
  static const std::vector<std::string> pieces{
      ",",  ";",   "\t", "\n",  "\"", "=\"", "-",    ":",       ".",    " ",    "/",
      "|",  "<",   ">",  "0",   "7",  "[",   "]",    "{",       "}",    "[]",   "{}",
      "°",  "pm",  "h",  "mon", "N",  "'",   "(",    "null",    "\xFF", "\xC3", {'\0'},
      "*a", "&a ", "..", "%",   "24", "off", "sep=", "_SECTION"};
  const size_t at = random.below(text.size() + 1);
  const size_t length = random.below(random.chance(0.8) ? 4 : 40);
  const std::string copied = text.substr(random.below(text.size() + 1), random.below(30));
  text.replace(at, length,
               random.chance(0.3) ? "" : (random.chance(0.8) ? random.pick(pieces) : copied));
}

inline std::string mutated(std::string text, Random& random) {
  for (int changes = 1 + random.below(3); changes > 0; --changes)
    (random.chance(0.4) ? change_a_number : change_some_bytes)(text, random);
  return text;
}

/// RONDO_FUZZ_ROUNDS makes the run longer. A slow reader takes a `share` of the rounds.
inline long fuzz_rounds(double share) {
  const char* wanted = std::getenv("RONDO_FUZZ_ROUNDS");
  return static_cast<long>(share * (wanted != nullptr ? std::strtod(wanted, nullptr) : 1500));
}

/// A damaged file may be read or refused, but nothing else.
inline void fuzz(const std::vector<std::string>& samples,
                 const std::function<void(const std::string&)>& read, double share = 1) {
  for (const std::string& sample : samples) ASSERT_NO_THROW(read(sample)) << sample;
  const long rounds = fuzz_rounds(share);
  Random random(1);
  long refused = 0;
  for (long round = 0; round < rounds; ++round) {
    const std::string file = mutated(random.pick(samples), random);
    try {
      read(file);
    } catch (const InputError&) {
      ++refused;
    } catch (const Infeasible&) {
      ++refused;
    } catch (const std::exception& fault) {
      FAIL() << fault.what() << '\n' << file;
    }
  }
  EXPECT_GT(refused, rounds / 20);
  EXPECT_LT(refused, rounds);
}

}  // namespace rondo::test
