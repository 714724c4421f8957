#include "core/service/read/position_guesses.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/io/positions.h"
#include "core/io/text/text.h"
#include "core/io/text/words.h"
#include "core/run/statistics.h"

namespace rondo::service {
namespace {

using AxisNames = std::vector<std::pair<std::string, std::string>>;

/// They come in rising order.
std::vector<double> numbers_in(const Table& table, size_t column) {
  std::vector<double> numbers;
  for (const Row& row : table.rows()) {
    if (const auto number = parse_degrees(row.cells[column])) numbers.push_back(*number);
  }
  std::ranges::sort(numbers);
  return numbers;
}

/// Tries each header that holds the first of two names, with the second in its place. A name of one
/// letter must be a word of its own, or stand beside "coord".
std::optional<Axes> find_pair(const Table& table, const AxisNames& east_and_north) {
  std::vector<std::string> names;
  std::map<std::string, size_t> columns;
  for (const std::string& header : table.headers()) {
    std::string& name = names.emplace_back(" ");
    for (const std::string& word : words_of(header)) name += word + ' ';
    replace_all(name, "coord", " coord ");
    columns.emplace(name, names.size() - 1);
  }
  const auto fits = [&](size_t column) { return !numbers_in(table, column).empty(); };
  for (const auto& [east, north] : east_and_north) {
    for (size_t column = 0; column < names.size(); ++column) {
      const size_t at = names[column].rfind(north);
      if (at == std::string::npos) continue;
      const auto partner = columns.find(std::string(names[column]).replace(at, north.size(), east));
      if (partner != columns.end() && fits(column) && fits(partner->second))
        return Axes{partner->second, column};
    }
  }
  return std::nullopt;
}

/// The width of the middle half of some sorted numbers.
double middle_width(const std::vector<double>& numbers) {
  return numbers[numbers.size() * 3 / 4] - numbers[numbers.size() / 4];
}

/// The share of numbers that have more than so many decimals.
double share_finer_than(const std::vector<double>& numbers, int decimals) {
  constexpr double kNoise = 1e-6;
  const auto count = std::ranges::count_if(numbers, [&](double number) {
    return std::abs(std::remainder(number * std::pow(10, decimals), 1)) > kNoise;
  });
  return static_cast<double>(count) / static_cast<double>(numbers.size());
}

}  // namespace

std::optional<Axes> find_degree_columns(const Table& table) {
  return find_pair(table, {{"longitud", "latitud"},
                           {"long", "lat"},
                           {"lon", "lat"},
                           {"lng", "lat"},
                           {"längen", "breiten"},
                           {"laengen", "breiten"}});
}

std::optional<Axes> find_plane_columns(const Table& table) {
  return find_pair(table, {{" x ", " y "}, {"east", "north"}, {"rechtswert", "hochwert"}});
}

std::optional<size_t> find_position_column(const Table& table) {
  for (size_t column = 0; column < table.headers().size(); ++column) {
    const auto has_position = [&](const Row& row) {
      return row.cells[column].find('.') != std::string::npos &&
             parse_position(row.cells[column], false);
    };
    if (2 * std::ranges::count_if(table.rows(), has_position) > std::ssize(table.rows()))
      return column;
  }
  return std::nullopt;
}

Coordinates coordinates_in(const Table& table, Axes axes) {
  constexpr double kFarFromOrigin = 2;  // In widths of the middle half.
  constexpr double kLeastMetres = 10'000;
  constexpr double kWidestTown = 1;  // In degrees.
  const std::vector<double> east = numbers_in(table, axes.east);
  const std::vector<double> north = numbers_in(table, axes.north);
  if (east.empty() || north.empty()) return Coordinates::kPlain;
  const double x = std::abs(median_of(east));
  const double y = std::abs(median_of(north));
  const double width = std::max(middle_width(east), middle_width(north));
  if (std::hypot(x, y) <= kFarFromOrigin * width) return Coordinates::kPlain;
  if (std::max(x, y) >= kLeastMetres) return Coordinates::kMetres;
  // A floor plan has few decimals, and is more than a unit wide.
  const int decimals = width < kWidestTown ? 0 : 2;
  const bool fine = share_finer_than(east, decimals) + share_finer_than(north, decimals) >= 1;
  if (!fine || std::max(x, y) > 180 || std::min(x, y) > 90) return Coordinates::kPlain;
  return y <= 90 ? Coordinates::kDegrees : Coordinates::kSwappedDegrees;
}

double middle_of(const Table& table, size_t column) { return median_of(numbers_in(table, column)); }

}  // namespace rondo::service
