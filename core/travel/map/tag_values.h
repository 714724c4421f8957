#pragma once

#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "core/travel/map/extract.h"

/// How OpenStreetMap's tags are written, whoever travels.
namespace rondo {

using TagWords = std::initializer_list<std::string_view>;
/// Numbers, such as speeds, by the value of one tag.
using ByTagValue = std::map<std::string_view, double>;

constexpr double kKilometresInAMile = 1.609344;

/// A tag may hold several values, with semicolons between them.
bool is_any(std::string_view values, TagWords wanted);
/// Whether there is a value, and each is among these.
bool is_only(std::string_view values, TagWords wanted);

std::optional<double> number_for(const ByTagValue& numbers, std::string_view value);

/// The value of the first of these keys that is there.
std::string first_value(const Tags& tags, TagWords keys);
/// Likewise for one direction of a way, for which KEY:forward or KEY:backward goes before KEY.
std::string first_value(const Tags& way, TagWords keys, bool forward);

/// Whether a value of `oneway` allows this direction. Returns nothing if it does not say.
std::optional<bool> oneway_allows(std::string_view oneway, bool forward);
bool is_roundabout(const Tags& way);
/// Whether the way is one-way even if no tag says so.
bool implies_oneway(const Tags& way);
bool is_impassable(const Tags& way);
bool is_being_built(const Tags& way);
/// Whether a sign or a signal on this node concerns those who travel its way in this direction.
bool faces(const Tags& node, bool forward);
/// Such a fence is a sound that keeps cattle in, and stops nobody else.
bool is_virtual_fence(const Tags& node);

/// These read values such as "30 mph", "2.5", "6'6\"" and "1500 kg", and pass over those that have
/// no number.
std::optional<double> kilometres_an_hour_in(std::string_view value);
std::optional<double> metres_in(std::string_view value);
std::optional<double> tonnes_in(std::string_view value);
/// The time of a ferry's whole crossing, if the way states it.
std::optional<double> crossing_seconds(const Tags& way);

/// Returns a value such as "no_left_turn" or "only_straight_on". It is empty unless the relation
/// binds one of these modes of transport, of which the most specific comes first.
std::string restriction_for(const Tags& relation, TagWords modes);

}  // namespace rondo
