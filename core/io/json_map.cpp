#include "core/io/json_map.h"

#include <limits>
#include <nlohmann/json.hpp>

#include "core/io/time/dates.h"

namespace rondo {
namespace {

void expect_json(bool holds, std::string_view what) {
  if (!holds) throw JsonMismatch("expected " + std::string(what));
}

}  // namespace

bool JsonMap::has(std::string_view key) const { return source_->contains(std::string(key)); }

bool JsonMap::is_null() const { return source_->is_null(); }

JsonMap JsonMap::at(std::string_view key) const {
  if (!is_reading()) return writing((*target_)[std::string(key)]);
  expect_json(has(key), key);
  return reading(source_->at(std::string(key)));
}

JsonMap JsonMap::at(size_t index) const {
  if (!is_reading()) return writing((*target_)[index]);
  expect_json(source_->is_array() && index < source_->size(), "a longer list");
  return reading((*source_)[index]);
}

void JsonMap::scalar(bool& value) const {
  if (!is_reading()) *target_ = value;
  expect_json(source_->is_boolean(), "true or false");
  if (is_reading()) value = source_->get<bool>();
}

void JsonMap::scalar(std::int64_t& value) const {
  if (!is_reading()) *target_ = value;
  expect_json(source_->is_number_integer(), "a whole number");
  if (is_reading()) value = source_->get<std::int64_t>();
}

void JsonMap::scalar(double& value) const {
  if (!is_reading()) *target_ = value;
  expect_json(source_->is_number() || is_null(), "a number");
  if (is_reading())
    value = is_null() ? std::numeric_limits<double>::quiet_NaN() : source_->get<double>();
}

void JsonMap::scalar(std::string& value) const {
  if (!is_reading()) *target_ = value;
  expect_json(source_->is_string(), "text");
  if (is_reading()) value = source_->get<std::string>();
}

size_t JsonMap::array(size_t size) const {
  if (!is_reading()) *target_ = Json::array_t(size);
  expect_json(source_->is_array(), "a list");
  return source_->size();
}

std::vector<std::string> JsonMap::object() const {
  if (!is_reading()) *target_ = Json::object();
  expect_json(source_->is_object(), "an object");
  std::vector<std::string> keys;
  for (const auto& entry : source_->items()) keys.push_back(entry.key());
  return keys;
}

void map_json(JsonMap json, Date& date) {
  std::string text = iso_date(date);
  json.scalar(text);
  if (!json.is_reading()) return;
  const std::optional<Date> read = parse_date(text);
  if (!read) throw JsonMismatch("expected a date");
  date = *read;
}

}  // namespace rondo
