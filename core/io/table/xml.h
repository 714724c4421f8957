#pragma once

#include <pugixml.hpp>
#include <string_view>
#include <vector>

/// Finds XML elements without their namespace prefix, which each program chooses for itself.
namespace rondo::xml {

inline std::string_view local_name(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

inline pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return local_name(node.name()) == name; });
}

inline std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node node : parent) {
    if (local_name(node.name()) == name) found.push_back(node);
  }
  return found;
}

/// They come in the order of the document.
inline std::vector<pugi::xml_node> descendants(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  parent.find_node([&](pugi::xml_node node) {
    if (local_name(node.name()) == name) found.push_back(node);
    return false;
  });
  return found;
}

}  // namespace rondo::xml
