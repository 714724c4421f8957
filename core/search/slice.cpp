#include "core/search/slice.h"

#include "core/run/parallel.h"

namespace rondo {

void Slice::run_side_by_side(std::int64_t count, double seconds, const Job& job) const {
  parallel_for(count, [&](std::int64_t index) {
    WorkBudget budget = WorkBudget::for_one_of(count, seconds, terms.by_clock);
    Random own = random.fork({annealer_number(index)});
    job(index, budget, own);
  });
}

}  // namespace rondo
