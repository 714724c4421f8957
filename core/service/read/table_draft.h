#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/io/table/columns.h"

namespace rondo::service {

/// Spells text so that YAML reads it back as it is.
std::string yaml_text(const std::string& text);

/// A table of sites, with the keys beside its name that `init` has chosen so far.
class TableDraft {
 public:
  /// The file must outlive the draft. `sheet` may be empty.
  TableDraft(const InputFile& file, const std::string& sheet);

  [[nodiscard]] const Table& table() const { return keyed_.table; }
  [[nodiscard]] bool has(const std::string& key) const { return keyed_.columns.contains(key); }
  [[nodiscard]] size_t column(const std::string& key) const { return keyed_.columns.at(key); }
  [[nodiscard]] const std::string& header(const std::string& key) const {
    return table().headers()[column(key)];
  }
  /// Whether `columns` says something of this key.
  [[nodiscard]] bool names(const std::string& key) const { return columns_.contains(key); }
  [[nodiscard]] std::vector<size_t> unread() const;

  /// Each of these three reads the table anew, so the numbers of added columns may change. With no
  /// columns, the key is left unread.
  void name(const std::map<std::string, std::vector<size_t>>& columns_by_key);
  void set_unit(const std::string& key, const std::string& unit);
  /// `value` is YAML, and may end in a comment.
  void set(const std::string& key, const std::string& value);

  /// The keys as lines of YAML, indented to stand under `sites`.
  [[nodiscard]] std::string yaml() const;

 private:
  KeyedTable read();

  const InputFile& file_;
  std::map<std::string, std::string> keys_, columns_, units_;
  Node options_;
  KeyedTable keyed_;
};

}  // namespace rondo::service
