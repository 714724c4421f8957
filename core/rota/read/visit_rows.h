#pragma once

#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// The rows of a table of visits, as maps. A workbook gives those of all its crews' sheets, and a
/// row without a crew takes that of its sheet.
std::vector<Node> rota_rows(const InputFile& file, const RotaProblem& problem);

}  // namespace rondo::rota
