#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/rota/read/read_rota.h"

namespace rondo::rota {

/// A stop as a file lists it, and what the planner has done to its row since the export.
struct ListedStop {
  int site = 0;
  std::optional<Time> time;
  std::string source;
  double order = 0;
  std::optional<int> from_slot;  ///< A stop that was added comes from no slot.
  OrderEdit order_edit = OrderEdit::kNone;
  bool has_old_time = false;
};

using ListedTour = std::vector<ListedStop>;
/// It has a tour for each slot.
using ListedRota = std::vector<ListedTour>;

/// The slots that a stop has left or joined, or in which an order was changed.
std::set<int> edited_slots(const ListedRota& rota);

/// Whether a stop was given the order of its neighbour, and nothing else. As they are listed, the
/// two may still be in their old order, and at their old times.
bool has_order_of_a_neighbour(const ListedRota& rota);

/// Carries the edits out, and leaves all other shifts as they are. An edited shift loses the times
/// that were exported, and keeps those that were typed. A stop whose order was changed takes that
/// place. Any other newcomer takes the cheapest that keeps the rules, with a reload if it needs
/// one, or else the one that breaks the fewest. A reload that is no longer needed goes.
void apply_edits(const RotaProblem& problem, ListedRota& rota);

}  // namespace rondo::rota
