#include <fmt/format.h>

#include "tools/export/markup.h"
#include "tools/export/patrol/drawing.h"
#include "tools/export/patrol/export.h"

namespace rondo::patrol {
namespace {

std::string patrol_headline(const PatrolResult& result) {
  std::vector<std::pair<std::string, std::string>> numbers;
  const auto add = [&](double value, const std::string& caption) {
    numbers.emplace_back(fmt::format("{:.4g}", value), caption);
  };
  add(result.value, fmt::format("of {:.6g} is protected", result.greatest_worth));
  if (result.bound) add(*result.bound, "bound: no strategy protects more");
  if (result.baselines) {
    add(result.baselines->fixed_round, "by the best fixed round found");
    add(result.baselines->random_walk, "by a random walk");
  }
  return figures(numbers);
}

std::string target_rows(const PatrolResult& result) {
  std::string rows;
  for (const TargetSummary& target : weakest_first(result)) {
    rows += table_row(
        {target.site, fmt::format("{:.6g}", target.worth),
         result.clock().format(target.attack_time), fmt::format("{:.4g}", target.protection()),
         fmt::format("{:.1f}%", 100 * target.caught)},
        target.site == result.weakest.target ? "late" : "",
        fmt::format("<td><div class='bar'><i style='width:{:.0f}%'></i></div></td>",
                    100 * target.caught));
  }
  return scrolling(table({"Target", "Worth", "Attack", "Protected", "Caught", ""}, rows));
}

std::string move_rows(const PatrolResult& result) {
  // A longer table would only slow the page. The JSON has every move.
  constexpr size_t kMostMoves = 2000;
  const auto& moves = result.strategy.moves;
  std::string rows;
  for (size_t at = 0; at < std::min(moves.size(), kMostMoves); ++at) {
    const service::StrategyTable::Move& move = moves[at];
    rows +=
        table_row({move.from, std::to_string(move.from_memory), move.to,
                   std::to_string(move.to_memory), fmt::format("{:.1f}%", 100 * move.probability)});
  }
  return scrolling(table({"From", "Memory", "To", "Memory", "Chance"}, rows)) +
         (moves.size() > kMostMoves
              ? fmt::format("<p>The JSON has {} more.</p>", moves.size() - kMostMoves)
              : "");
}

}  // namespace

std::string patrol_page(const PatrolResult& result, const api::RunDescription& about) {
  const WeakestPoint& weakest = result.weakest;
  const std::string attack =
      fmt::format("The best attack is on \"{}\", {}. It is caught {:.1f}% of the time.",
                  weakest.target, weakest_moment(weakest), 100 * weakest.caught);
  return page(
      about.name,
      fmt::format("A patrol of {} targets, with {} memory states at {} sites",
                  result.targets.size(), result.states(), result.memory.size()),
      patrol_headline(result) + "<p class='alert'>" + html_text(attack) + "</p>\n" +
          side_by_side(section("The strategy", strategy_drawing(result, about)),
                       section("Each target against the best attack on it", target_rows(result))) +
          side_by_side(section("Moves", move_rows(result)),
                       section("Training", training_chart(about.training_curve, result.bound))));
}

}  // namespace rondo::patrol
