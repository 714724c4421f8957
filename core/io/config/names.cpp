#include "core/io/config/names.h"

namespace rondo {

std::string Names::loosely(const std::string& id) {
  if (!id.empty() && id.find_first_not_of("0123456789") == std::string::npos)
    return id.substr(std::min(id.find_first_not_of('0'), id.size() - 1));
  // The plain letter under each of U+00C0 to U+017F, where there is one.
  constexpr std::string_view kPlain =
      R"(AAAAAA?CEEEEIIII?NOOOOO??UUUUY??aaaaaa?ceeeeiiii?nooooo??uuuuy?y)"
      R"(AaAaAaCcCcCcCcDd??EeEeEeEeEeGgGgGgGgHh??IiIiIiIiI???JjKk?LlLlLl?)"
      R"(???NnNnNn???OoOoOo??RrRrRrSsSsSsSsTtTt??UuUuUuUuUuUuWwYyYZzZzZz?)";
  constexpr char kAccent = '\1';
  std::string loose;
  for (size_t at = 0; at < id.size(); ++at) {
    const bool two_bytes = (id[at] & 0xE0) == 0xC0 && at + 1 < id.size();
    const size_t code = two_bytes ? (id[at] & 0x1F) << 6 | (id[at + 1] & 0x3F) : 0;
    const bool composed = code >= 0xC0 && code < 0x180 && kPlain[code - 0xC0] != '?';
    if (composed) loose += kPlain[code - 0xC0];
    const bool accented = composed || (code >= 0x300 && code < 0x370);
    loose += accented ? kAccent : id[at];
    at += accented ? 1 : 0;
  }
  return loose;
}

}  // namespace rondo
