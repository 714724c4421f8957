#pragma once

#include <string>
#include <vector>

#include "core/io/config/entries.h"
#include "core/repair/wear.h"

/// What every repair config says in the same way, whatever its objective.
namespace rondo::repair {

const EntryKind& asset_kind();

/// Reads the wear of an asset, or of anything else that has an asset's keys for it.
Wear read_wear(const Setting& asset);
/// Reads {weibull: ...} or {drops: ...}, which may also hold `other_keys`.
Wear read_wear_law(const Setting& wear, std::vector<std::string> other_keys = {});

/// The other columns of an asset's row, or the `notes` that a listed asset has in their place.
Notes read_notes(const Entry& asset);

/// The conditions in a question for `act`, in the order of `ids`. They are a list in that order, or
/// a map by id.
std::vector<Setting> conditions_in_order(const Setting& conditions,
                                         const std::vector<std::string>& ids);

}  // namespace rondo::repair
