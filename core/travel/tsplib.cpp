#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/io/errors.h"
#include "core/io/limits.h"
#include "core/io/text/encoding.h"
#include "core/io/text/text.h"
#include "core/run/cutoff.h"
#include "core/travel/travel_file.h"

namespace rondo {
namespace {

using Point = std::array<double, 3>;

constexpr std::string_view kBlanks = " \t\n";

double nearest(double value) { return std::floor(value + 0.5); }

/// GEO writes DDD.MM, whose degrees are cut toward zero.
double geo_degrees(double written) {
  return std::trunc(written) + 5 * (written - std::trunc(written)) / 3;
}

double geo_distance(const Point& a, const Point& b) {
  // The format fixes these two, and the published tours depend on them.
  constexpr double kRadian = 3.141592 / 180;
  constexpr double kRadius = 6378.388;
  const auto radians = [](double written) { return kRadian * geo_degrees(written); };
  const double along = std::cos(radians(a[1]) - radians(b[1]));
  const double apart = std::cos(radians(a[0]) - radians(b[0]));
  const double together = std::cos(radians(a[0]) + radians(b[0]));
  return std::floor(kRadius * std::acos(std::clamp(
                                  ((1 + along) * apart - (1 - along) * together) / 2, -1.0, 1.0)) +
                    1);
}

double distance(std::string_view type, const Point& a, const Point& b) {
  if (type == "geo") return geo_distance(a, b);
  const Point side{std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])};
  const double square = side[0] * side[0] + side[1] * side[1] + side[2] * side[2];
  if (type.starts_with("euc")) return nearest(std::sqrt(square));
  if (type.starts_with("man")) return nearest(side[0] + side[1] + side[2]);
  if (type.starts_with("max")) return nearest(std::ranges::max(side));
  return std::ceil(std::sqrt(type == "att" ? square / 10 : square));
}

class Tsplib {
 public:
  explicit Tsplib(const InputFile& file)
      : location_{.line = 1, .file = std::make_shared<std::string>(file.name)} {
    const std::string text = lower_case(decode_text(file));
    for (size_t at = 0; at < text.size() && !ended_; ++location_.line) {
      check_cutoff();
      const size_t end = std::min(text.find('\n', at), text.size());
      take_line(trim(std::string_view(text).substr(at, end - at)));
      at = end + 1;
    }
    location_.line = 0;
    keys_.file = location_.file;
    keys_.kind = Node::Kind::kMap;
  }

  [[nodiscard]] TravelFile travel() const {
    const Setting keys(keys_);
    const auto size = static_cast<size_t>(keys["dimension"].whole(1, kMostSites));
    const std::vector<std::string> types = {"explicit", "euc_2d", "euc_3d",  "man_2d", "man_3d",
                                            "max_2d",   "max_3d", "ceil_2d", "geo",    "att"};
    const std::string& type = types[keys["edge_weight_type"].choice(types)];
    TravelFile file{.match = TravelFile::Match::kByIdOrOrder};
    const bool listed = type == "explicit";
    const std::string section = listed && sections_.contains("display_data_section")
                                    ? "display_data_section"
                                    : "node_coord_section";
    std::vector<Point> points;
    if (!listed || sections_.contains(section)) {
      const bool solid = type.ends_with("3d") ||
                         (section == "node_coord_section" && keys["node_coord_type"].given() &&
                          keys["node_coord_type"].text() == "threed_coords");
      points = read_points(section, size, solid ? 3 : 2, type == "geo", file);
    }
    for (size_t node = file.sites.size(); node < size; ++node)
      file.add_site(location_, std::to_string(node + 1));
    file.matrix =
        listed ? read_weights(keys["edge_weight_format"], size) : std::vector<double>(size * size);
    for (size_t from = 0; from < size; ++from) {
      file.matrix[from * size + from] = TravelFile::kNoMove;
      for (size_t to = 0; to < from && !listed; ++to)
        file.matrix[from * size + to] = file.matrix[to * size + from] =
            distance(type, points[from], points[to]);
    }
    if (std::ranges::any_of(file.matrix, [](double time) {
          return time != TravelFile::kNoMove &&
                 (std::isnan(time) || time < 0 || time > kLongestDuration);
        }))
      fail(0, fmt::format("a weight is negative, or past {}", kLongestDuration));
    return file;
  }

 private:
  struct Section {
    int line = 0;
    std::vector<double> numbers;
  };

