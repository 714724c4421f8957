// Times the reading of tables of 10,000 and 100,000 sites, from their bytes to checked sites.

#include <fmt/format.h>

#include "core/run/random.h"
#include "core/run/stopping.h"
#include "core/service/read/read_sites.h"

namespace rondo {
namespace {

using namespace service;

double least_seconds(int rows) {
  Random random(1);
  std::string table = "ID;Address;Latitude;Longitude;Every (days);Service\r\n";
  for (int row = 0; row < rows; ++row) {
    table += fmt::format("{:06};\"Náměstí {}; rear\";50,{:04};14,{:04};{};{} min\r\n", row, row,
                         random.below(9999), random.below(9999), 7 << random.below(3),
                         5 + random.below(40));
  }
  // A problem may have far fewer sites than a table may have rows.
  EntryKind kind = site_kind();
  kind.most = rows;
  double least = std::numeric_limits<double>::infinity();
  for (int run = 0; run < 7; ++run) {
    Config config({"config", "sites: {file: table}"}, {{"table", {"table.csv", table}}});
    const Stopwatch watch;
    Faults faults;
    for (const Entry& entry : gather_entries(config, kind, faults))
      read_site(entry.setting(), {"minute", 60}, faults);
    faults.raise();
    least = std::min(least, watch.seconds());
  }
  return least;
}

}  // namespace
}  // namespace rondo

int main() try {
  const double small = rondo::least_seconds(10'000);
  const double large = rondo::least_seconds(100'000);
  fmt::print("10,000 rows: {:.3f} s; 100,000 rows: {:.3f} s; {:.1f} times as long\n", small, large,
             large / small);
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
