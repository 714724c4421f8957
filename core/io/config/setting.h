#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/config/document.h"

namespace rondo {

/// The one way to read a config: a view of a value that checks it as it is read. Every error
/// names the file, the line and the key. The tree must outlive the view.
class Setting {
 public:
  explicit Setting(const Node& root, std::string name = {});

  /// False for a key that is left out or null.
  [[nodiscard]] bool given() const { return node_ != nullptr && node_->kind != Node::Kind::kNull; }
  [[nodiscard]] bool is_list() const { return is(Node::Kind::kList); }
  [[nodiscard]] bool is_map() const { return is(Node::Kind::kMap); }
  [[nodiscard]] const Node& node() const { return node_ != nullptr ? *node_ : *parent_; }
  [[nodiscard]] const std::string& name() const { return name_; }

  Setting operator[](std::string_view key) const;
  [[nodiscard]] std::vector<Setting> items() const;
  /// The items of a list that must look like `shape`, such as "[from, to, time]".
  [[nodiscard]] std::vector<Setting> items(size_t count, std::string_view shape) const;
  /// A list as it is, or the list that a cell spells with any of `marks` between its items.
  [[nodiscard]] Node as_list(std::string_view marks = ",;| ") const;
  /// Refuses every key but these.
  void allow(const std::vector<std::string>& keys) const;

  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] double number(double least, double most) const;
  [[nodiscard]] double positive() const;
  [[nodiscard]] double not_negative() const;
  [[nodiscard]] std::int64_t whole(std::int64_t least, std::int64_t most) const;
  [[nodiscard]] bool flag() const;
  /// The position of the value among `words`.
  [[nodiscard]] size_t choice(const std::vector<std::string>& words) const;

  [[nodiscard]] double number_or(double usual) const { return given() ? number() : usual; }
  [[nodiscard]] bool flag_or(bool usual) const { return given() ? flag() : usual; }
  [[nodiscard]] int count_or(int usual, int least, int most) const {
    return given() ? static_cast<int>(whole(least, most)) : usual;
  }

  /// Throws "file:line: key <complaint>".
  [[noreturn]] void fail(std::string_view complaint) const;
  /// Throws "file:line: key is <value>; <advice>".
  [[noreturn]] void reject(std::string_view advice) const;

 private:
  Setting(const Node* node, const Node* parent, std::string name);
  [[nodiscard]] bool is(Node::Kind kind) const { return node_ != nullptr && node_->kind == kind; }

  const Node* node_;
  const Node* parent_;
  std::string name_;
};

}  // namespace rondo
