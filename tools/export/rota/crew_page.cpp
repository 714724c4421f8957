#include "tools/export/rota/crew_page.h"

#include <crew_page_style.h>
#include <fmt/chrono.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "tools/export/markup.h"
#include "tools/export/rota/contact.h"
#include "tools/export/rota/crew_days.h"

namespace rondo::rota {
namespace {

/// This form of link opens the maps app on Android and on an iPhone, and else a web page.
constexpr std::string_view kDirectionsUrl = "https://www.google.com/maps/dir/?api=1&destination=";

/// Leaves only what RFC 3986 does not reserve, so that text cannot change a link's meaning.
std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const char letter : text) {
    const bool is_plain = (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
                          (letter >= '0' && letter <= '9') || letter == '-' || letter == '.';
    encoded += is_plain ? std::string(1, letter)
                        : fmt::format("%{:02X}", static_cast<unsigned char>(letter));
  }
  return encoded;
}

/// Text that runs from right to left cannot turn its neighbours around.
std::string isolated(std::string_view text) { return "<bdi>" + html_text(text) + "</bdi>"; }

std::string paragraph(std::string_view kind, std::string_view html) {
  return html.empty() ? "" : fmt::format("<p class='{}'>{}</p>", kind, html);
}

std::string dotted(std::vector<std::string> facts) {
  std::erase(facts, "");
  return fmt::to_string(fmt::join(facts, " · "));
}

std::string load_text(double load) { return load > 0 ? fmt::format("load {:.10g}", load) : ""; }

std::string links_to(const service::Position& position, const Contact& contact) {
  std::string html;
  const std::string place = position.lat && position.lon
                                ? fmt::format("{:.6f},{:.6f}", *position.lat, *position.lon)
                                : contact.address;
  if (!place.empty()) {
    html = fmt::format("<a class='navigate' href='{}{}'>Navigate</a>", html_text(kDirectionsUrl),
                       percent_encoded(place));
  }
  const std::vector<PhoneNumber> numbers = phone_numbers(contact.phone);
  for (const PhoneNumber& number : numbers) {
    html += fmt::format("<a class='call' href='tel:{}'>Call{}</a>", number.dialled,
                        numbers.size() > 1 ? ' ' + html_text(number.written) : "");
  }
  return paragraph("links", html);
}

std::string note_html(std::string_view header, std::string_view cell) {
  return cell.empty() ? ""
                      : paragraph("note", fmt::format("<span>{}:</span> {}", isolated(header),
                                                      isolated(cell)));
}

unsigned day_of_month(Date date) {
  return static_cast<unsigned>(std::chrono::year_month_day(date).day());
}

std::string day_and_month(Date date) {
  return fmt::format("{} {:%B}", day_of_month(date), std::chrono::sys_seconds(date));
}

/// Gives text such as "Monday 1 March".
std::string date_text(Date date) {
  return fmt::format("{:%A} {}", std::chrono::sys_seconds(date), day_and_month(date));
}

class CrewPage {
 public:
  CrewPage(const RotaResult& result, const api::RunDescription& about, const CrewSummary& crew)
      : result_(result), crew_(crew), clock_(result.clock()) {
    for (const service::SiteDescription& site : about.sites) sites_[site.site] = &site;
    for (const service::SiteSummary& site : result.summary.sites) {
      if (const std::string* needs = find_named(site.rules, "needs")) needs_[site.site] = *needs;
    }
  }

