#pragma once

#include <vector>

#include "core/io/config/entries.h"
#include "core/service/model/problem.h"

namespace rondo::service {

/// The keys and columns that a site may have.
const EntryKind& site_kind();

/// Reads every key but the id and the notes. Errors go to `faults`.
Site read_site(const Setting& keys, const Clock& clock, Faults& faults);

}  // namespace rondo::service
