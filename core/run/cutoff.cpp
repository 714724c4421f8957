#include "core/run/cutoff.h"

#include <exception>
#include <utility>

namespace rondo {
namespace {

class Abandoned : public std::exception {};

thread_local const CutoffScope* innermost_scope = nullptr;

}  // namespace

const CutoffScope* CutoffScope::current() { return innermost_scope; }

CutoffScope::CutoffScope(const CutoffScope* outer, const Cutoff* cutoff)
    : outer_(outer), cutoff_(cutoff), replaced_(std::exchange(innermost_scope, this)) {}

CutoffScope::~CutoffScope() { innermost_scope = replaced_; }

bool CutoffScope::reached() const {
  return (cutoff_ != nullptr && cutoff_->reached()) || (outer_ != nullptr && outer_->reached());
}

bool cutoff_reached() { return innermost_scope != nullptr && innermost_scope->reached(); }

void check_cutoff() {
  if (cutoff_reached()) throw Abandoned();
}

bool finishes_before(const Cutoff& cutoff, const std::function<void()>& work) {
  try {
    const CutoffScope scope(CutoffScope::current(), &cutoff);
    work();
    return true;
  } catch (const Abandoned&) {
    check_cutoff();
    return false;
  }
}

}  // namespace rondo
