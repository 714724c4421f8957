#pragma once

#include "core/io/config/config.h"
#include "core/programme/portfolio.h"

namespace rondo::programme {

/// Reads a `repair` config with `objective: good_time`, but for its `training` section.
Portfolio read_portfolio(Config& config);

/// Reads one question for `act`: {step, budget, conditions}.
PortfolioState read_portfolio_state(const Setting& line, const Portfolio& portfolio);

}  // namespace rondo::programme
