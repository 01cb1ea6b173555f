#include "io/setting_values.h"

#include "base/quantity.h"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <fmt/format.h>

namespace heart_em {
namespace {

namespace fs = std::filesystem;

std::string lower_case(std::string text) {
  for (char &c : text)
    if (c >= 'A' && c <= 'Z')
      c += 'a' - 'A';
  return text;
}

std::optional<bool> flag_value(const std::string &text) {
  const std::string word = lower_case(text);
  if (word == "true" || word == "yes" || word == "on")
    return true;
  if (word == "false" || word == "no" || word == "off")
    return false;
  return std::nullopt;
}

std::string in_quotes(const std::string &text) {
  std::string result = "\"";
  for (const unsigned char c : text)
    if (c == '"' || c == '\\')
      result += {'\\', static_cast<char>(c)};
    else if (c < ' ' || c == 0x7f)
      result += fmt::format("\\x{:02x}", c);
    else
      result += static_cast<char>(c);
  return result + '"';
}

struct ValueReader {
  const Section::Entry &entry;
  const std::string &key;
  const fs::path &folder;

  Error expected(const std::string &what, const YamlNode &node) const {
    if (node.kind == YamlNode::empty)
      return setting_error(key, fmt::format("has no value; expected {}.", what));
    const std::string found = node.kind == YamlNode::list  ? fmt::format("a list of {}", node.children.size())
                              : node.kind == YamlNode::map ? "a section"
                                                           : in_quotes(node.value);
    return setting_error(key, fmt::format("is {}; expected {}.", found, what));
  }

  void read(double &value, const YamlNode &node) const {
    if (node.kind != YamlNode::text)
      throw expected(fmt::format("a number, as in {}", format_quantity(1, entry.unit)), node);
    try {
      value = parse_quantity(node.value, entry.unit);
    } catch (const Error &error) {
      throw setting_error(key, error.what());
    }
    if (!entry.range.takes_percent && node.value.find('%') != std::string::npos)
      throw expected("the value itself, not a share of its default", node);
    if (!entry.range.holds(value))
      throw setting_error(
          key, fmt::format("is {}; it must be {}.", node.value, range_text(entry.range, entry.unit)));
  }

  void read(int &value, const YamlNode &node) const {
    constexpr int largest = std::numeric_limits<int>::max();
    if (node.kind != YamlNode::text || node.value.find_first_of("0123456789") == std::string::npos)
      throw expected("a whole number", node);
    if (node.value.find(',') != std::string::npos)
      throw expected("one whole number, without a comma. A list is written [1, 2]", node);
    double number = 0;
    read(number, node);
    if (std::abs(number) > largest)
      throw expected(fmt::format("a whole number up to {}", largest), node);
    if (number != std::round(number))
      throw expected("a whole number", node);
    value = static_cast<int>(number);
  }

  void read(bool &value, const YamlNode &node) const {
    const auto flag = flag_value(node.value);
    if (!flag)
      throw expected("true or false", node);
    value = *flag;
  }

  void read(std::string &value, const YamlNode &node) const {
    if (!node.typed && (node.kind == YamlNode::list || node.kind == YamlNode::map))
      throw expected("a text. Put it in quotes", node);
    const bool is_null = node.kind == YamlNode::none && lower_case(node.value) != "none";
    value = is_null ? "" : node.typed.value_or(node.value);
    if (!is_utf8(value))
      throw setting_error(key, "has a character that is not UTF-8. Use a UTF-8 terminal.");
  }

  void read(fs::path &value, const YamlNode &node) const {
    std::string text;
    read(text, node);
    value = text.empty() || node.kind == YamlNode::none ? fs::path() : user_path(text, folder);
  }

  void read(Vec3 &value, const YamlNode &node) const {
    if (node.kind == YamlNode::map && !node.children.empty()) {
      for (const YamlNode &item : node.children) {
        if (item.name != "0" && item.name != "1" && item.name != "2")
          throw setting_error(key, fmt::format("has no item \"{}\"; its items are 0, 1 and 2.", item.name));
        read(value[item.name[0] - '0'], item);
      }
      return;
    }
    if (node.kind != YamlNode::list || node.children.size() != 3)
      throw expected(fmt::format("three numbers with decimal points, not commas, as in [{}, {}, {}]",
                                 format_quantity(0.5, entry.unit), format_quantity(2, entry.unit),
                                 format_quantity(3, entry.unit)),
                     node);
    for (int i = 0; i < 3; ++i)
      read(value[i], node.children[i]);
  }

  template <typename T>
  void read(std::optional<T> &value, const YamlNode &node) const {
    if (node.kind == YamlNode::none) {
      value.reset();
      return;
    }
    if (!value && node.kind == YamlNode::map)
      throw expected("the whole value", node);
    read(value ? *value : value.emplace(), node);
  }

  template <typename T>
  void read(std::vector<T> &values, const YamlNode &node) const {
    if (node.kind == YamlNode::empty)
      throw expected("a list, which may be []", node);
    if (node.kind != YamlNode::map)
      values.clear();
    if (node.kind == YamlNode::text)
      read(values.emplace_back(), node);
    for (const YamlNode &item : node.children) {
      const auto i = node.kind == YamlNode::map ? item_index(item.name, values.size(), key) : values.size();
      read(i < values.size() ? values[i] : values.emplace_back(), item);
    }
  }

