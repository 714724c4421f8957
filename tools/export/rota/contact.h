#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/io/json_map.h"

namespace rondo::rota {

/// How to reach a site, as its own columns tell. All of it is the user's text, or empty.
struct Contact {
  std::string phone;    ///< It joins the cells of all phone columns, as they were written.
  std::string address;  ///< It joins the street, the postcode, the town and the country.
  Named<std::string> other_notes;  ///< These are the remaining cells that are not empty.
};

/// Finds the columns by their headers, in the larger European languages.
Contact contact_of(const Named<std::string>& notes);

struct PhoneNumber {
  std::string written;
  std::string dialled;  ///< It has only digits, after a plus sign if one was written.

  bool operator==(const PhoneNumber&) const = default;
};

/// The numbers in text such as "020 7946 0018 (desk) or +44 7700 900123".
std::vector<PhoneNumber> phone_numbers(std::string_view text);

}  // namespace rondo::rota
