#include "core/service/cycle/search/replanner.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace rondo::service {
namespace {

constexpr double kNoOption = std::numeric_limits<double>::infinity();

}  // namespace

void Replanner::note(int site) {
  if (std::ranges::find(ruined_, site, &Ruined::site) == ruined_.end())
    ruined_.push_back({site, schedule_.visits_of(site).size()});
}

void Replanner::take_out(int visit) {
  note(schedule_[visit].site);
  schedule_.remove(visit);
}

void Replanner::ruin_whole_sites(int centre) {
  const std::vector<int>& near = data_.neighbourhoods[centre];
  const int others = std::min(random_.below(params_.most_sites), static_cast<int>(near.size()));
  for (int rank = -1; rank < others; ++rank) {
    const int site = rank < 0 ? centre : near[rank];
    note(site);
    const std::vector<int>& visits = schedule_.visits_of(site);
    while (!visits.empty() && schedule_.size() > 1) take_out(visits.back());
  }
}

void Replanner::ruin_strings(int centre) {
  const std::vector<int>& near = data_.neighbourhoods[centre];
  const bool one_pass = random_.chance(params_.one_pass_chance);
  Time moment = -1;
  const auto apart = [&](int visit) {
    const Time ahead = schedule_.between(moment, schedule_[visit].time);
    return std::min(ahead, schedule_.period() - ahead);
  };
  int left = std::min(1 + random_.below(params_.most_visits), schedule_.size() - 1);
  for (int rank = -1; rank < std::ssize(near) && left > 0; ++rank) {
    const int site = rank < 0 ? centre : near[rank];
    const std::vector<int>& visits = schedule_.visits_of(site);
    if (visits.empty()) {
      note(site);
      --left;
      continue;
    }
    int visit =
        one_pass && moment >= 0 ? std::ranges::min(visits, {}, apart) : random_.pick(visits);
    moment = schedule_[visit].time;
    const int length = std::min(left, 1 + random_.below(params_.longest_string));
    for (int back = random_.below(length); back > 0; --back) visit = schedule_[visit].previous;
    for (int taken = 0; taken < length; ++taken, visit = schedule_[visit].next) take_out(visit);
    left -= length;
  }
}

void Replanner::find_options(int site, double discount) {
  anchors_.clear();
  size_t most_visits = 1;
  for (const int other : data_.neighbourhoods[site]) {
    const size_t visits = schedule_.visits_of(other).size();
    if (visits == 0) continue;
    most_visits = std::max(most_visits, visits);
    anchors_.push_back(other);
    if (std::ssize(anchors_) == params_.anchors) break;
  }
  const size_t parts = std::min<size_t>(params_.most_parts, params_.parts_per_visit * most_visits);
  const double parts_per_time =
      static_cast<double>(parts) / static_cast<double>(schedule_.period());
  options_.assign(parts, {.cost = kNoOption});
  const Site& own = data_.problem.sites[site];
  const auto offer = [&](int visit) {
    const LinkedSchedule::Visit& from = schedule_[visit];
    const int to = schedule_[from.next].site;
    if (from.site == site || to == site) return;
    const auto detour = static_cast<double>(data_.paths.detour(from.site, site, to) - from.travel);
    const double cost = (1 - discount) * (from.price + data_.problem.cost_per_time) * detour +
                        from.price * static_cast<double>(own.service) + own.visit_cost;
    const auto part = static_cast<size_t>(static_cast<double>(from.time) * parts_per_time);
    Option& option = options_[std::min(part, parts - 1)];
    if (cost < option.cost) option = {.after = visit, .cost = cost};
  };
  for (const int anchor : anchors_) {
    const std::vector<int>& visits = schedule_.visits_of(anchor);
    budget_.spend(2 * params_.cost_of_place * static_cast<double>(visits.size()));
    for (const int visit : visits) {
      offer(schedule_[visit].previous);
      offer(visit);
    }
  }
  std::erase_if(options_, [](const Option& option) { return option.after < 0; });
  for (Option& option : options_) option.time = schedule_.arrival(option.after, site);
  for (const int visit : schedule_.visits_of(site))
    options_.push_back({.time = schedule_[visit].time});
  std::ranges::sort(options_, {},
                    [](const Option& each) { return std::pair(each.time, each.after); });
}

// Returns the most that the site can earn with the option `first` and all the visits that it has.
// This is a longest path, once round the period, that may skip new visits alone.
double Replanner::choose_options(const Payoff& payoff, size_t first, std::vector<size_t>& chosen) {
  const size_t count = options_.size();
  const auto index = [&](size_t step) { return first + step - (first + step < count ? 0 : count); };
  const auto time = [&](size_t step) {
    return options_[index(step)].time + (first + step < count ? 0 : schedule_.period());
  };
  best_up_to_.assign(count + 1, 0);
  came_from_.resize(count + 1);
  size_t last_certain = 0;
  for (size_t step = 1; step <= count; ++step) {
    double best = -kNoOption;
    for (size_t before = last_certain; before < step; ++before) {
      const double earned = best_up_to_[before] + payoff.levelled(time(step) - time(before));
      if (earned <= best) continue;
      best = earned;
      came_from_[step] = before;
    }
    budget_.spend(params_.cost_of_gap * static_cast<double>(step - last_certain));
    best_up_to_[step] = best - options_[index(step)].cost;
    if (options_[index(step)].after < 0) last_certain = step;
  }
  chosen.clear();
  for (size_t step = count; step > 0; step = came_from_[step]) chosen.push_back(index(step));
  return best_up_to_[count];
}

void Replanner::recreate(int site, double discount) {
  find_options(site, discount);
  const Site& own = data_.problem.sites[site];
  const bool visited = !schedule_.visits_of(site).empty();
  if (visited) {
    firsts_.assign(1, std::ranges::find(options_, -1, &Option::after) - options_.begin());
  } else {
    firsts_.resize(options_.size());
    std::iota(firsts_.begin(), firsts_.end(), 0);
    std::ranges::sort(firsts_, {}, [&](size_t at) { return std::pair(options_[at].cost, at); });
    firsts_.resize(std::min<size_t>(firsts_.size(), params_.certain_places));
  }
  best_chosen_.clear();
  double best = visited || own.required ? -kNoOption : 0;
  for (const size_t first : firsts_) {
    const double earned = choose_options(own.payoff, first, chosen_);
    if (earned <= best) continue;
    best = earned;
    best_chosen_.swap(chosen_);
  }
  for (const size_t at : best_chosen_) {
    if (options_[at].after >= 0)
      schedule_.insert_after(options_[at].after, site, options_[at].time);
  }
}

bool Replanner::step(double least_gain) {
  budget_.spend(params_.cost_of_move);
  ruined_.clear();
  const int centre = random_.below(data_.problem.size());
  random_.chance(params_.whole_sites_chance) ? ruin_whole_sites(centre) : ruin_strings(centre);
  random_.shuffle(ruined_);
  if (random_.chance(params_.frequent_first_chance))
    std::ranges::stable_sort(ruined_, std::greater(), &Ruined::visits);
  double discount = random_.chance(params_.discount_chance) ? random_.uniform() : 0;
  bool complete = true;
  for (const auto [site, visits] : ruined_) {
    recreate(site, discount);
    discount /= 2;
    if (data_.problem.sites[site].required && schedule_.visits_of(site).empty()) complete = false;
  }
  const bool kept = complete && schedule_.differs() && schedule_.gain() >= least_gain;
  kept ? schedule_.keep() : schedule_.undo();
  return kept;
}

}  // namespace rondo::service
