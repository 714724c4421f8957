#pragma once

#include <vector>

#include "core/parking/result.h"
#include "core/parking/simulator.h"

namespace rondo::parking {

/// Whether the town's streets have names or headings. If not, their ids say all there is to say.
bool has_signposts(const Town& town);

/// What to tell a driver at the end of one street, who is to drive the other.
Instruction instruction_to_drive(const Town& town, int from, int to);
Instruction instruction_to_park(const Town& town, int spot);

/// The route as a driver wants it: the start, each turn or change of name, and how it ends.
std::vector<Direction> directions_along(const Town& town, const LikelyRoute& route);

}  // namespace rondo::parking
