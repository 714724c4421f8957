#pragma once

namespace rondo {
class Backend;
}

// The module has Rondo's tensor code and no more. It finds the rest in the program that opens it,
// so the two share one clock, one stop request and one set of cutoffs.
extern "C" const rondo::Backend* rondo_open_torch();
