// Pins what users see. After a change that is meant, run this test with RONDO_UPDATE_GOLDEN=1 and
// read the difference that git shows.

#include <fmt/format.h>

#include <cstdlib>
#include <iterator>
#include <regex>
#include <sstream>

#include "tests/support/command.h"

namespace rondo::test {
namespace {

/// The last digits of a sum depend on the machine's mathematical library.
std::string with_rounded_numbers(const std::string& text) {
  static const std::regex long_number(R"(\d+\.\d{11,}(e-?\d+)?)");
  std::string rounded;
  auto copied = text.begin();
  for (std::sregex_iterator match(text.begin(), text.end(), long_number), end; match != end;
       ++match) {
    rounded.append(copied, (*match)[0].first);
    rounded += fmt::format("{:.9g}", std::stod(match->str()));
    copied = (*match)[0].second;
  }
  return rounded.append(copied, text.end());
}

/// A calendar is stamped with the time of its export.
std::string with_fixed_stamps(const std::string& text) {
  static const std::regex stamp(R"(DTSTAMP:\d{8}T\d{6}Z\r\nSEQUENCE:\d+)");
  return std::regex_replace(text, stamp, "DTSTAMP:20270101T000000Z\r\nSEQUENCE:31536000");
}

/// A page's style and script are copies of files in the source, and the tests in a browser check
/// them.
std::string without_assets(std::string text) {
  for (const std::string_view tag : {"style", "script"}) {
    const std::string opening = fmt::format("<{}>", tag);
    if (const size_t found = text.find(opening); found != std::string::npos) {
      const size_t start = found + opening.size();
      text.erase(start, text.find(fmt::format("</{}>", tag), start) - start);
    }
  }
  return text;
}

TEST_F(Command, WritesTheGoldenFiles) {
  const fs::path golden = fs::path(RONDO_SOURCE) / "tests/golden";
  for (const fs::path& runs : {golden / "plans", golden / "../samples"})
    fs::copy(runs, scratch / "", fs::copy_options::recursive);

  std::istringstream commands(read_file(golden / "commands.txt"));
  std::ptrdiff_t compared = 0;
  for (std::string line; std::getline(commands, line);) {
    if (line.starts_with('#')) continue;
    std::istringstream words(line);
    std::string name;
    words >> name;
    const Outcome outcome = run(Words(std::istream_iterator<std::string>(words), {}));
    EXPECT_EQ(outcome.code, 0) << line << '\n' << outcome.errors;
    const fs::path file = golden / "files" / name;
    const std::string written = with_fixed_stamps(without_assets(outcome.out));
    if (std::getenv("RONDO_UPDATE_GOLDEN") != nullptr) write_file(file, written);
    EXPECT_EQ(with_rounded_numbers(written), with_rounded_numbers(read_file(file))) << line;
    ++compared;
  }
  EXPECT_EQ(compared, std::distance(fs::directory_iterator(golden / "files"), {}));
}

}  // namespace
}  // namespace rondo::test
