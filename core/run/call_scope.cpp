#include "core/run/call_scope.h"

#include <utility>

#include "core/run/stopping.h"

namespace rondo {
namespace {

thread_local const CallScope* current_call = nullptr;

}  // namespace

CallScope::Member::Member(const CallScope* call) : replaced_(std::exchange(current_call, call)) {}

CallScope::Member::~Member() { current_call = replaced_; }

CallScope::CallScope(const std::stop_token& stop, int threads)
    : threads_(threads),
      on_stop_(stop, [this] { stop_requested_at_ = Stopwatch::now(); }),
      member_(this) {}

const CallScope* CallScope::current() { return current_call; }

}  // namespace rondo
