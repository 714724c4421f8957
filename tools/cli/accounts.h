#pragma once

#include <string>

#include "core/repair/fit.h"
#include "core/service/read/init.h"
#include "training/api/reports.h"

/// What `check`, `init` and `fit` found, for the terminal.
namespace rondo {

std::string check_text(const api::CheckResult& result);
std::string init_text(const service::InitResult& result);
std::string fit_text(const repair::FitResult& result);

}  // namespace rondo
