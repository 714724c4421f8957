#include "tools/export/contractors/wording.h"

#include <fmt/format.h>

#include <cmath>

namespace rondo::contractors {

std::string amount(double number) {
  // Sums of money are hard to read with an exponent.
  constexpr double kLeastWithoutDecimals = 1e5;
  return std::abs(number) < kLeastWithoutDecimals ? fmt::format("{:.6g}", number)
                                                  : fmt::format("{:.0f}", number);
}

std::string chance_text(double chance) { return fmt::format("{:.0f}%", 100 * chance); }

std::string loss_text(const Comparison& comparison) {
  const std::string most = amount(comparison.loss);
  const double least = comparison.least_loss.value_or(comparison.loss);
  if (amount(least) == most) return amount(least);
  return least == 0 ? "at most " + most : fmt::format("from {} to {}", amount(least), most);
}

std::string payments_heading(const ContractorsResult& result) {
  return result.guaranteed ? "Payments, under which the truth pays best"
                           : "Payments, with no guarantee that the truth pays best";
}

}  // namespace rondo::contractors
