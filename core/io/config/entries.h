#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "core/io/config/config.h"
#include "core/io/errors.h"
#include "core/io/table/columns.h"

namespace rondo {

/// A table's other columns, as header and cell, for people to read.
using Notes = std::vector<std::pair<std::string, std::string>>;

/// What was written about one site or asset, in a list or in a table's row, with the defaults
/// filled in.
struct Entry {
  Node keys;
  std::string name;  ///< What messages call it.
  Notes notes;
  std::string id;

  [[nodiscard]] Setting setting() const { return Setting(keys, name); }
  /// Its keys without those that came from the defaults.
  [[nodiscard]] Node own_keys() const;
};

/// How the things in one list of a config are written.
struct EntryKind {
  std::string noun;     ///< This is a word such as "site". The list's key is its plural.
  std::string example;  ///< One entry, for messages.
  size_t most = 0;
  std::vector<ColumnKind> columns;
  /// The key whose value is a map, and the columns that stand for that map's keys.
  std::string nested_key;
  std::vector<std::string> flat_keys;
  /// Returns the keys of a default for `nested_key` that an entry inherits when it sets some of
  /// `flat_keys` itself.
  std::function<std::vector<Node>(const Setting& nested)> flatten;
  /// Throws if an entry could not be used.
  std::function<void(const Setting& entry)> try_out;
  /// A table may have no rows if it has a column for this key.
  std::string key_of_an_empty_table;
  /// Returns warnings about a table's columns, in the light of the whole config.
  std::function<std::vector<std::string>(const KeyedTable&, const EntryKind&, const Setting& root)>
      review;
  std::string irregular_plural;  ///< It is needed only where an "s" does not make the plural.

  [[nodiscard]] std::string plural() const {
    return irregular_plural.empty() ? noun + 's' : irregular_plural;
  }
  [[nodiscard]] std::vector<std::string> keys() const;
};

/// Reads a table's rows as maps, with a key for each of these columns that the table has.
std::vector<Entry> table_entries(const InputFile& file, const std::vector<ColumnKind>& columns,
                                 const std::string& key_of_an_empty_table = "");

/// Does the same for a table that a config names, which may have no rows. `options` are its `file`
/// and the keys that say how to read it.
std::vector<Entry> table_entries(Config& config, const Setting& options,
                                 const std::vector<ColumnKind>& columns);

/// Gives those keys, where a path alone may stand for them.
Node table_keys(const Setting& table);

/// Gathers a config's list, or its table with `defaults` and `add`, and gives each entry its id.
/// `named_elsewhere` stand in where there is neither a list nor a table. What is wrong with single
/// entries goes to `faults`.
std::vector<Entry> gather_entries(Config& config, const EntryKind& kind, Faults& faults,
                                  const std::vector<Node>& named_elsewhere = {});

}  // namespace rondo
