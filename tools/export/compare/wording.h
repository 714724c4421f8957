#pragma once

#include <string>
#include <vector>

#include "training/api/compare/comparison.h"

/// What the terminal and the page both say of a comparison.
namespace rondo::comparing {

/// A figure that some variant has. All its numbers are written with the same decimals.
struct Column {
  api::Figure figure;
  std::string heading;
  bool is_headline = false;  ///< It gets a chart, and differences from the first variant.
  int decimals = 0;

  /// Each is empty where the figure is missing.
  [[nodiscard]] std::string number(std::optional<double> value) const;
  /// The least and the most over the seeds, if they differ.
  [[nodiscard]] std::string range(const api::Variant& variant) const;
  /// Such as "+120 (+3.1%)". Only plans that keep the rules have one.
  [[nodiscard]] std::string difference(const api::Variant& variant, const api::Variant& base) const;
};

std::vector<Column> columns_of(const api::Comparison& comparison);

/// Whether the figure is one of those that are for each week, where the comparison has any.
bool is_weekly(api::Figure figure);

/// What differences are taken from: the first variant whose plan keeps the rules, if there is one.
const api::Variant& baseline_of(const api::Comparison& comparison);

/// A few words on what a variant leaves undone. It is empty if there is nothing to say.
std::string status_of(const api::Variant& variant, int seeds);

/// Whether it has no plan, or one that does not serve every site.
bool falls_short(const api::Variant& variant);

/// The run that accounts for a variant's outcome. The variant must have one.
const api::VariantRun& worst_run(const api::Variant& variant);

/// The best variant, and those over which its lead is within noise.
std::vector<const api::Variant*> front_runners(const api::Comparison& comparison);

/// The answer, in a few sentences.
std::vector<std::string> verdict_on(const api::Comparison& comparison);

/// What a reader must know to judge the figures.
std::vector<std::string> notes_on(const api::Comparison& comparison);

}  // namespace rondo::comparing
