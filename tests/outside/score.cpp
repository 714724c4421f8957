// Fails unless a schedule comes within a tenth of the bound: score CONFIG SCHEDULE

#include <rondo/core.h>

#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 3) throw rondo::InputError("usage: score CONFIG SCHEDULE");
  const double value = rondo::score_schedule(argv[1], argv[2])["value"];
  const double bound = rondo::prove_bound(argv[1]);
  std::cout << value << " of at most " << bound << '\n';
  return value > 0.9 * bound ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
