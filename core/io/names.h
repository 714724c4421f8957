#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "core/io/setting.h"
#include "core/io/text.h"

namespace rondo {

/// Finds the site, asset or other thing with an `id` that a setting names.
class Names {
 public:
  template <typename Thing>
  Names(const std::vector<Thing>& things, std::string noun) : noun_(std::move(noun)) {
    for (const Thing& thing : things) {
      numbers_.emplace(thing.id, static_cast<int>(ids_.size()));
      // Two ids that differ only in their zeros must be written in full.
      const auto [entry, is_new] =
          bare_numbers_.emplace(without_zeros(thing.id), static_cast<int>(ids_.size()));
      if (!is_new) entry->second = -1;
      ids_.push_back(thing.id);
    }
  }

  [[nodiscard]] bool knows(const std::string& id) const { return find(id) >= 0; }

  int operator()(const Setting& name) const {
    const int number = find(name.text());
    if (number < 0) name.reject("no " + noun_ + " has this id; " + suggest(name.text(), ids_));
    return number;
  }

  /// -1 for an unknown id. A spreadsheet turns 007 into 7, so that is taken for it.
  [[nodiscard]] int find(const std::string& id) const {
    if (const auto found = numbers_.find(id); found != numbers_.end()) return found->second;
    const auto found = bare_numbers_.find(without_zeros(id));
    return found == bare_numbers_.end() ? -1 : found->second;
  }

 private:
  static std::string without_zeros(const std::string& id) {
    if (id.empty() || id.find_first_not_of("0123456789") != std::string::npos) return id;
    return id.substr(std::min(id.find_first_not_of('0'), id.size() - 1));
  }

  std::string noun_;
  std::vector<std::string> ids_;
  std::unordered_map<std::string, int> numbers_, bare_numbers_;
};

}  // namespace rondo
