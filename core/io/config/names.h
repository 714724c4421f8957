#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "core/io/config/setting.h"
#include "core/io/text/text.h"

namespace rondo {

/// Finds the site, asset or other thing with an `id` that a setting names.
class Names {
 public:
  template <typename Thing>
  Names(const std::vector<Thing>& things, std::string noun) : noun_(std::move(noun)) {
    for (const Thing& thing : things) {
      numbers_.emplace(thing.id, static_cast<int>(ids_.size()));
      // If two ids have the same loose form, each must be written exactly.
      const auto [entry, is_new] =
          loose_numbers_.emplace(loosely(thing.id), static_cast<int>(ids_.size()));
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

  /// Returns -1 for an unknown id. A spreadsheet turns 007 into 7, so 7 finds 007.
  [[nodiscard]] int find(const std::string& id) const {
    if (const auto found = numbers_.find(id); found != numbers_.end()) return found->second;
    const auto found = loose_numbers_.find(loosely(id));
    return found == loose_numbers_.end() ? -1 : found->second;
  }

 private:
  /// Drops a number's leading zeros, and normalises the accents of any other id.
  static std::string loosely(const std::string& id);

  std::string noun_;
  std::vector<std::string> ids_;
  std::unordered_map<std::string, int> numbers_, loose_numbers_;
};

}  // namespace rondo
