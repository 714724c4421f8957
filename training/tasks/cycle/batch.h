#pragma once

#include <ATen/core/Tensor.h>

#include <cstdint>
#include <vector>

#include "training/settings/service.h"

/// What the stages that train a batch of strategies have in common.
namespace rondo::service {

void expect_checkpoint_to_fit(bool fits);

/// The strategies of a batch from which cycles are taken after a step, in rising order. That is the
/// host's work, and for hundreds of strategies it would take longer than a GPU's step. So where a
/// search follows, only those with the best `values` give cycles before their last step.
std::vector<std::int64_t> strategies_to_sample(const std::vector<double>& values,
                                               const ServiceSettings& settings, bool last_step);

/// These rows of a batch, on its device and without a gradient.
at::Tensor rows_of(const at::Tensor& batch, const std::vector<std::int64_t>& rows);

}  // namespace rondo::service
