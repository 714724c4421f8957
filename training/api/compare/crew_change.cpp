#include "training/api/compare/crew_change.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/io/json.h"
#include "core/io/text/text.h"
#include "core/rota/model/eligibility.h"

namespace rondo::api {
namespace {

/// A config reads every value from its text, so numbers can stay text here.
Json json_of(const Node& node) {
  if (node.kind == Node::Kind::kNull) return {};
  if (node.kind == Node::Kind::kScalar) return node.text;
  Json json = node.kind == Node::Kind::kList ? Json::array() : Json::object();
  for (const Node& child : node.children)
    (json.is_array() ? json[json.size()] : json[child.key]) = json_of(child);
  return json;
}

/// Crews as a config lists them, each with its name spelled out.
class CrewList {
 public:
  explicit CrewList(const Setting& crews) {
    if (crews.is_list()) {
      for (const Setting& crew : crews.items()) add(crew);
      return;
    }
    const int count = crews.count_or(1, 1, rota::kMostCrews);
    while (size() < count) add(Json::object(), std::to_string(size()));
  }

  [[nodiscard]] int size() const { return static_cast<int>(names_.size()); }
  [[nodiscard]] CrewChange change() const { return {json_line(crews_), names_}; }

  [[nodiscard]] int position_of(const Setting& name) const {
    return static_cast<int>(name.choice(names_));
  }

  void add(const Setting& crew) {
    const Setting name = crew.is_map() ? crew[crew["id"].given() ? "id" : "name"] : crew;
    add(crew.is_map() ? json_of(crew.node()) : Json::object(),
        name.given() ? name.text() : std::to_string(size()));
  }

  void add_copy(int position) {
    const auto numbered = [&](int number) {
      return fmt::format("{} ({})", names_[position], number);
    };
    int number = 2;
    while (std::ranges::count(names_, numbered(number)) > 0) ++number;
    add(crews_[position], numbered(number));
  }

  void remove(int position) {
    crews_.erase(position);
    names_.erase(names_.begin() + position);
  }

 private:
  void add(Json crew, std::string name) {
    crew.erase("id");
    crew["name"] = name;
    crews_.push_back(std::move(crew));
    names_.push_back(std::move(name));
  }

  Json crews_ = Json::array();
  std::vector<std::string> names_;
};

}  // namespace

std::optional<CrewChange> change_crews(const Setting& crews, const std::string& value) {
  const int sign = value.starts_with('+') ? 1 : (value.starts_with('-') ? -1 : 0);
  const std::string rest = value.substr(std::abs(sign));
  const std::optional<double> number = parse_number(rest);
  if (sign == 0 && !(number && crews.is_list())) return std::nullopt;

  Node node = parse_document({"override calendar.crews=" + value, rest});
  node.forget_lines();
  const Setting wish(node, number ? "the number" : "the crew");
  CrewList list(crews);
  if (number) {
    const auto given = static_cast<int>(wish.whole(sign == 0 ? 1 : 0, rota::kMostCrews));
    const int count = sign == 0 ? given : list.size() + sign * given;
    if (count < 1) node.fail(fmt::format("this leaves none of the config's {} crews", list.size()));
    if (!crews.is_list()) return CrewChange{std::to_string(count)};
    const int last = list.size() - 1;
    while (list.size() < count && last >= 0) list.add_copy(last);
    while (list.size() > count) list.remove(list.size() - 1);
  } else if (sign < 0) {
    list.remove(list.position_of(wish));
  } else if (wish.is_map()) {
    list.add(wish);
  } else {
    list.add_copy(list.position_of(wish));
  }
  return list.change();
}

}  // namespace rondo::api
