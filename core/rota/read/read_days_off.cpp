#include "core/rota/read/read_days_off.h"

#include <fmt/format.h>

#include <array>

#include "core/io/config/names.h"
#include "core/io/config/text_files.h"
#include "core/io/text/unicode.h"
#include "core/io/text/words.h"
#include "core/io/time/icalendar.h"

namespace rondo::rota {
namespace {

/// Gives the two ends of a range, or the same text twice.
std::array<std::string, 2> ends_of_dates(const std::string& text) {
  for (const std::string_view mark : {"..", " to ", " - ", "–", "—"}) {
    // In 5.4.2027..16.4.2027, the dots that part the dates are the last two in a row.
    if (const size_t at = text.rfind(mark); at != std::string::npos)
      return {text.substr(0, at), text.substr(at + mark.size())};
  }
  return {text, text};
}

/// A comma parts two dates, unless it is within one, as in March 4th, 2027.
std::vector<Node> date_items(const Setting& cell) {
  std::vector<Node> items;
  for (const Node& item : cell.as_list(";|\n").children) {
    if (std::ranges::all_of(ends_of_dates(item.text), is_date)) {
      items.push_back(item);
    } else {
      std::ranges::copy(Setting(item).as_list(",").children, std::back_inserter(items));
    }
  }
  return items;
}

DateSpan span_between(const Setting& first, const Setting& last, std::string title = "") {
  const DateReader read_date({first.given() ? first.text() : "", last.text()}, DateOrder::kUnknown,
                             "");
  DateSpan span{read_date(first), read_date(last), std::move(title)};
  if (span.last < span.first)
    last.reject(fmt::format("the range begins later, on {}; put the earlier date first",
                            iso_date(span.first)));
  return span;
}

bool names_a_file(const Setting& item) {
  if (item.is_map()) return item["file"].given();
  const std::string name = lower_case(item.text());
  return std::ranges::any_of(std::array{".ics", ".csv", ".tsv", ".txt", ".xlsx"},
                             [&](const char* ending) { return name.ends_with(ending); });
}

/// Some dates, with the name of the crew or the site that they are for, if the source gives one.
struct Listing {
  std::vector<DateSpan> spans;
  Node owner;
  bool is_title = false;  ///< Whether the name is an event's title, which may have more words.
};

class DaysOffReader {
 public:
  explicit DaysOffReader(Config& config) : config_(config) {}

  /// `owner` is "crew" or "site" where each item must say whom it is for, and else empty.
  std::vector<Listing> read(const Setting& setting, const std::string& owner = "") {
    std::vector<Listing> listings;
    if (!setting.given()) return listings;
    for (const Setting& item : setting.is_list() ? setting.items() : std::vector{setting}) {
      if (names_a_file(item)) {
        read_file_of(item, owner, listings);
      } else if (item.is_map()) {
        item.allow(keys_of(owner));
        listings.push_back(from_row(item, owner));
      } else if (owner.empty()) {
        listings.push_back({from_text(item)});
      } else {
        item.reject(fmt::format(
            "name a table or an .ics file, or write {{{}: ..., from: 2027-04-05, to: 2027-04-16}}",
            owner));
      }
    }
    return listings;
  }

  std::vector<DateSpan> spans_in(const Setting& setting) {
    std::vector<DateSpan> spans;
    for (Listing& listing : read(setting))
      std::ranges::move(listing.spans, std::back_inserter(spans));
    return spans;
  }

 private:
  static std::vector<ColumnKind> columns_of(const std::string& owner) {
    std::vector<ColumnKind> columns{
        {"date", {"date", "holiday date"}, Cells::kDates},
        {"from", {"from", "start", "start date", "first day", "first", "begin"}, Cells::kDates},
        {"to", {"to", "until", "end", "end date", "last day", "last"}, Cells::kDates}};
    if (owner == "crew")
      columns.push_back(
          {"crew", {"crew", "technician", "driver", "employee", "name"}, Cells::kText});
    if (owner == "site")
      columns.push_back({"site", {"site", "site id", "id", "customer", "name"}, Cells::kText});
    columns.push_back({"title", {"title", "reason", "holiday", "name"}, Cells::kText});
    return columns;
  }

  static std::vector<std::string> keys_of(const std::string& owner) {
    return EntryKind{.columns = columns_of(owner)}.keys();
  }

  static std::vector<DateSpan> from_text(const Setting& cell) {
    std::vector<DateSpan> spans;
    for (const Node& item : date_items(cell)) {
      std::array ends{item, item};
      for (size_t end = 0; end < ends.size(); ++end) ends[end].text = ends_of_dates(item.text)[end];
      spans.push_back(span_between(Setting(ends[0], cell.name()), Setting(ends[1], cell.name())));
    }
    return spans;
  }

  static Listing from_row(const Setting& row, const std::string& owner) {
    const Setting first = row[row["from"].given() || row["to"].given() ? "from" : "date"];
    if (!first.given()) first.reject("give a date, or from and to");
    Listing listing{{span_between(first, row["to"].given() ? row["to"] : first,
                                  row["title"].given() ? row["title"].text() : "")}};
    if (owner.empty()) return listing;
    if (!row[owner].given()) row[owner].reject("say which " + owner + " these dates are for");
    listing.owner = row[owner].node();
    listing.owner.label = row[owner].name();
    return listing;
  }

