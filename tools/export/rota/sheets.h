#pragma once

#include <string>

#include "core/rota/result.h"
#include "tools/export/sheet.h"

/// A rota or a plan as tables. An empty `crew` stands for all of them.
namespace rondo::rota {

/// A row for each visit. `evaluate` and a later run's `from` read it back.
Sheet visit_sheet(const RotaResult& result, const std::string& crew);

/// A row for each change that a plan makes, to phone the customers from.
Sheet change_sheet(const RotaResult& result, const std::string& crew);

/// A sheet of visits for each crew, and then a plan's changes.
std::string rota_workbook(const RotaResult& result, const std::string& crew);

}  // namespace rondo::rota
