#pragma once

#include <string>
#include <vector>

#include "core/io/table/columns.h"

/// The columns of a table that no key reads. `options` are the keys beside the file's name.
namespace rondo {

/// Leaves out those that are empty, and those that `notes` lists.
std::vector<size_t> unread_columns(const KeyedTable& keyed, const Setting& options);

/// Whether no column is read for this key, and `columns` does not say that none shall be.
bool lacks_column(const KeyedTable& keyed, const Setting& options, const std::string& key);

/// The kind that has this header, or one that is a slip of the keyboard away. It may be null.
const ColumnKind* kind_resembling(const std::string& header, const std::vector<ColumnKind>& kinds);

/// Words a warning that a column, or a pair, is not read although it looks like `what`. `remedy`
/// would make it count, and may be empty.
std::string unread_column_warning(const Table& table, const std::vector<size_t>& columns,
                                  const std::string& what, const std::string& remedy);

/// The remedy of naming these columns for a key.
std::string how_to_name(const Table& table, const std::vector<size_t>& columns,
                        const std::string& key);

/// Warns of each unread column whose header is that of a key, or nearly so.
std::vector<std::string> near_miss_warnings(const KeyedTable& keyed,
                                            const std::vector<ColumnKind>& kinds,
                                            const Setting& options);

}  // namespace rondo
