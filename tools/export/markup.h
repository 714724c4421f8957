#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// The pieces that pages are made of. A parameter called `html` is markup; any other is text.
namespace rondo {

std::string html_text(std::string_view text);

/// One of a few colours that tell apart in print and to most eyes.
std::string_view colour(size_t number);

/// What one kind of page has besides the style and the script that all share.
struct PageAssets {
  std::string_view style, script;
};

/// A whole page that loads nothing.
std::string page(std::string_view title, std::string_view subtitle, std::string_view html,
                 const PageAssets& own = {});
std::string section(std::string_view heading, std::string_view html);
/// A section that stays closed until its heading is clicked.
std::string folded_section(std::string_view heading, std::string_view html);
/// A box that scrolls if its content is too high or too wide.
std::string scrolling(std::string_view html);
std::string side_by_side(const std::string& left_html, const std::string& right_html);

/// A row of large numbers, each with its caption.
std::string figures(const std::vector<std::pair<std::string, std::string>>& numbers);
std::string table_row(const std::vector<std::string>& cells, std::string_view kind = "",
                      std::string_view html = "");
std::string table(const std::vector<std::string>& headers, std::string_view html);
std::string legend(const std::vector<std::string>& names);

struct Curve {
  std::string name;
  std::vector<std::pair<double, double>> points;
};

/// Curves on shared axes, with a legend.
std::string chart(const std::vector<Curve>& curves, std::string_view across);

/// The best value over a run's seconds, under its bound. It is empty if there is too little to
/// draw.
std::string training_chart(const std::vector<std::pair<double, double>>& best_values,
                           std::optional<double> bound = {});

}  // namespace rondo
