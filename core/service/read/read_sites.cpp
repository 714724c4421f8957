#include "core/service/read/read_sites.h"

#include <fmt/format.h>

#include <cmath>

#include "core/io/text/text.h"
#include "core/service/read/review_table.h"
#include "core/travel/read_position.h"

namespace rondo::service {
namespace {

double read_lateness(const Setting& late) {
  if (late.number() < 0) late.reject("it is what each unit of lateness costs, so 0 or more");
  return late.number();
}

Payoff read_points(const Setting& payoff, const Clock& clock) {
  payoff.allow({"points", "slope_after"});
  std::vector<Payoff::Point> points;
  for (const Setting& point : payoff["points"].items()) {
    const std::vector<Setting> pair = point.items(2, "[gap, pays]");
    const double time = clock.duration(pair[0]);
    if (!points.empty() && time <= points.back().time) {
      pair[0].reject("the gaps must rise from each point to the next");
    }
    points.push_back({time, pair[1].number()});
  }
  if (points.empty()) payoff["points"].reject("give at least one [gap, pays]");
  const double slope = payoff["slope_after"].number_or(0);
  if (slope > 0) {
    payoff["slope_after"].reject("it must be 0 or less, or else never visiting would pay best");
  }
  return {points, slope};
}

Payoff read_every(const Setting& keys, const Clock& clock) {
  const double interval = clock.gap(keys["every"]);
  if (interval < 1e-6) keys["every"].reject("it must be more than 0");
  const double pays = keys["pays"].number_or(1);
  if (pays < 0 && !keys["late"].given()) keys["pays"].reject("it must be 0 or more");
  return Payoff::every(interval, pays,
                       keys["late"].given() ? read_lateness(keys["late"]) : pays / interval);
}

Payoff read_window(const Setting& payoff, const Clock& clock) {
  payoff.allow({"from", "to", "pays", "late"});
  const double from = clock.duration(payoff["from"]);
  const double to = clock.duration(payoff["to"]);
  if (to < std::ceil(from)) payoff["to"].reject("a whole gap must fit between \"from\" and \"to\"");
  std::optional<double> late;
  if (payoff["late"].given()) late = read_lateness(payoff["late"]);
  return Payoff::window(from, to, payoff["pays"].number_or(1), late);
}

Payoff read_decaying(const Setting& payoff) {
  payoff.allow({"rate", "survival"});
  const double survival = payoff["survival"].not_negative();
  if (survival >= 1) payoff["survival"].reject("it must be less than 1");
  return Payoff::decaying(payoff["rate"].not_negative(), survival);
}

Payoff read_payoff(const Setting& site, const Clock& clock) {
  const Setting payoff = site["payoff"];
  for (const char* key : {"every", "pays", "late"}) {
    if (!site[key].given()) continue;
    if (payoff.given()) site[key].fail("stands beside \"payoff\"; keep one of the two");
    if (!site["every"].given())
      site["every"].reject(fmt::format("\"{}\" needs it, as in 14d", key));
    return read_every(site, clock);
  }
  if (!payoff.given()) return {};
  payoff.allow(
      {"every", "pays", "late", "points", "slope_after", "from", "to", "rate", "survival"});
  if (payoff["points"].given()) return read_points(payoff, clock);
  if (payoff["from"].given() || payoff["to"].given()) return read_window(payoff, clock);
  if (payoff["rate"].given() || payoff["survival"].given()) return read_decaying(payoff);
  if (!payoff["every"].given()) {
    payoff.fail("needs one of: every, points, from and to, or rate and survival");
  }
  payoff.allow({"every", "pays", "late"});
  return read_every(payoff, clock);
}

}  // namespace

Site read_site(const Setting& keys, const Clock& clock, Faults& faults) {
  Site site;
  const auto read = [&](const char* key, auto& field, auto value_of) {
    if (keys[key].given()) faults.attempt([&] { field = value_of(keys[key]); });
  };
  faults.attempt([&] { site.payoff = read_payoff(keys, clock); });
  read("service", site.service, [&](const Setting& time) { return clock.whole_duration(time); });
  read("visit_cost", site.visit_cost, std::mem_fn(&Setting::not_negative));
  read("required", site.required, std::mem_fn(&Setting::flag));
  read("x", site.x, [](const Setting& x) { return x.number(); });
  read("y", site.y, [](const Setting& y) { return y.number(); });
  read("lat", site.lat, [&](const Setting& /*lat*/) { return read_latitude(keys); });
  read("lon", site.lon, read_longitude);
  return site;
}

const EntryKind& site_kind() {
  static const EntryKind kind = [] {
    std::vector<ColumnKind> columns = position_columns();
    columns.insert(columns.begin(), {"id", {"id", "site id"}, Cells::kText});
    columns.insert(
        columns.end(),
        {{"service", {"service", "service time", "service duration"}, Cells::kTimes},
         {"visit_cost", {"visit_cost"}},
         {"required", {"required", "mandatory"}, Cells::kText},
         {"every", {"every", "visit every", "interval", "visit interval"}, Cells::kTimes},
         {"pays", {"pays"}},
         {"late", {"late"}}});
    return EntryKind{.noun = "site",
                     .example = "{id: depot, x: 0, y: 0}",
                     .most = kMostSites,
                     .columns = std::move(columns),
                     .nested_key = "payoff",
                     .flat_keys = {"every", "pays", "late"},
                     .flatten =
                         [](const Setting& payoff) {
                           return payoff["every"].given() ? payoff.node().children
                                                          : std::vector<Node>();
                         },
                     .review = review_table};
  }();
  return kind;
}

}  // namespace rondo::service
