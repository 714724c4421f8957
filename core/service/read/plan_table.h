#pragma once

#include <vector>

#include "core/io/config/entries.h"
#include "core/io/config/names.h"
#include "core/service/model/problem.h"

namespace rondo::service {

/// Whether a schedule's file is a table, and not JSON or YAML.
bool looks_like_a_table(const InputFile& file);

/// The rows of a table of visits, as maps with a `site` and any of these other columns.
std::vector<Node> read_visit_rows(const InputFile& file, std::vector<ColumnKind> columns,
                                  const ServiceProblem& problem);

/// The cell that all rows have for this key, if any has one. Rows that differ are an error.
std::optional<Node> common_cell(const std::vector<Node>& rows, const std::string& key);

/// Takes off what an export has put around the text of a row's cells, to keep it text.
void unguard_cells(Node& row, const Names& sites);

}  // namespace rondo::service
