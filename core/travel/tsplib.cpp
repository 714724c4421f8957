#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/io/table/tsplib_text.h"
#include "core/travel/travel_file.h"

namespace rondo {
namespace {

using Point = std::array<double, 3>;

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
  explicit Tsplib(const InputFile& file) : text_(file) {}

  [[nodiscard]] TravelFile travel() const {
    const Setting keys = text_.keys();
    const size_t size = text_.dimension();
    const std::vector<std::string> types = {"explicit", "euc_2d", "euc_3d",  "man_2d", "man_3d",
                                            "max_2d",   "max_3d", "ceil_2d", "geo",    "att"};
    const std::string& type = types[keys["edge_weight_type"].choice(types)];
    TravelFile file{.unread = text_.rules_besides({}), .match = TravelFile::Match::kByIdOrOrder};
    const bool listed = type == "explicit";
    const std::string section = listed && text_.find("display_data_section") != nullptr
                                    ? "display_data_section"
                                    : "node_coord_section";
    std::vector<Point> points;
    if (!listed || text_.find(section) != nullptr) {
      const bool solid = type.ends_with("3d") ||
                         (section == "node_coord_section" && keys["node_coord_type"].given() &&
                          keys["node_coord_type"].text() == "threed_coords");
      points = read_points(section, size, solid ? 3 : 2, type == "geo", file);
    }
    for (size_t node = file.sites.size(); node < size; ++node)
      file.add_site(text_.place(0), std::to_string(node + 1));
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
      text_.place(0).fail(fmt::format("a weight is negative, or past {}", kLongestDuration));
    return file;
  }

 private:
  std::vector<Point> read_points(const std::string& name, size_t size, size_t axes, bool geo,
                                 TravelFile& file) const {
    const TsplibText::Section& nodes = text_.section(name, size * (axes + 1));
    const Node place = text_.place(nodes.line);
    std::map<double, Point> by_number;
    for (auto node = nodes.numbers.begin(); node != nodes.numbers.end();
         node += static_cast<long>(axes + 1)) {
      if (*node != std::floor(*node) ||
          !by_number.emplace(*node, Point{node[1], node[2], axes == 3 ? node[3] : 0}).second)
        place.fail(
            fmt::format("node {} is repeated in this section, or is no whole number", *node));
    }
    std::vector<Point> points;
    for (const auto& [number, point] : by_number) {
      Node& site = file.add_site(place, fmt::format("{}", number));
      for (size_t axis = 0; axis < 2; ++axis) {
        site.put({.kind = Node::Kind::kScalar,
                  .line = nodes.line,
                  .file = place.file,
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
    if (layout == "full_matrix") return text_.section("edge_weight_section", size * size).numbers;
    // Listing one triangle by columns gives the same numbers as listing the other by rows.
    const bool upper = layout.starts_with("upper") == layout.ends_with("row");
    const size_t diagonal = layout.find("diag") != std::string::npos ? 1 : 0;
    auto weight = text_.section("edge_weight_section", size * (size - 1) / 2 + diagonal * size)
                      .numbers.begin();
    std::vector<double> matrix(size * size);
    for (size_t from = 0; from < size; ++from) {
      for (size_t to = upper ? from + 1 - diagonal : 0; to < (upper ? size : from + diagonal); ++to)
        matrix[from * size + to] = matrix[to * size + from] = *weight++;
    }
    return matrix;
  }

  TsplibText text_;
};

}  // namespace

TravelFile read_tsplib(const InputFile& file) { return Tsplib(file).travel(); }

}  // namespace rondo