  [[noreturn]] void fail(int line, const std::string& message) const {
    throw InputError(Node{.line = line, .file = location_.file}.location() + ": " + message);
  }

  void take_line(std::string_view line) {
    if (!line.empty() && line.front() >= 'a' && line.front() <= 'z') {
      const std::string key(line.substr(0, line.find_first_of(": \t")));
      line = trim(line.substr(key.size()));
      if (line.starts_with(':')) line = trim(line.substr(1));
      ended_ = key == "eof";
      if (key == "edge_data_section")
        fail(location_.line, "lists of edges are not read; give the moves as travel.edges");
      open_ = key.ends_with("_section") ? &(sections_[key] = {location_.line}) : nullptr;
      if (key == "dimension" || key.starts_with("edge_weight_") || key == "node_coord_type")
        keys_.put({.kind = Node::Kind::kScalar,
                   .line = location_.line,
                   .file = location_.file,
                   .key = key,
                   .text = std::string(line)});
      if (open_ == nullptr) return;
    }
    while (!line.empty()) {
      const std::string_view word = line.substr(0, line.find_first_of(kBlanks));
      const std::optional<double> number = parse_number(word);
      if (!number || open_ == nullptr)
        fail(location_.line,
             fmt::format("\"{:.40}\" is neither a keyword nor a number in a section; remove it",
                         word));
      open_->numbers.push_back(*number);
      line = trim(line.substr(word.size()));
    }
  }

  [[nodiscard]] const Section& section(const std::string& name, size_t count) const {
    const auto found = sections_.find(name);
    if (found == sections_.end()) fail(0, fmt::format("this TSPLIB file has no {}; add it", name));
    if (found->second.numbers.size() != count) {
      fail(found->second.line,
           fmt::format(
               "this section has {} numbers, and its dimension and format need {}; check those",
               found->second.numbers.size(), count));
    }
    return found->second;
  }

  std::vector<Point> read_points(const std::string& name, size_t size, size_t axes, bool geo,
                                 TravelFile& file) const {
    const Section& nodes = section(name, size * (axes + 1));
    std::map<double, Point> by_number;
    for (auto node = nodes.numbers.begin(); node != nodes.numbers.end();
         node += static_cast<long>(axes + 1)) {
      if (*node != std::floor(*node) ||
          !by_number.emplace(*node, Point{node[1], node[2], axes == 3 ? node[3] : 0}).second)
        fail(nodes.line,
             fmt::format("node {} is repeated in this section, or is no whole number", *node));
    }
    std::vector<Point> points;
    for (const auto& [number, point] : by_number) {
      Node& site =
          file.add_site({.line = nodes.line, .file = location_.file}, fmt::format("{}", number));
      for (size_t axis = 0; axis < 2; ++axis) {
        site.put({.kind = Node::Kind::kScalar,
                  .line = nodes.line,
                  .file = location_.file,
                  .key = geo ? std::array{"lat", "lon"}[axis] : std::array{"x", "y"}[axis],
                  .text = fmt::format("{}", geo ? geo_degrees(point[axis]) : point[axis])});
      }
      points.push_back(point);
    }
    return points;
  }

  [[nodiscard]] std::vector<double> read_weights(const Setting& format, size_t size) const {
    const std::vector<std::string> formats = {"full_matrix",    "upper_row",      "lower_row",
                                              "upper_diag_row", "lower_diag_row", "upper_col",
                                              "lower_col",      "upper_diag_col", "lower_diag_col"};
    const std::string& layout = formats[format.choice(formats)];
    if (layout == "full_matrix") return section("edge_weight_section", size * size).numbers;
    // Listing one triangle by columns gives the same numbers as listing the other by rows.
    const bool upper = layout.starts_with("upper") == layout.ends_with("row");
    const size_t diagonal = layout.find("diag") != std::string::npos ? 1 : 0;
    auto weight =
        section("edge_weight_section", size * (size - 1) / 2 + diagonal * size).numbers.begin();
    std::vector<double> matrix(size * size);
    for (size_t from = 0; from < size; ++from) {
      for (size_t to = upper ? from + 1 - diagonal : 0; to < (upper ? size : from + diagonal); ++to)
        matrix[from * size + to] = matrix[to * size + from] = *weight++;
    }
    return matrix;
  }

  Node location_;
  Node keys_;
  std::map<std::string, Section> sections_;
  Section* open_ = nullptr;
  bool ended_ = false;
};

}  // namespace

TravelFile read_tsplib(const InputFile& file) { return Tsplib(file).travel(); }

}  // namespace rondo
