#include "tools/export/plan/changes.h"

#include <fmt/format.h>

#include <algorithm>

#include "tools/export/markup.h"
#include "tools/export/rota/contact.h"
#include "tools/export/text_table.h"

namespace rondo::rota {
namespace {

std::string visits_text(size_t count) {
  return fmt::format("{} visit{}", count, count == 1 ? "" : "s");
}

/// Gives text such as "wed 2027-03-10 08:30, north".
std::string appointment_text(const std::optional<Appointment>& visit, const Clock& clock,
                             const std::string& otherwise) {
  if (!visit) return otherwise;
  return fmt::format("{} {}{}{}", weekday_name(weekday_of(visit->date)), iso_date(visit->date),
                     visit->time ? ' ' + clock.time_in_shift(*visit->time) : "",
                     visit->crew ? ", " + *visit->crew : "");
}

bool has_phones(const std::vector<VisitChange>& changes) {
  return std::ranges::any_of(
      changes, [](const VisitChange& change) { return !contact_of(change.notes).phone.empty(); });
}

TextRow cells_of(const VisitChange& change, const Clock& clock) {
  return {change.site, appointment_text(change.from, clock, "new"),
          appointment_text(change.to, clock, "cancelled"), change.reason};
}

std::string retimed_text(const std::vector<VisitChange>& retimed, const Clock& clock) {
  Time most = 0;
  for (const VisitChange& change : retimed) {
    if (change.from && change.to)
      most = std::max(most, std::abs(change.to->time.value_or(0) - change.from->time.value_or(0)));
  }
  return fmt::format("Same day and crew at another time: {}, by up to {}",
                     visits_text(retimed.size()), clock.format(most));
}

std::string phone_cell(const VisitChange& change) {
  const std::string phone = contact_of(change.notes).phone;
  std::string links;
  for (const auto& [written, dialled] : phone_numbers(phone))
    links += fmt::format("{}<a href='tel:{}'>{}</a>", links.empty() ? "" : "<br>", dialled,
                         html_text(written));
  return "<td>" + (links.empty() ? html_text(phone) : links) + "</td>";
}

std::string change_table(const std::vector<VisitChange>& changes, const Clock& clock) {
  std::vector<std::string> headers{"Site", "Was", "Is now", "Why"};
  const bool phones = has_phones(changes);
  if (phones) headers.emplace_back("Phone");
  std::string rows;
  for (const VisitChange& change : changes)
    rows += table_row(cells_of(change, clock), change.to ? "" : "late",
                      phones ? phone_cell(change) : "");
  return scrolling(table(headers, rows));
}

}  // namespace

std::string plan_changes_text(const RotaResult& result) {
  if (!result.plan) return "";
  const std::vector<VisitChange>& changes = result.plan->changes;
  const Clock clock = result.clock();
  const bool phones = has_phones(changes);
  std::vector<TextRow> rows{{"site", "was", "is now", "why"}};
  if (phones) rows.back().insert(rows.back().begin() + 1, "phone");
  for (const VisitChange& change : changes) {
    TextRow& row = rows.emplace_back(cells_of(change, clock));
    if (phones) row.insert(row.begin() + 1, contact_of(change.notes).phone);
  }
  std::string text = changes.empty()
                         ? "No visit changes its date or its crew\n"
                         : fmt::format("Changes to {}\n{}", visits_text(changes.size()),
                                       aligned(rows, "the export with --table changes"));
  if (!result.plan->retimed.empty()) text += retimed_text(result.plan->retimed, clock) + '\n';
  return text + '\n';
}

std::string plan_changes_html(const RotaResult& result) {
  if (!result.plan) return "";
  const PlanDetails& plan = *result.plan;
  const Clock clock = result.clock();
  std::string html;
  if (!plan.changes.empty())
    html += section("Changes to " + visits_text(plan.changes.size()),
                    change_table(plan.changes, clock));
  if (!plan.retimed.empty())
    html += folded_section(retimed_text(plan.retimed, clock), change_table(plan.retimed, clock));
  return html;
}

}  // namespace rondo::rota
