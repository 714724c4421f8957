#include "core/travel/road_table.h"

#include "core/io/errors.h"

namespace rondo {

RoadTable::RoadTable(const Checkpoint& arrays)
    : seconds(arrays.array<float>("table.seconds")),
      km(arrays.array<float>("table.km")),
      off_road_km(arrays.array<float>("table.off_road_km")) {}

void RoadTable::save(Checkpoint& arrays) const {
  arrays.put("table.seconds", seconds);
  arrays.put("table.km", km);
  arrays.put("table.off_road_km", off_road_km);
}

namespace roads_file {

constexpr int kFormat = 1;

InputFile pack(const std::string& stem, Checkpoint arrays) {
  arrays.put_number("roads.format", kFormat);
  return {stem + std::string(kEnding), arrays.serialise()};
}

Checkpoint unpack(const InputFile& file) {
  std::optional<Checkpoint> arrays = Checkpoint::parse(file.bytes, file.name);
  if (!arrays || !arrays->has("roads.format"))
    throw InputError(file.name + ": this file is damaged; restore it, or start a new run");
  expect_known_format(file.name, arrays->number<int>("roads.format"), kFormat);
  return *std::move(arrays);
}

}  // namespace roads_file
}  // namespace rondo
