#include "core/travel/server/http_client.h"

#include <curl/curl.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <thread>

#include "core/io/limits.h"
#include "core/run/cutoff.h"

namespace rondo {
namespace {

std::string part_of_url(CURLU* url, CURLUPart part) {
  char* text = nullptr;
  curl_url_get(url, part, &text, 0);
  const std::unique_ptr<char, decltype(&curl_free)> owner(text, curl_free);
  return text == nullptr ? "" : text;
}

size_t append_to_body(char* bytes, size_t /*one*/, size_t count, void* body) {
  auto& text = *static_cast<std::string*>(body);
  if (text.size() + count > kLargestFile) return 0;
  text.append(bytes, count);
  return count;
}

int stop_at_cutoff(void* /*data*/, curl_off_t /*to_get*/, curl_off_t /*got*/,
                   curl_off_t /*to_send*/, curl_off_t /*sent*/) {
  return cutoff_reached() ? 1 : 0;
}

void pause_for(double seconds) {
  using namespace std::chrono;
  const auto end = steady_clock::now() + duration<double>(seconds);
  while (steady_clock::now() < end) {
    check_cutoff();
    std::this_thread::sleep_for(10ms);
  }
}

/// Too many requests, a bad gateway, no service, and a gateway's timeout.
bool says_busy(long status) {
  return std::ranges::count(std::array{429, 502, 503, 504}, status) > 0;
}

bool was_dropped(CURLcode code) {
  return code == CURLE_GOT_NOTHING || code == CURLE_SEND_ERROR || code == CURLE_RECV_ERROR ||
         code == CURLE_PARTIAL_FILE;
}

}  // namespace

std::optional<Url> Url::parse(const std::string& text) {
  const std::unique_ptr<CURLU, decltype(&curl_url_cleanup)> parts(curl_url(), curl_url_cleanup);
  if (curl_url_set(parts.get(), CURLUPART_URL, text.c_str(), 0) != CURLUE_OK) return std::nullopt;
  const std::string scheme = part_of_url(parts.get(), CURLUPART_SCHEME);
  if (scheme != "http" && scheme != "https") return std::nullopt;
  const auto without = [&](std::initializer_list<CURLUPart> dropped) {
    for (const CURLUPart part : dropped) curl_url_set(parts.get(), part, nullptr, 0);
    const std::string rest = part_of_url(parts.get(), CURLUPART_URL);
    return rest.substr(0, rest.find_last_not_of('/') + 1);
  };
  Url url{.query = part_of_url(parts.get(), CURLUPART_QUERY)};
  url.base = without({CURLUPART_QUERY, CURLUPART_FRAGMENT});
  url.shown = without({CURLUPART_USER, CURLUPART_PASSWORD});
  return url;
}

HttpClient::HttpClient(HttpPatience patience)
    : patience_(patience), curl_(curl_easy_init(), curl_easy_cleanup) {
  CURL* curl = curl_.get();
  curl_easy_setopt(curl, CURLOPT_USERAGENT, "rondo");
  curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "");
  curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
  curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS,
                   static_cast<long>(std::ceil(1000 * patience.timeout_seconds)));
  curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, append_to_body);
  curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, stop_at_cutoff);
  curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
}

HttpClient::Response HttpClient::get(const std::string& url) {
  CURL* curl = curl_.get();
  curl_easy_setopt(curl, CURLOPT_URL, url.c_str());
  double pause = patience_.first_pause_seconds;
  for (int tries = 1;; ++tries, pause *= 2) {
    Response response;
    std::array<char, CURL_ERROR_SIZE> detail{};
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, &response.body);
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, detail.data());
    const CURLcode code = curl_easy_perform(curl);
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, nullptr);
    check_cutoff();
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &response.status);
    if (code == CURLE_OK && !says_busy(response.status)) return response;
    if (code == CURLE_OPERATION_TIMEDOUT)
      throw HttpFailure(fmt::format("no answer came within {:g} s", patience_.timeout_seconds));
    if (code != CURLE_OK && !was_dropped(code))
      throw HttpFailure(detail.front() != '\0' ? detail.data() : curl_easy_strerror(code));
    if (tries > patience_.retries) {
      throw HttpFailure(code == CURLE_OK
                            ? fmt::format("it was busy (HTTP {}) {} times", response.status, tries)
                            : fmt::format("it dropped the connection {} times", tries));
    }
    curl_off_t asked_for = 0;
    curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &asked_for);
    pause_for(std::max(pause, std::min(static_cast<double>(asked_for), patience_.timeout_seconds)));
  }
}

}  // namespace rondo
