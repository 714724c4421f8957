#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "core/io/json_map.h"

namespace rondo::api {

/// Gathers the errors or the warnings of the variants, so that each is told once.
class Remarks {
 public:
  void add(const std::string& variant, const std::string& remark) {
    auto found = std::ranges::find(remarks_, remark, &Named<Variants>::value_type::first);
    if (found == remarks_.end()) found = remarks_.insert(found, {remark, {}});
    found->second.insert(variant);
  }

  [[nodiscard]] bool empty() const { return remarks_.empty(); }
  [[nodiscard]] bool has(const std::string& remark) const {
    return find_named(remarks_, remark) != nullptr;
  }

  /// A remark names a variant, unless it holds for all of them or quotes the value at fault.
  [[nodiscard]] std::vector<std::string> lines(size_t all_variants) const {
    std::vector<std::string> lines;
    for (const auto& [remark, variants] : remarks_) {
      const size_t others = variants.size() - 1;
      lines.push_back(variants.size() == all_variants || remark.starts_with("override ")
                          ? remark
                          : fmt::format("with {}{}: {}", *variants.begin(),
                                        others > 0 ? fmt::format(" and {} more", others) : "",
                                        remark));
    }
    return lines;
  }

 private:
  using Variants = std::set<std::string>;

  Named<Variants> remarks_;
};

}  // namespace rondo::api
