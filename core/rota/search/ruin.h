#pragma once

#include <vector>

#include "core/rota/search/inserter.h"

namespace rondo::rota {

/// One step of ruin and recreate: takes strings of visits out of the tours near some site, and
/// puts their sites back. After Christiaens and Vanden Berghe (2020), with the days free too.
/// Some steps try a detour or a group move, which no single site would make for itself.
class Ruin {
 public:
  Ruin(WorkingRota& working, Inserter& inserter, Random& random)
      : working_(working), inserter_(inserter), random_(random) {}

  void reshape();

 private:
  struct Loose {
    int site = 0;
    double rank = 0;
    Days days;  ///< Those it had.
  };

  void cut_and_rebuild(int seed);
  [[nodiscard]] int pick_seed();
  void loosen(int site);
  void cut_string(int slot, int site, int longest);
  /// `day` is -1 for any.
  void cut_near(int seed, int day, int strings, int longest);
  void make_room_for(int seed);
  void rank_loose(int seed, bool seed_first);

  WorkingRota& working_;
  Inserter& inserter_;
  Random& random_;
  std::vector<Loose> loose_;
  size_t loose_count_ = 0;
  std::vector<int> cut_slots_;
};

}  // namespace rondo::rota