  [[nodiscard]] std::string html(const std::vector<CrewDay>& days) const {
    std::string links;
    std::string sections;
    for (size_t at = 0; at < days.size(); ++at) {
      const CrewDay& day = days[at];
      if (day.shift != nullptr && days.size() > 1)
        links += fmt::format("<a href='#day-{}'>{}</a>", at, short_name(day));
      sections +=
          fmt::format("<section id='day-{}' class='{}'><h2>{}</h2>\n{}</section>\n", at,
                      day.shift != nullptr ? "worked" : "free", name(day),
                      day.shift != nullptr ? shift_html(day, *day.shift) : "<p>No visits</p>");
    }
    return fmt::format(
        R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="format-detection" content="telephone=no">
<meta name="referrer" content="no-referrer">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0}: {1}</title>
<style>{2}</style>
</head>
<body>
<header><h1>{0}</h1><p>{1}</p>{3}{4}</header>
{5}</body>
</html>
)",
        html_text(crew_.name), span_text(days), kCrewPageStyle,
        paragraph("warning", result_.partial() && !result_.plan
                                 ? "This plan is partial: it leaves out required visits."
                                 : ""),
        links.empty() ? "" : "<nav>" + links + "</nav>", sections);
  }

 private:
  [[nodiscard]] std::string name(const CrewDay& day) const {
    if (day.date) return date_text(*day.date);
    if (!is_whole_weeks(result_.cycle_days())) return short_name(day);
    constexpr std::chrono::sys_seconds kSomeMonday = Date(std::chrono::year(2024) / 1 / 1);
    return fmt::format("{}, {:%A} of week {}", short_name(day),
                       kSomeMonday + std::chrono::days(day.day), week_of_day(day.day) + 1);
  }
  static std::string short_name(const CrewDay& day) {
    return day.date ? fmt::format("{:%a} {}", std::chrono::sys_seconds(*day.date),
                                  day_of_month(*day.date))
                    : fmt::format("Day {}", day.day);
  }
  /// Gives text such as "1 March to 7 March 2027".
  static std::string span_text(const std::vector<CrewDay>& days) {
    const auto text = [](const CrewDay& day) {
      return day.date ? day_and_month(*day.date) : fmt::format("day {}", day.day);
    };
    const CrewDay& last = days.back();
    return (days.size() > 1 ? text(days.front()) + " to " : "") + text(last) +
           (last.date ? fmt::format(" {:%Y}", std::chrono::sys_seconds(*last.date))
                      : " of the cycle");
  }

  [[nodiscard]] std::string shift_html(const CrewDay& day, const PlannedShift& shift) const {
    std::vector<PlannedBreak> breaks = shift.breaks;
    if (breaks.empty() && shift.break_starts)
      breaks.push_back({*shift.break_starts, crew_.break_length.value_or(0)});
    std::string steps = step("depot", shift.leaves, "Leave " + isolated(crew_.depot),
                             paragraph("facts", load_text(load_from(shift, 0))));
    auto pause = breaks.begin();
    const auto add_breaks_before = [&](Time time) {
      for (; pause != breaks.end() && pause->starts < time; ++pause)
        steps +=
            step("break", pause->starts, "Break", paragraph("facts", duration_text(pause->length)));
    };
    for (size_t at = 0; at < shift.visits.size(); ++at) {
      add_breaks_before(shift.visits[at].time);
      steps += stop_html(day, shift, at);
    }
    add_breaks_before(shift.returns);
    const service::SiteDescription& end = *sites_.at(crew_.ends.value_or(crew_.depot));
    steps += step("depot", shift.returns,
                  (crew_.ends ? "End at " : "Back at ") + isolated(end.site), place_html(end, ""));
    const auto visits = std::ranges::count(shift.visits, false, &service::Visit::reload);
    return fmt::format(
        "<p>{}</p>\n<ol>\n{}</ol>\n",
        dotted({fmt::format("{} visit{}", visits, visits == 1 ? "" : "s"),
                clock_.time_in_shift(shift.leaves) + " to " + clock_.time_in_shift(shift.returns),
                shift.km ? fmt::format("{:.0f} km", *shift.km) : ""}),
        steps);
  }

  [[nodiscard]] std::string stop_html(const CrewDay& day, const PlannedShift& shift,
                                      size_t at) const {
    const service::Visit& visit = shift.visits[at];
    const service::SiteDescription& site = *sites_.at(visit.site);
    // A stop after midnight meets the next day's hours.
    const Time day_length = result_.schedule.period / result_.cycle_days();
    const size_t weekday = weekday_of_day(day.weekday() + (visit.time > day_length ? 1 : 0));
    const std::string open = weekday < site.open.size() ? site.open[weekday] : "";
    const std::string facts =
        dotted({duration_text(site.service), open.empty() ? "" : "open " + html_text(open),
                load_text(visit.reload ? load_from(shift, at + 1) : site.load)});
    const auto needs = needs_.find(site.site);
    return step(
        visit.reload ? "reload" : "visit", visit.time,
        (visit.reload ? "Reload at " : "") + isolated(site.site),
        paragraph("change", change_html(day, visit)) +
            place_html(site, paragraph("facts", facts) +
                                 (needs == needs_.end() ? "" : note_html("needs", needs->second))));
  }

  /// `facts_html` stands between the site's address and its other columns.
  static std::string place_html(const service::SiteDescription& site,
                                const std::string& facts_html) {
    const Contact contact = contact_of(site.notes);
    std::string html =
        paragraph("address", contact.address.empty() ? "" : isolated(contact.address)) +
        facts_html + note_html("phone", contact.phone);
    for (const auto& [header, cell] : contact.other_notes) html += note_html(header, cell);
    return html + links_to(site.position, contact);
  }

  /// Marks a visit that a plan has moved to this shift or added to it.
  [[nodiscard]] std::string change_html(const CrewDay& day, const service::Visit& visit) const {
    if (!result_.plan || !day.date) return "";
    for (const VisitChange& change : result_.plan->changes) {
      if (change.site != visit.site || change.to != Appointment{*day.date, visit.time, crew_.name})
        continue;
      if (!change.from) return "<mark>Added</mark>";
      if (change.from->date == *day.date) return "<mark>Changed</mark>";
      return fmt::format("<mark>Moved from {}</mark>", date_text(change.from->date));
    }
    return "";
  }

  [[nodiscard]] std::string step(std::string_view kind, Time time, const std::string& title_html,
                                 const std::string& html) const {
    return fmt::format("<li class='{}'><div class='time'>{}</div><div><h3>{}</h3>{}</div></li>\n",
                       kind, clock_.time_in_shift(time), title_html, html);
  }

  [[nodiscard]] std::string duration_text(Time time) const {
    return time > 0 ? clock_.format(time) : "";
  }

  /// The load of the visits from this one to the next reload.
  [[nodiscard]] double load_from(const PlannedShift& shift, size_t first) const {
    double load = 0;
    for (size_t at = first; at < shift.visits.size() && !shift.visits[at].reload; ++at)
      load += sites_.at(shift.visits[at].site)->load;
    return load;
  }

  const RotaResult& result_;
  const CrewSummary& crew_;
  Clock clock_;
  std::map<std::string, const service::SiteDescription*> sites_;
  std::map<std::string, std::string> needs_;
};

}  // namespace

std::string crew_page(const RotaResult& result, const api::RunDescription& about,
                      const ExportOptions& options) {
  const CrewSummary& crew = result.crews.at(
      std::ranges::find(result.crews, options.crew, &CrewSummary::name) - result.crews.begin());
  return CrewPage(result, about, crew).html(crew_days(result, options));
}

}  // namespace rondo::rota
