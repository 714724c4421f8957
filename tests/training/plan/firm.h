#pragma once

#include <fmt/format.h>

#include <map>
#include <set>
#include <sstream>

#include "rondo/api.h"
#include "tests/support/support.h"

namespace rondo::test {

/// A firm with two crews, whose config and tables lie in a scratch folder.
class Firm : public ::testing::Test {
 protected:
  static constexpr Date kMonday = std::chrono::year(2027) / 3 / 1;

  struct Customer {
    int every = 0;
    std::optional<int> max_gap;
    std::string place;
  };

  void add_customer() {
    const int every = random.pick(std::vector{7, 14, 28});
    const int x = random.below(30);
    customers[fmt::format("c{:02}", ++ever_had)] = {
        every, ever_had % 2 == 0 ? std::optional(every + 4) : std::nullopt,
        fmt::format("{},{}", x, random.below(30))};
  }

  void write_config() const {
    std::string table = "id,x,y,every,max_gap,service,phone\nyard,15,15,,,,\n";
    for (const auto& [id, customer] : customers) {
      table +=
          fmt::format("{},{},{}d,{},55,020 7946 00{}\n", id, customer.place, customer.every,
                      customer.max_gap ? fmt::format("{}d", *customer.max_gap) : "", id.substr(1));
    }
    scratch.write("sites.csv", table);
    scratch.write("away.csv", away);
    scratch.write("firm.yaml",
                  "problem: service\nunit: minute\nsites: {file: sites.csv}\n"
                  "travel: {metric: euclidean}\n"
                  "calendar: {depot: yard, crews: [north, south], cycle: 4w, workdays: mon-fri,\n"
                  "  shift: 8-14, start: 2027-03-01, time_zone: Europe/Prague, away: away.csv,\n"
                  "  holidays: [2027-03-26, 2027-03-29, 2027-05-03]}\n");
  }

  void train_rota(int sites) {
    while (ever_had < sites) add_customer();
    write_config();
    api::train(config,
               {.steps = 3, .restarts = 1, .search_effort = 0.2, .device = "cpu", .out = rota});
  }

  rota::RotaResult plan(api::PlanSettings request, api::RunSettings settings = {}) {
    write_config();
    if (request.rota.empty()) request.rota = rota;
    settings.out = scratch / fmt::format("plan-{}", ++plans);
    const auto listen = [&](std::optional<double>, std::string_view text) { said += text; };
    return api::plan(config, request, settings, {.progress = Progress(listen)});
  }

  Scratch scratch;
  std::filesystem::path config = scratch / "firm.yaml";
  std::filesystem::path rota = scratch / "rota";
  Random random{7};
  std::map<std::string, Customer> customers;
  std::string away = "crew,from,to\n";
  std::string said;
  int ever_had = 0;
  int plans = 0;
};

/// What a calendar program holds after it has imported some files: each event's site and start.
class ImportedCalendar {
 public:
  void import(const std::filesystem::path& run, const std::string& crew = "") {
    const ExportOptions options{.crew = crew, .stamp = std::chrono::sys_seconds()};
    std::istringstream lines(api::export_run(run, api::Format::kIcs, options));
    std::string id;
    for (std::string line; std::getline(lines, line, '\r') && lines.ignore();) {
      const std::string value = line.substr(line.find(':') + 1);
      if (line.starts_with("UID:")) id = value;
      if (line.starts_with("DTSTART;")) events_[id].second = value;
      if (line.starts_with("SUMMARY:")) events_[id].first = value;
      if (line == "STATUS:CANCELLED") events_.erase(id);
    }
  }

  using Events = std::multiset<std::pair<std::string, std::string>>;

  /// Gives the events on a plan's dates.
  [[nodiscard]] Events during(const rota::RotaResult& plan) const {
    const Date start = present(plan.schedule.start);
    Events found;
    for (const auto& [id, event] : events_) {
      if (event.second >= stamp(start, 0) &&
          event.second < stamp(start + std::chrono::days(plan.cycle_days()), 0))
        found.insert(event);
    }
    return found;
  }

  static Events expected_of(const rota::RotaResult& plan, const std::string& crew = "") {
    Events events;
    for (const rota::PlannedShift& shift : plan.schedule.shifts) {
      for (const service::Visit& visit : shift.visits) {
        if (crew.empty() || shift.crew_name == crew)
          events.emplace(visit.site, stamp(present(shift.date), visit.time));
      }
    }
    return events;
  }

 private:
  static std::string stamp(Date date, Time minutes) {
    std::string text = iso_date(date);
    std::erase(text, '-');
    return fmt::format("{}T{:02}{:02}00", text, minutes / 60, minutes % 60);
  }

  std::map<std::string, std::pair<std::string, std::string>> events_;
};

}  // namespace rondo::test
