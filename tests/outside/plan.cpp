// Trains, resumes and writes the schedule: plan CONFIG RUN

#include <rondo/rondo.h>

#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 3) throw rondo::InputError("usage: plan CONFIG RUN");
  rondo::train(argv[1], {.out = argv[2], .time_limit = "1s"});
  const rondo::Json result = rondo::resume(argv[2], {.time_limit = "1s"});
  for (const rondo::Json& visit : result["schedule"]["visits"])
    std::cerr << visit["time"] << ' ' << visit["site"] << '\n';
  std::cout << rondo::export_run(argv[2], "csv");
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
