#include "core/parking/generate.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/io/options.h"
#include "core/parking/town.h"
#include "core/run/random.h"

namespace rondo::parking {
namespace {

struct Block {
  int from = 0, to = 0;
  bool against_the_flow = false;  ///< In a grid whose roads run one way and the other by turns.
  bool kept = true;
};

class Grid {
 public:
  explicit Grid(int junctions)
      : width_(static_cast<int>(std::ceil(std::sqrt(junctions)))), leaving_(junctions) {
    for (int from = 0; from < junctions; ++from) {
      if ((from + 1) % width_ != 0 && from + 1 < junctions)
        add_road(from, from + 1, from / width_ % 2 == 0);
      if (from + width_ < junctions) add_road(from, from + width_, from % width_ % 2 == 1);
    }
  }

  /// Closes streets that can be bypassed, until `wanted` are left or no more can be closed.
  void thin_out(int wanted, Random& random) {
    std::vector<Block*> order(blocks.size());
    std::ranges::transform(blocks, order.begin(), [](Block& block) { return &block; });
    random.shuffle(order);
    std::ranges::stable_partition(order,
                                  [](const Block* block) { return block->against_the_flow; });
    auto left = std::ssize(blocks);
    for (Block* block : order) {
      if (left == wanted) break;
      block->kept = false;
      block->kept = !leads(block->from, block->to);
      left -= block->kept ? 0 : 1;
    }
  }

  [[nodiscard]] const std::vector<int>& leaving(int junction) const { return leaving_[junction]; }
  [[nodiscard]] int blocks_between(int one, int other) const {
    return std::abs(one % width_ - other % width_) + std::abs(one / width_ - other / width_);
  }
  /// Numbered streets run east and west, and numbered avenues north and south.
  [[nodiscard]] std::string sign_of(const Block& block) const {
    const bool onward = block.to > block.from;
    if (block.from / width_ == block.to / width_)
      return fmt::format("name: Street {}, heading: {}", 1 + block.from / width_,
                         onward ? 90 : 270);
    return fmt::format("name: Avenue {}, heading: {}", 1 + block.from % width_, onward ? 0 : 180);
  }

  std::vector<Block> blocks;

 private:
  void add_road(int one, int other, bool flows_out) {
    for (const Block& block : {Block{one, other, !flows_out}, Block{other, one, flows_out}}) {
      leaving_[block.from].push_back(static_cast<int>(blocks.size()));
      blocks.push_back(block);
    }
  }

  [[nodiscard]] bool leads(int from, int to) const {
    constexpr size_t kLongestDetour = 400;
    std::set<int> seen{from};
    std::vector<int> queue{from};
    for (size_t next = 0; next < std::min(queue.size(), kLongestDetour) && !seen.contains(to);
         ++next) {
      for (const int block : leaving_[queue[next]]) {
        if (blocks[block].kept && seen.insert(blocks[block].to).second)
          queue.push_back(blocks[block].to);
      }
    }
    return seen.contains(to);
  }

  int width_;
  std::vector<std::vector<int>> leaving_;
};

}  // namespace

std::string town_config(int junctions, int streets, int spots, std::uint64_t seed) {
  expect_option_within("junctions", junctions, 2, kMostStreets / 4);
  expect_option_within("spots", spots, 1, kMostSpots);
  Random random(seed);
  Grid grid(junctions);
  grid.thin_out(streets, random);
  std::vector<int> kept;
  std::string yaml = "problem: parking\nstreets:\n";
  std::string turns = "turns:\n";
  for (int street = 0; street < std::ssize(grid.blocks); ++street) {
    const Block& block = grid.blocks[street];
    if (!block.kept) continue;
    kept.push_back(street);
    yaml += fmt::format("  - {{id: e{}, from: j{}, to: j{}, time: {}, {}}}\n", street, block.from,
                        block.to, 6 + random.below(15), grid.sign_of(block));
    for (const int next : grid.leaving(block.to)) {
      if (grid.blocks[next].kept && grid.blocks[next].to - block.to != block.to - block.from)
        turns += fmt::format("  - [e{}, e{}, 30]\n", street, next);
    }
  }
  expect_option_within<std::ptrdiff_t>("streets", streets,
                                       std::min(std::ssize(kept), std::ssize(grid.blocks)),
                                       std::ssize(grid.blocks));
  const int start = random.pick(kept);
  yaml += turns + fmt::format("start: e{}\nspots:\n", start);
  const int destination = random.below(junctions);
  for (int spot = 1; spot <= spots; ++spot) {
    const int street = random.pick(kept);
    constexpr int kWalkOfABlock = 15;
    yaml += fmt::format(
        "  - {{id: p{}, street: e{}, free: {}, free_for: 180, taken_for: 420, walk: {}}}\n", spot,
        street, random.chance(0.3),
        kWalkOfABlock * (1 + grid.blocks_between(grid.blocks[street].to, destination)));
  }
  return yaml;
}

}  // namespace rondo::parking
