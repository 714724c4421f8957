#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

namespace rondo {

/// An http or https address, in the parts that requests are put together from.
struct Url {
  std::string base;   ///< It has no query, and no slash at its end.
  std::string query;  ///< Such as a key that a gateway asks for. It is added to every request.
  std::string shown;  ///< This is for messages, and holds no password or key.

  static std::optional<Url> parse(const std::string& text);
};

/// How long to wait for a server.
struct HttpPatience {
  double timeout_seconds = 30;  ///< For each request.
  int retries = 4;
  /// The pause before a retry doubles each time, unless the server names one.
  double first_pause_seconds = 0.25;
};

/// No answer came, or only that the server is busy. The message is the cause.
class HttpFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Sends one request after another on one connection. It follows no redirection.
class HttpClient {
 public:
  struct Response {
    long status = 0;
    std::string body;
  };

  explicit HttpClient(HttpPatience patience);

  /// Asks again while the server is busy or drops the connection. The cutoff holds throughout.
  Response get(const std::string& url);

 private:
  HttpPatience patience_;
  std::shared_ptr<void> curl_;
};

}  // namespace rondo
