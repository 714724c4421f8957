#pragma once

#include <vector>

#include "core/io/config/entries.h"
#include "core/service/model/problem.h"

namespace rondo::service {

/// The keys and columns that a site may have.
const EntryKind& site_kind();

/// The columns of a table that say where a site is.
std::vector<ColumnKind> position_columns();

double read_latitude(const Setting& lat);

/// All but the id and the notes. What is wrong goes to `faults`.
Site read_site(const Setting& keys, const Clock& clock, Faults& faults);

}  // namespace rondo::service
