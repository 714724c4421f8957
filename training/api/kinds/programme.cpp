#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>

#include "core/io/text/words.h"
#include "core/programme/planning.h"
#include "core/programme/policies.h"
#include "core/programme/read_portfolio.h"
#include "training/api/kinds/kinds.h"
#include "training/api/stored_run.h"

namespace rondo::programme {
namespace {

class RepairProgramme : public Problem, public Solvable, public Acting, public Budgeted {
 public:
  explicit RepairProgramme(Config& config) : Problem(config.file().name) {
    Faults faults;
    faults.attempt([&] { portfolio_ = read_portfolio(config); });
    faults.attempt([&] { seed_ = LoopSettings::read(config.root()["training"], {}).seed; });
    faults.raise();
  }

  [[nodiscard]] std::vector<std::string> validate() const override {
    const std::vector<double>& budgets = portfolio_.budgets;
    const double most = portfolio_.carry_over ? std::accumulate(budgets.begin(), budgets.end(), 0.0)
                                              : std::ranges::max(budgets);
    std::vector<std::string> too_dear;
    for (const Asset& asset : portfolio_.assets) {
      if (asset.cost > most) too_dear.push_back(asset.id);
    }
    if (too_dear.empty()) return {};
    return {fmt::format("no step has the money to repair {}; the most that one can spend is {}",
                        some_names(too_dear), most)};
  }

  [[nodiscard]] api::ProblemSize size() const override {
    return {{"assets", portfolio_.size()}, {"horizon", portfolio_.horizon()}};
  }

  [[nodiscard]] bool stands_in_for_training() const override { return true; }

  [[nodiscard]] Solution solve(const Deadline& deadline, Progress& progress) const override {
    return {plan_programme(portfolio_, seed_, deadline, progress)};
  }

  [[nodiscard]] BudgetResult budget_for(double target, const Deadline& deadline,
                                        Progress& progress) const override {
    BudgetResult result;
    naming_errors([&] { result = find_budget(portfolio_, target, seed_, deadline, progress); });
    return result;
  }

  [[nodiscard]] Acting::Policy policy(RunFolder& run, Progress& /*progress*/) const override {
    const auto solved = solved_result_as<ProgrammeResult>(run);
    if (solved.money_prices.size() != portfolio_.budgets.size() ||
        solved.crew_prices.size() != portfolio_.budgets.size())
      refuse_damaged_result(run.path());
    const PolicyTerms terms{{solved.money_prices, solved.crew_prices}, solved.thrift};
    const auto relaxation = std::make_shared<Relaxation>(portfolio_);
    relaxation->solve(terms.prices);
    return [this, relaxation,
            decide = priced_policy(portfolio_, *relaxation, terms)](const Setting& line) {
      repair::RepairDecision decision;
      for (const int asset : decide(read_portfolio_state(line, portfolio_)))
        decision.repair.push_back(portfolio_.assets[asset].id);
      return to_json(decision);
    };
  }

 private:
  Portfolio portfolio_;
  std::uint64_t seed_ = 0;
};

}  // namespace

std::unique_ptr<Problem> read_problem(Config& config, const Purpose& /*purpose*/,
                                      Progress& /*progress*/) {
  return std::make_unique<RepairProgramme>(config);
}

}  // namespace rondo::programme