  void read(const Section::Choice &choice, const YamlNode &node) const {
    if (node.value.empty())
      throw expected(fmt::format("one of {}", fmt::join(choice.names, ", ")), node);
    std::string word = node.value;
    for (const std::string_view micro : {"\u00b5", "\u03bc"})
      if (word.starts_with(micro))
        word.replace(0, micro.size(), "u");
    const auto found = std::ranges::find(choice.names, word);
    if (found == choice.names.end())
      throw setting_error(
          key, fmt::format("cannot be {}. {}", in_quotes(node.value), suggestion(word, choice.names)));
    choice.set(static_cast<int>(found - choice.names.begin()));
  }
};

struct ValueWriter {
  const std::string &unit;

  std::string text(double value) const { return format_quantity(value, unit); }
  std::string text(int value) const { return format_quantity(value, unit); }
  static std::string text(bool value) { return value ? "true" : "false"; }
  static std::string text(const std::string &value) { return in_quotes(value); }
  std::string text(const Vec3 &value) const { return text(std::vector{value[0], value[1], value[2]}); }

  static std::optional<std::string> text(const fs::path &value) {
    return value.empty() ? std::nullopt : std::optional(in_quotes(fs::absolute(value).string()));
  }

  template <typename T>
  std::optional<std::string> text(const std::optional<T> &value) const {
    return value ? std::optional(text(*value)) : std::nullopt;
  }

  template <typename T>
  std::string text(const std::vector<T> &values) const {
    std::string items;
    for (const T &value : values)
      items += (items.empty() ? "" : ", ") + text(value);
    return "[" + items + "]";
  }
};

} // namespace

void read_value(const Section::Entry &entry, const YamlNode &node, const std::string &key,
                const fs::path &folder) {
  const ValueReader reader{entry, key, folder};
  std::visit(
      [&]<typename T>(const T &target) {
        if constexpr (std::is_pointer_v<T>)
          reader.read(*target, node);
        else if constexpr (std::is_same_v<T, Section::Choice>)
          reader.read(target, node);
      },
      entry.target);
}

std::optional<std::string> value_text(const Section::Entry &entry) {
  return std::visit(
      [&]<typename T>(const T &target) -> std::optional<std::string> {
        if constexpr (std::is_pointer_v<T>)
          return ValueWriter{entry.unit}.text(*target);
        else if constexpr (std::is_same_v<T, Section::Choice>)
          return key_text(target.names.at(target.get()));
        else
          return std::nullopt;
      },
      entry.target);
}

std::optional<Section> contents(const Section::Entry &entry) {
  Section inner;
  if (const auto *group = std::get_if<Section::Group>(&entry.target); group && group->present())
    group->declare(inner);
  else if (const auto *list = std::get_if<Section::List>(&entry.target))
    for (std::size_t i = 0; i < list->size(); ++i)
      inner.add_group(
          std::to_string(i), [declare = list->declare, i](Section &item) { declare(i, item); },
          entry.description);
  else if (const auto *map = std::get_if<Section::Map>(&entry.target))
    for (const std::string &name : map->names())
      map->declare(name, inner);
  else
    return std::nullopt;
  return inner;
}

std::string range_text(const Range &range, const std::string &unit) {
  const std::string low = format_quantity(range.low, unit), high = format_quantity(range.high, unit);
  if (std::isinf(range.low))
    return std::isinf(range.high) ? "" : "at most " + high;
  if (std::isinf(range.high))
    return (range.excludes_low ? "above " : "at least ") + low;
  return range.excludes_low ? fmt::format("above {} and at most {}", low, high)
                            : fmt::format("from {} to {}", low, high);
}

std::string key_text(const std::string &key) {
  const std::string word = lower_case(key);
  const bool is_plain = !word.empty() && word[0] >= 'a' && word != "null" && !flag_value(word) &&
                        word.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") == std::string::npos;
  return is_plain ? key : in_quotes(key);
}

std::size_t item_index(const std::string &name, std::size_t size, const std::string &key) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), index);
  if (error != std::errc() || end != name.data() + name.size())
    throw setting_error(key, fmt::format("is a list, and \"{}\" is no index. Start each item with \"- \", or "
                                         "pick one by its index from 0, as in {}.0.",
                                         name, key));
  if (index > size)
    throw setting_error(key, fmt::format("has no item {}. It holds {}, counted from 0; index {} adds one.",
                                         index, size, size));
  return index;
}

fs::path user_path(const std::string &text, const fs::path &folder) {
  const char *home = std::getenv("HOME");
  const fs::path path = home && text.starts_with("~/") ? home / fs::path(text.substr(2)) : folder / text;
  // The last link stays: a reader looks at the ending of the name, and for files beside it.
  std::error_code error;
  const fs::path parent = fs::weakly_canonical(path.parent_path(), error);
  return error ? path : parent / path.filename();
}

} // namespace heart_em
