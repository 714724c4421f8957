#include "tools/export/markup.h"

#include <fmt/format.h>
#include <page_assets.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace rondo {
namespace {

/// A range of numbers, laid along some pixels.
struct Axis {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void cover(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  [[nodiscard]] double span() const { return std::max(high - low, 1e-4 * std::abs(high) + 1e-12); }
  [[nodiscard]] double share(double value) const { return (value - low) / span(); }

  /// A few round numbers within it.
  [[nodiscard]] std::vector<double> ticks() const {
    double step = std::pow(10, std::floor(std::log10(span() / 2)));
    step *= span() / step > 12 ? 5 : (span() / step > 6 ? 2 : 1);
    std::vector<double> values;
    for (auto count = std::llround(std::ceil(low / step));
         share(static_cast<double>(count) * step) <= 1 + 1e-9; ++count)
      values.push_back(static_cast<double>(count) * step);
    return values;
  }
};

}  // namespace

std::string html_text(std::string_view text) {
  std::string safe;
  for (const char letter : text) {
    if (std::string_view("&<>\"'").find(letter) != std::string_view::npos) {
      safe += fmt::format("&#{};", static_cast<int>(letter));
    } else {
      safe += letter >= 0 && letter < ' ' ? ' ' : letter;
    }
  }
  return safe;
}

std::string_view colour(size_t number) {
  constexpr std::array<std::string_view, 8> kColours = {"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                                                        "#56b4e9", "#d55e00", "#7a6ac8", "#777777"};
  return kColours[number % kColours.size()];
}

std::string page(std::string_view title, std::string_view subtitle, std::string_view html,
                 const PageAssets& own) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}{5}</style>
</head>
<body>
<h1>{0}</h1>
<p>{2}</p>
{3}
<script>{4}{6}</script>
</body>
</html>
)",
                     html_text(title), kPageStyle, html_text(subtitle), html, kPageScript,
                     own.style, own.script);
}

std::string section(std::string_view heading, std::string_view html) {
  return html.empty()
             ? ""
             : fmt::format("<section><h2>{}</h2>\n{}</section>\n", html_text(heading), html);
}

std::string folded_section(std::string_view heading, std::string_view html) {
  return fmt::format("<details class='folded'><summary><h2>{}</h2></summary>\n{}</details>\n",
                     html_text(heading), html);
}

std::string scrolling(std::string_view html) {
  return fmt::format("<div class='scroll'>{}</div>", html);
}

std::string side_by_side(const std::string& left_html, const std::string& right_html) {
  return "<div class='pair'>" + left_html + right_html + "</div>\n";
}

std::string figures(const std::vector<std::pair<std::string, std::string>>& numbers) {
  std::string html = "<div class='figures'>";
  for (const auto& [number, caption] : numbers)
    html += fmt::format("<div><b>{}</b>{}</div>", html_text(number), html_text(caption));
  return html + "</div>\n";
}

std::string table_row(const std::vector<std::string>& cells, std::string_view kind,
                      std::string_view html) {
  std::string row = kind.empty() ? "<tr>" : fmt::format("<tr class='{}'>", html_text(kind));
  for (const std::string& cell : cells) row += "<td>" + html_text(cell) + "</td>";
  return row.append(html).append("</tr>\n");
}

std::string table(const std::vector<std::string>& headers, std::string_view html) {
  std::string head;
  for (const std::string& header : headers) head += "<th>" + html_text(header) + "</th>";
  return fmt::format("<table><thead><tr>{}</tr></thead><tbody>\n{}</tbody></table>\n", head, html);
}

std::string legend(const std::vector<std::string>& names) {
  std::string html = "<p>";
  for (size_t at = 0; at < names.size(); ++at)
    html += fmt::format("<span class='key'><i style='background:{}'></i>{}</span> ", colour(at),
                        html_text(names[at]));
  return html + "</p>\n";
}

std::string chart(const std::vector<Curve>& curves, std::string_view across) {
  constexpr size_t kMostPoints = 600;
  Axis horizontal;
  Axis vertical;
  std::vector<std::string> names;
  for (const Curve& curve : curves) {
    names.push_back(curve.name);
    for (const auto& [x, y] : curve.points) {
      horizontal.cover(x);
      vertical.cover(y);
    }
  }
  if (std::isinf(horizontal.low)) return "";
  const auto x_of = [&](double value) { return 70 + 470 * horizontal.share(value); };
  const auto y_of = [&](double value) { return 220 - 205 * vertical.share(value); };
  std::string svg = "<svg viewBox='0 0 560 260' role='img'>";
  for (const double tick : vertical.ticks()) {
    svg += fmt::format(
        "<line class='grid' x1='70' x2='540' y1='{0:.1f}' y2='{0:.1f}'/><text x='64' y='{1:.1f}' "
        "text-anchor='end'>{2:.6g}</text>",
        y_of(tick), y_of(tick) + 4, tick);
  }
  for (const double tick : horizontal.ticks())
    svg += fmt::format("<text x='{:.1f}' y='238' text-anchor='middle'>{:.6g}</text>", x_of(tick),
                       tick);
  svg += fmt::format("<text x='305' y='255' text-anchor='middle'>{}</text>", html_text(across));
  // The first curve is the one that matters, so it is drawn last.
  for (size_t number = curves.size(); number-- > 0;) {
    const auto& points = curves[number].points;
    svg += fmt::format("<polyline class='curve' stroke='{}' points='", colour(number));
    for (size_t at = 0; at < points.size(); ++at) {
      if (at % (points.size() / kMostPoints + 1) == 0 || at + 1 == points.size())
        svg += fmt::format("{:.1f},{:.1f} ", x_of(points[at].first), y_of(points[at].second));
    }
    svg += "'/>";
  }
  return svg + "</svg>\n" + legend(names);
}

std::string training_chart(const std::vector<std::pair<double, double>>& best_values,
                           std::optional<double> bound) {
  if (best_values.size() < 2) return "";
  std::vector<Curve> curves{{"the best so far", best_values}};
  if (bound) curves.push_back({"the bound", {{0, *bound}, {best_values.back().first, *bound}}});
  return chart(curves, "seconds");
}

}  // namespace rondo
