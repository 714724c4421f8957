#include "core/service/read/column_guesses.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <sstream>

#include "core/io/text/text.h"
#include "core/io/text/words.h"
#include "core/io/time/dates.h"
#include "core/io/time/duration.h"
#include "core/io/time/intervals.h"
#include "core/io/time/opening_hours.h"
#include "core/rota/read/read_days_off.h"

namespace rondo::service {
namespace {

/// A header's words, to look for terms among.
class HeaderWords {
 public:
  explicit HeaderWords(const std::string& header) {
    for (const std::string& word : words_of(header)) text_ += word + ' ';
  }

  /// Bars part the terms. One that starts with a star may end a compound, as in "Besuchsdauer".
  [[nodiscard]] bool has(std::string_view terms) const {
    std::istringstream list{std::string(terms)};
    for (std::string term; std::getline(list, term, '|');) {
      const std::string wanted = term.starts_with('*') ? term.substr(1) : ' ' + term;
      if (text_.find(wanted + ' ') != std::string::npos) return true;
    }
    return false;
  }

  [[nodiscard]] bool is(std::string_view word) const { return trim(text_) == word; }

 private:
  std::string text_ = " ";
};

using CellTest = bool (*)(const std::string&);

/// Whether most of the cells that are filled pass the test.
bool mostly(const Table& table, size_t column, CellTest test) {
  std::ptrdiff_t lead = 0;
  for (const Row& row : table.rows()) {
    if (!row.cells[column].empty()) lead += test(row.cells[column]) ? 1 : -1;
  }
  return lead > 0;
}

bool has_digit(const std::string& cell) {
  return cell.find_first_of("0123456789") != std::string::npos;
}

/// The column is not read yet, so its decimal marks are as they were written.
std::string with_point(std::string cell) {
  std::ranges::replace(cell, ',', '.');
  return cell;
}

bool is_interval(const std::string& cell) {
  return parse_number(with_point(cell)) || parse_interval(cell) || ambiguity_of_interval(cell);
}

bool is_interval_in_words(const std::string& cell) { return !has_digit(cell) && is_interval(cell); }

bool is_service_time(const std::string& cell) {
  constexpr double kLongestService = 86400;
  return parse_number(with_point(cell)) ||
         parse_seconds(with_point(cell)).value_or(kLongestService) < kLongestService;
}

bool is_window(const std::string& cell) { return parse_window(cell).has_value(); }

/// "3-5" and "2010-2015" are ranges too, so a time shows itself by a colon, "am" or "pm".
bool shows_a_clock(const std::string& cell) {
  return cell.find_first_of(":mM") != std::string::npos;
}

bool is_opening_hours(const std::string& cell) { return parse_opening_hours(cell).has_value(); }

bool is_clock_window(const std::string& cell) {
  const bool has_time = cell.find(':') != std::string::npos && has_digit(cell);
  return (shows_a_clock(cell) && is_window(cell)) || (has_time && is_opening_hours(cell));
}

bool is_window_end(const std::string& cell) { return is_window(cell + "-24:00"); }

bool is_clock_time(const std::string& cell) { return shows_a_clock(cell) && is_window_end(cell); }

bool is_weekdays(const std::string& cell) {
  const std::vector<std::string> words = words_of(cell);
  return !words.empty() && !has_digit(cell) &&
         std::ranges::all_of(
             words, [](const std::string& word) { return word == "to" || parse_weekday(word); });
}

/// Two letters may be the code of a state or a country.
bool is_plainly_weekdays(const std::string& cell) { return cell.size() > 2 && is_weekdays(cell); }

/// A column of yes and no says whether, and not who or what.
bool is_name(const std::string& cell) { return !HeaderWords(cell).has("yes|no|true|false|y|n|x"); }

bool is_count(const std::string& cell) { return cell.size() <= 2 && parse_number(cell); }

/// A number may be a rank, where 1 comes first, so it is never taken for a weight.
bool is_priority_in_words(const std::string& cell) {
  return HeaderWords(cell).has("high|normal|medium|low");
}

/// How to recognise the column of one key.
struct KeySigns {
  std::string_view key;
  std::string_view terms;
  CellTest fits = nullptr;    ///< Without this, the column is never named for the user.
  CellTest proves = nullptr;  ///< Such cells need no help from their header.
};

/// The first that matches counts.
constexpr std::array kKeySigns{
    KeySigns{"max_gap", "max interval|maximum interval|max gap|maximum gap|max days|maximum days"},
    KeySigns{"min_gap", "min interval|minimum interval|min gap|minimum gap|min days|minimum days"},
    KeySigns{"last_visit", "last visit|last visited|last service|last serviced|last cleaned"},
    KeySigns{"times", "per night|a night|per shift", is_count},
    KeySigns{
        "every",
        "*frequency|freq|*interval|every|periodicity|recurrence|cadence|how often|days between|"
        "visits per|times per|visits a|times a|weekly visits|monthly visits|visits week|"
        "visits month|cycle days|*intervall|*frequenz|*häufigkeit|*turnus|*rhythmus|frecuencia|"
        "periodicidad|intervalo|fréquence|frequence|périodicité|intervalle",
        is_interval, is_interval_in_words},
    KeySigns{"open",
             "window|*timewindow|opening|opening hours|open hours|business hours|access hours|"
             "*öffnungszeiten|*zeitfenster|horario|ventana|horaires|créneau",
             is_opening_hours, is_clock_window},
    KeySigns{"service",
             "*duration|dwell|on site|onsite|service time|service min|service mins|stop time|"
             "time per visit|time per stop|visit length|minutes|mins|*dauer|servicezeit|standzeit|"
             "minuten|duración|duracion|tiempo de servicio|tiempo servicio|minutos|durée|duree",
             is_service_time},
    KeySigns{"days",
             "weekday|weekdays|day of week|visit day|visit days|service day|service days|"
             "delivery day|delivery days|preferred day|preferred days|allowed days|*wochentag|"
             "*wochentage",
             is_weekdays, is_plainly_weekdays},
    KeySigns{"patterns", "patterns"},
    KeySigns{"load", "load|demand|demanda|bedarf"},
    KeySigns{"needs", "skill|skills|needs|qualification|qualifications", is_name},
    KeySigns{"crew", "crew|crews|technician|engineer|techniker|técnico|technicien", is_name},
    KeySigns{"crew", "team|driver|vehicle|assigned"},
    KeySigns{"apart", "apart", is_service_time},
    KeySigns{"priority", "priority|prioridad|priorität|priorité", is_priority_in_words},
    KeySigns{"", "deadline|closed on"},
    KeySigns{"closed", "closed|closure|closures|shutdown", rota::holds_dates}};

/// A header with one of these is about something else than a visit.
constexpr std::string_view kOtherTerms =
    "travel|drive|driving|contract|lease|warranty|billing|invoice|payment";
/// These speak of a crew without naming it.
constexpr std::string_view kAboutCrewTerms =
    "size|count|number|phone|email|note|notes|comment|comments";
constexpr std::string_view kStartTerms =
    "start|from|open|opens|opening|earliest|begin|ready|von|ab|beginn|inicio|desde|apertura|début|"
    "debut|ouverture";
constexpr std::string_view kEndTerms =
    "end|to|until|close|closes|closing|latest|due|bis|ende|fin|hasta|cierre|fermeture";
constexpr std::string_view kClockTerms =
    "time|hour|hours|window|tw|open|opens|opening|close|closes|closing|earliest|latest|*zeit|"
    "*fenster|hora|ventana|heure";

/// Bare numbers may be hours, minutes since midnight, or times that have lost their colon.
std::string unit_of_window(const Table& table, size_t start, size_t end) {
  constexpr double kMinutesInDay = 1440;
  std::vector<double> numbers = bare_numbers(table, start);
  std::ranges::copy(bare_numbers(table, end), std::back_inserter(numbers));
  if (numbers.empty()) return "";
  const double latest = std::ranges::max(numbers);
  if (latest <= 24) return "hours";
  const bool on_quarters = std::ranges::all_of(numbers, [](double number) {
    return std::fmod(std::fmod(number, 100), 15) == 0 && std::fmod(number, 100) < 60;
  });
  const bool from_zero = std::ranges::min(numbers) == 0;
  if (latest <= 2400 && on_quarters && (!from_zero || latest > kMinutesInDay)) return "hhmm";
  return latest <= kMinutesInDay ? "minutes" : "";
}

/// Takes the columns of each window that has its ends apart, or only one of them, off the list.
std::vector<ColumnGuess> take_window_ends(const Table& table, std::vector<size_t>& columns) {
  const auto is_end_by = [&](std::string_view terms) {
    return [&table, terms](size_t column) {
      const HeaderWords header(table.headers()[column]);
      return header.has(terms) &&
             (mostly(table, column, is_clock_time) ||
              (header.has(kClockTerms) && !bare_numbers(table, column).empty()));
    };
  };
  const auto take_first = [&](std::string_view terms) -> std::optional<size_t> {
    const auto found = std::ranges::find_if(columns, is_end_by(terms));
    if (found == columns.end()) return std::nullopt;
    const size_t column = *found;
    columns.erase(found);
    return column;
  };
  constexpr size_t kMostWindows = 20;
  std::vector<ColumnGuess> windows;
  while (windows.size() < kMostWindows) {
    // "Open until" is an end, and so ends are taken first.
    const std::optional<size_t> end = take_first(kEndTerms);
    const std::optional<size_t> start = take_first(kStartTerms);
    if (!start && !end) break;
    if (!start || !end) {
      windows.push_back({"", {start.value_or(end.value_or(0))}});
      continue;
    }
    const std::string unit = unit_of_window(table, *start, *end);
    const bool readable = !unit.empty() || (mostly(table, *start, is_window_end) &&
                                            mostly(table, *end, is_window_end));
    windows.push_back({"open", {*start, *end}, readable, unit});
  }
  return windows;
}

}  // namespace

std::vector<ColumnGuess> guess_columns(const Table& table, std::vector<size_t> columns) {
  std::erase_if(columns, [&](size_t column) {
    return table.headers()[column].empty() || HeaderWords(table.headers()[column]).has(kOtherTerms);
  });
  std::vector<ColumnGuess> guesses = take_window_ends(table, columns);
  for (const size_t column : columns) {
    const HeaderWords header(table.headers()[column]);
    const auto holds = [&](CellTest test) {
      return test != nullptr && mostly(table, column, test);
    };
    auto signs =
        std::ranges::find_if(kKeySigns, [&](const KeySigns& key) { return header.has(key.terms); });
    if (signs == kKeySigns.end()) {
      signs = std::ranges::find_if(kKeySigns, [&](const KeySigns& key) {
        return holds(key.proves) || (header.is(key.key) && holds(key.fits));
      });
    }
    if (signs == kKeySigns.end() || (signs->key == "crew" && header.has(kAboutCrewTerms))) continue;
    guesses.push_back({std::string(signs->key), {column}, holds(signs->fits)});
  }
  return guesses;
}

std::string unit_named_in(const std::string& header) {
  struct UnitWords {
    std::string_view unit, singular, plural, adverb;
  };
  constexpr std::array kUnits{
      UnitWords{"day", "day|tag|día|dia|jour", "days|tage|tagen|días|dias|jours", "daily"},
      UnitWords{"week", "week|wk|woche|semana|semaine", "weeks|wks|wochen|semanas|semaines",
                "weekly|semanal|semanales"},
      UnitWords{"month", "month|monat|mes|mois", "months|monate|monaten|meses",
                "monthly|mensual|mensuales"},
      UnitWords{"year", "year|jahr|año", "years|jahre|jahren|años|ans", "yearly|annual"},
      UnitWords{"hour", "hr|std", "hours|hrs|stunden|horas|heures", ""},
      UnitWords{"minute", "minute", "minutes|mins|minuten|minutos", ""},
      UnitWords{"second", "sec", "seconds|secs|sekunden|segundos|secondes", ""}};
  std::string text = header;
  replace_all(text, "/", " per ");
  const HeaderWords words(text);
  for (const UnitWords& unit : kUnits) {
    if (words.has(unit.plural)) return std::string(unit.unit) + 's';
  }
  for (const UnitWords& unit : kUnits) {
    const bool named = words.has(unit.singular);
    if ((named && words.has("per|a|pro|por|par|al")) || words.has(unit.adverb))
      return "per " + std::string(unit.unit);
    if (named) return std::string(unit.unit) + 's';
  }
  return "";
}

std::vector<double> bare_numbers(const Table& table, size_t column) {
  std::vector<double> numbers;
  for (const Row& row : table.rows()) {
    if (const auto number = parse_number(row.cells[column])) numbers.push_back(*number);
  }
  return numbers;
}

}  // namespace rondo::service
