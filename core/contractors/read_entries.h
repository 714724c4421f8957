#pragma once

#include "core/contractors/network.h"
#include "core/contractors/read_lists.h"
#include "core/io/config/entries.h"

/// The keys of one road and of one activity, whether those stand in a list or in a table's row.
namespace rondo::contractors {

EntryKind road_kind();
EntryKind activity_kind();

void read_road(const Setting& keys, const ListReader& lists, Road& road);

/// `road` is null if it could not be read. Gains by level cannot be checked then, and are left out.
void read_activity(const Setting& keys, const Road* road, const ListReader& lists,
                   Activity& activity);

}  // namespace rondo::contractors
