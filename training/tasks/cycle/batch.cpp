#include "training/tasks/cycle/batch.h"

#include <ATen/ATen.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "autograd_ops/chain.h"
#include "core/graph/counting.h"
#include "core/io/errors.h"

namespace rondo::service {

void expect_checkpoint_to_fit(bool fits) {
  if (fits) return;
  throw InputError(
      "the checkpoint does not fit the run's stored inputs; were they edited? Train afresh");
}

std::vector<std::int64_t> strategies_to_sample(const std::vector<double>& values,
                                               const ServiceSettings& settings, bool last_step) {
  constexpr size_t kMostSampled = 16;
  std::vector<std::int64_t> items = numbers_below<std::int64_t>(std::ssize(values));
  if (!settings.search.enabled || last_step || items.size() <= kMostSampled) return items;
  std::ranges::stable_sort(items, std::greater(), [&](std::int64_t item) {
    return std::isfinite(values[item]) ? values[item] : -std::numeric_limits<double>::infinity();
  });
  items.resize(kMostSampled);
  std::ranges::sort(items);
  return items;
}

at::Tensor rows_of(const at::Tensor& batch, const std::vector<std::int64_t>& rows) {
  if (std::ssize(rows) == batch.size(0)) return batch.detach();
  return batch.detach().index_select(0, ops::index_tensor(rows).to(batch.device()));
}

}  // namespace rondo::service
