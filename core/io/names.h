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
      ids_.push_back(thing.id);
    }
  }

  [[nodiscard]] bool knows(const std::string& id) const { return numbers_.contains(id); }

  int operator()(const Setting& name) const {
    const auto found = numbers_.find(name.text());
    if (found == numbers_.end())
      name.reject("no " + noun_ + " has this id; " + suggest(name.text(), ids_));
    return found->second;
  }

 private:
  std::string noun_;
  std::vector<std::string> ids_;
  std::unordered_map<std::string, int> numbers_;
};

}  // namespace rondo
