#include "training/tasks/repair/curriculum.h"

#include <cmath>

namespace rondo::repair {
namespace {

constexpr int kPracticeTeams = 12;
constexpr int kExercises = 8;
/// A larger team would cost time and teach nothing that the fleet does not.
constexpr double kMostCrewsInTeam = 64;

}  // namespace

Curriculum::Curriculum(const Fleet& fleet, const Groups& groups, bool lending, RiskTuning tuning,
                       Random random) {
  observers_.emplace_back(fleet, groups, lending, tuning);
  Groups shuffled = groups;
  for (int number = 0; number < kPracticeTeams; ++number) {
    random.shuffle(shuffled);
    const double most = std::min<double>(fleet.crews, kMostCrewsInTeam);
    Fleet& team = teams_.emplace_back(Fleet{.horizon = fleet.horizon});
    team.crews = static_cast<int>(std::lround(std::pow(most, number / (kPracticeTeams - 1.0))));
    Groups its_groups(team.crews);
    for (int crew = 0; crew < team.crews; ++crew) {
      std::vector<int> members = shuffled[crew];
      random.shuffle(members);
      if (team.crews == 1) members.resize(members.size() - random.below(members.size() / 2 + 1));
      for (const int asset : members) {
        its_groups[crew].push_back(team.size());
        team.assets.push_back(fleet.assets[asset]);
      }
    }
    team.budget = fleet.budget * team.size() / fleet.size();
    observers_.emplace_back(team, its_groups, lending && number % 3 != 2, tuning);
  }
}

std::vector<Exercise> Curriculum::draw(Random& random) const {
  std::vector<Exercise> exercises;
  for (int number = 0; number < kExercises; ++number) {
    const bool whole = number < kExercises / 2;
    const GroupObserver& observer = observers_[whole ? 0 : 1 + random.below(kPracticeTeams)];
    const double spread = number < kExercises / 4 ? 0 : (whole ? 0.15 : 0.5);
    exercises.push_back(
        {&observer, random.around(observer.fleet().start().budget, std::exp(spread))});
  }
  return exercises;
}

}  // namespace rondo::repair