  void read_file_of(const Setting& item, const std::string& owner, std::vector<Listing>& listings) {
    const Node keys = table_keys(item);
    const Setting options(keys, item.name());
    if (!is_icalendar({options["file"].text()})) {
      for (const Entry& row : table_entries(config_, options, columns_of(owner)))
        listings.push_back(from_row(row.setting(), owner));
      return;
    }
    options.allow({"file", "encoding"});
    const InputFile file = open_text_file(config_, options);
    const Setting zone = config_.root()["calendar"]["time_zone"];
    std::vector<std::string> observances;
    std::vector<std::string> short_ones;
    for (CalendarEvent& event : read_icalendar(file, zone.given() ? zone.text() : "")) {
      if (event.is_observance) {
        observances.push_back(event.title.text);
        continue;
      }
      if (event.is_part_of_a_day) short_ones.push_back(event.title.text);
      listings.push_back({std::move(event.spans), std::move(event.title), true});
    }
    if (!observances.empty()) {
      config_.warn(fmt::format("{}: these are marked as observances, so they stay workdays: {}",
                               file.name, some_names(observances)));
    }
    if (!short_ones.empty()) {
      config_.warn(fmt::format(
          "{}: these events have times, and each day that they touch counts as wholly off: {}",
          file.name, some_names(short_ones)));
    }
  }

  Config& config_;
};

/// Whether the title has the name, and not as a part of a longer word or number.
bool mentions(const std::string& title, const std::string& name) {
  const auto is_letter = [&](size_t at) {
    return at < title.size() && std::isalnum(static_cast<unsigned char>(title[at])) != 0;
  };
  for (size_t at = title.find(name); at != std::string::npos; at = title.find(name, at + 1)) {
    if (!is_letter(at - 1) && !is_letter(at + name.size())) return true;
  }
  return false;
}

/// Finds all that an event's title names. "van 12" is not taken to name "van" as well.
template <typename Owner>
std::vector<int> named_in(const std::string& title, const std::vector<Owner>& owners) {
  const auto folded = [](const std::string& text) { return normalised(lower_case(text)); };
  const std::string text = folded(title);
  std::vector<int> named;
  for (int number = 0; number < std::ssize(owners); ++number) {
    if (mentions(text, folded(owners[number].id))) named.push_back(number);
  }
  const std::vector<int> all = named;
  std::erase_if(named, [&](int one) {
    return std::ranges::any_of(all, [&](int other) {
      return owners[other].id.size() > owners[one].id.size() &&
             mentions(folded(owners[other].id), folded(owners[one].id));
    });
  });
  return named;
}

template <typename Owner>
void add_shared_lists(Config& config, const char* key, const std::vector<Owner>& owners,
                      const std::string& noun, DaysOff::ByNumber& lists) {
  const Names names(owners, noun);
  std::vector<Node> unowned;
  for (const Listing& listing : DaysOffReader(config).read(config.root()["calendar"][key], noun)) {
    const std::vector<int> numbers = listing.is_title ? named_in(listing.owner.text, owners)
                                                      : std::vector{names(Setting(listing.owner))};
    if (numbers.empty()) unowned.push_back(listing.owner);
    for (const int number : numbers)
      std::ranges::copy(listing.spans, std::back_inserter(lists[number]));
  }
  if (unowned.empty()) return;
  std::vector<std::string> titles(unowned.size());
  std::ranges::transform(unowned, titles.begin(), &Node::text);
  config.warn(fmt::format("{}: these events are passed over, since their titles name no {}: {}",
                          unowned.front().location(), noun, some_names(titles)));
}

}  // namespace

DaysOff read_days_off(Config& config, const std::vector<Entry>& sites, const RotaProblem& problem) {
  const Setting calendar = config.root()["calendar"];
  DaysOffReader reader(config);
  DaysOff off;
  Faults faults;
  const auto add_own = [&](const Setting& dates, size_t number, DaysOff::ByNumber& lists) {
    if (dates.given())
      faults.attempt([&] { lists[static_cast<int>(number)] = reader.spans_in(dates); });
  };
  faults.attempt([&] { off.holidays = reader.spans_in(calendar["holidays"]); });
  const std::vector<Setting> crews =
      calendar["crews"].is_list() ? calendar["crews"].items() : std::vector<Setting>();
  for (size_t crew = 0; crew < crews.size(); ++crew) {
    if (crews[crew].is_map()) add_own(crews[crew]["away"], crew, off.away);
  }
  for (size_t site = 0; site < sites.size(); ++site)
    add_own(sites[site].setting()["closed"], site, off.closed);
  faults.attempt([&] { add_shared_lists(config, "away", problem.crews, "crew", off.away); });
  faults.attempt(
      [&] { add_shared_lists(config, "closed", problem.base.sites, "site", off.closed); });
  faults.raise();
  return off;
}

bool holds_dates(const std::string& text) {
  const Node cell{.kind = Node::Kind::kScalar, .text = text};
  return std::ranges::all_of(date_items(Setting(cell)), [](const Node& item) {
    return std::ranges::all_of(ends_of_dates(item.text), is_date);
  });
}

}  // namespace rondo::rota
