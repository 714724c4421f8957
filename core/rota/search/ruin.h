#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/rota/search/inserter.h"

namespace rondo::rota {

/// What one step of the search does.
enum class Move : std::uint8_t {
  /// Takes strings of visits out of the tours near some site, and inserts their sites again. It
  /// follows Christiaens and Vanden Berghe (2020), but chooses the days afresh too.
  kRuinAndRecreate,
  kDetour,     ///< See detour.h.
  kGroupMove,  ///< See group_move.h.
  kExchange,   ///< See exchange.h.
};

/// Makes the search's moves. Most are a ruin and recreate. The others do what no single site would
/// do for itself.
class Ruin {
 public:
  Ruin(WorkingRota& working, Inserter& inserter, Random& random)
      : working_(working),
        params_(working.data().params.ruin),
        inserter_(inserter),
        random_(random) {}

  /// Makes one move. The caller settles it, and then commits it or undoes it.
  void reshape();

 private:
  /// Which visits a ruin takes out.
  enum class Removal : std::uint8_t {
    kRoomForSeed,  ///< A short string goes from each day that the seed would like.
    kOneDay,       ///< Strings go from one of the seed's days.
    kManyDays,     ///< Strings go from any days.
  };

  struct Plan {
    Removal removal = Removal::kManyDays;
    bool same_days = false;    ///< Each site goes back on the days that it had, if they have room.
    bool whole_sites = false;  ///< A site that loses one visit loses them all.
  };

  /// A site that is to be inserted again.
  struct Loose {
    int site = 0;
    double rank = 0;  ///< The highest goes first.
    Days days;        ///< It had these days before the ruin.
  };

  [[nodiscard]] int pick_seed();
  [[nodiscard]] Move pick_move(int seed);
  [[nodiscard]] Plan pick_plan(int seed);
  [[nodiscard]] RecreateOrder pick_order();

  void ruin_and_recreate(int seed);
  void loosen(int site);
  void loosen_wanting_neighbours(int seed);
  void cut_string(int slot, int site, int longest);
  /// Cuts up to this many strings from the tours nearest to the seed. `day` is -1 for any day. With
  /// `for_seed`, it cuts only tours that may serve the seed.
  void cut_near(int seed, int day, int strings, int longest, bool for_seed);
  void cut_strings(int seed, const Plan& plan);
  void make_room_for(int seed);
  [[nodiscard]] double rank_of(int site, RecreateOrder order, int depot);
  void sort_loose(int seed, bool seed_first);
  [[nodiscard]] std::span<Loose> loose() { return std::span(loose_).first(loose_count_); }

  WorkingRota& working_;
  const RuinParams& params_;
  Inserter& inserter_;
  Random& random_;
  /// Only the first `loose_count_` are in use. The rest are kept, so that their memory is reused.
  std::vector<Loose> loose_;
  size_t loose_count_ = 0;
  std::vector<int> cut_slots_;
};

}  // namespace rondo::rota
