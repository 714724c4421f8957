#include "training/tasks/repair/curriculum.h"

#include <cmath>

namespace rondo::repair {
namespace {

constexpr int kPracticeTeams = 12;
constexpr int kExercises = 8;
/// A larger team would cost time and teach nothing that the fleet does not.
constexpr double kMostCrewsInTeam = 64;
/// From a range, an update draws so many fleets, and an exam has so many.
constexpr int kDrawnFleets = 24;
constexpr int kExaminedFleets = 12;

}  // namespace

const Observer& Curriculum::Fleets::add(Fleet fleet, const Groups& groups,
                                        const ViewRecipe& recipe) {
  return *observers_.emplace_back(
      make_observer(fleets_.emplace_back(std::move(fleet)), groups, recipe));
}

Curriculum::Curriculum(const Fleet& fleet, const Groups& groups, const ViewRecipe& recipe,
                       std::optional<FleetRange> range, Random random)
    : recipe_(recipe), range_(range), horizon_(fleet.horizon) {
  if (!range) {
    examined_.add(fleet, groups, recipe);
    // A team would lose what ties the assets together.
    if (fleet.is_plain()) add_teams(fleet, groups, random);
  }
  for (int number = 0; range && number < kExaminedFleets; ++number) {
    const Fleet drawn = range->draw(horizon_, random.fork({number}));
    examined_.add(drawn, diverse_groups(drawn), recipe);
  }
}

void Curriculum::add_teams(const Fleet& fleet, Groups groups, Random random) {
  const double most = on_groups_alone() ? 1 : std::min<double>(fleet.crews, kMostCrewsInTeam);
  for (int number = 0; number < kPracticeTeams; ++number) {
    random.shuffle(groups);
    Groups its_groups(std::lround(std::pow(most, number / (kPracticeTeams - 1.0))));
    std::vector<int> assets;
    for (size_t crew = 0; crew < its_groups.size(); ++crew) {
      std::vector<int> members = groups[crew];
      random.shuffle(members);
      if (its_groups.size() == 1 && !on_groups_alone())
        members.resize(members.size() - random.below(members.size() / 2 + 1));
      for (const int asset : members) {
        its_groups[crew].push_back(static_cast<int>(assets.size()));
        assets.push_back(asset);
      }
    }
    // Every third team does not lend, so that the agent can do without.
    ViewRecipe recipe = recipe_;
    if (number % 3 == 2 || on_groups_alone()) recipe.sharing = Sharing::kBudget;
    practised_.add(part_of(fleet, assets, static_cast<int>(its_groups.size())), its_groups, recipe);
  }
}

std::vector<Exercise> Curriculum::draw(Random& random) {
  std::vector<Exercise> exercises;
  if (range_) {
    practised_ = {};
    ViewRecipe recipe = recipe_;
    if (on_groups_alone()) recipe.sharing = Sharing::kBudget;
    while (exercises.size() < kDrawnFleets) {
      const Random own(random.next());
      const Fleet fleet =
          on_groups_alone() ? range_->draw_group(horizon_, own) : range_->draw(horizon_, own);
      exercises.push_back(
          {&practised_.add(fleet, diverse_groups(fleet), recipe), fleet.start().budget});
    }
    return exercises;
  }
  for (int number = 0; number < kExercises; ++number) {
    const bool whole = practised_.size() == 0 || (number < kExercises / 2 && !on_groups_alone());
    const Observer& observer =
        whole ? examined_.at(0) : practised_.at(random.below(kPracticeTeams));
    const double spread = number < kExercises / 4 ? 0 : (number < kExercises / 2 ? 0.15 : 0.5);
    exercises.push_back(
        {&observer, random.around(observer.fleet().start().budget, std::exp(spread))});
  }
  return exercises;
}

std::vector<const Observer*> Curriculum::exam() const {
  std::vector<const Observer*> observers;
  while (observers.size() < examined_.size()) observers.push_back(&examined_.at(observers.size()));
  return observers;
}

}  // namespace rondo::repair
