#include "core/service/read/read_sites.h"

#include <fmt/format.h>

#include <cmath>

namespace rondo {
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
  const double interval = clock.duration(keys["every"]);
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

Site read_site(const Setting& keys, const Clock& clock) {
  Site site;
  site.payoff = read_payoff(keys, clock);
  if (keys["service"].given()) site.service = clock.whole_duration(keys["service"]);
  if (keys["visit_cost"].given()) site.visit_cost = keys["visit_cost"].not_negative();
  site.required = keys["required"].given() && keys["required"].flag();
  if (keys["x"].given()) site.x = keys["x"].number();
  if (keys["y"].given()) site.y = keys["y"].number();
  if (keys["lat"].given()) {
    site.lat = keys["lat"].number();
    if (std::abs(*site.lat) > 90) {
      keys["lat"].reject("a latitude lies from -90 to 90; you may need to swap lat and lon");
    }
  }
  if (keys["lon"].given()) site.lon = keys["lon"].number(-180, 360);
  return site;
}

}  // namespace

const EntryKind& site_kind() {
  static const EntryKind kind{.noun = "site",
                              .example = "{id: depot, x: 0, y: 0}",
                              .most = kMostSites,
                              .columns = {{"id", {"id"}, Cells::kText},
                                          {"x", {"x"}},
                                          {"y", {"y"}},
                                          {"lat", {"lat", "latitude"}},
                                          {"lon", {"lon", "longitude", "lng", "long"}},
                                          {"service", {"service"}},
                                          {"visit_cost", {"visit_cost", "visit cost"}},
                                          {"required", {"required"}, Cells::kText},
                                          {"every", {"every"}},
                                          {"pays", {"pays"}},
                                          {"late", {"late"}}},
                              .nested_key = "payoff",
                              .flat_keys = {"every", "pays", "late"},
                              .flatten = [](const Setting& payoff) {
                                return payoff["every"].given() ? payoff.node().children
                                                               : std::vector<Node>();
                              }};
  return kind;
}

std::vector<Site> read_sites(const std::vector<Entry>& entries, const Clock& clock) {
  std::vector<Site> sites;
  for (const Entry& entry : entries) {
    Site& site = sites.emplace_back(read_site(entry.setting(), clock));
    site.id = entry.id;
    site.notes = entry.notes;
  }
  return sites;
}

}  // namespace rondo
