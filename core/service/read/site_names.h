#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "core/io/setting.h"
#include "core/io/text.h"
#include "core/service/problem.h"

namespace rondo {

/// Finds the site that a setting names.
class SiteNames {
 public:
  explicit SiteNames(const std::vector<Site>& sites) {
    for (const Site& site : sites) {
      numbers_.emplace(site.id, static_cast<int>(ids_.size()));
      ids_.push_back(site.id);
    }
  }

  int operator()(const Setting& name) const {
    const auto found = numbers_.find(name.text());
    if (found == numbers_.end()) name.reject("no site has this id; " + suggest(name.text(), ids_));
    return found->second;
  }

 private:
  std::vector<std::string> ids_;
  std::unordered_map<std::string, int> numbers_;
};

}  // namespace rondo
