#pragma once

#include "base/geometry.h"

#include <filesystem>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace heart_em {

/// The values that a number may take, in its declared unit.
struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool excludes_low = false;
  bool takes_percent = true; ///< Not if the number has a unit of its own that the file leaves out.

  bool holds(double x) const { return (excludes_low ? x > low : x >= low) && x <= high; }
};
constexpr Range any_value{};
constexpr Range non_negative{.low = 0};
constexpr Range positive{.low = 0, .excludes_low = true};

/// The declared settings of one section of a parameter file, bound to the members that hold them.
///
/// A struct of settings has a method `declare(Section &)`. A member's present value is its default, and the
/// member is held in its declared unit; the file may use any unit of the same dimension. Reading, writing
/// and documenting all walk these declarations.
class Section {
public:
  using Declare = std::function<void(Section &)>;

  /// One of a fixed list of words.
  struct Choice {
    std::vector<std::string> names;
    std::function<int()> get;
    std::function<void(int)> set;
  };
  /// A nested section. Declaring an optional one brings it into being.
  struct Group {
    std::function<bool()> present;
    Declare declare;
    std::function<void()> remove; ///< Empty unless the section is optional.
  };
  /// A sequence of sections.
  struct List {
    std::function<std::size_t()> size;
    std::function<void(std::size_t)> reset; ///< Replaces the items by this many default ones.
    std::function<void(std::size_t, Section &)> declare;
    std::function<void()> grow; ///< Appends a default item.
  };
  /// Entries under names that the user chooses. `declare` adds the one entry of that name, made if new.
  struct Map {
    std::function<std::vector<std::string>()> names;
    std::function<void(const std::string &, Section &)> declare;
    std::function<void(const std::string &)> remove;
  };

  using Target = std::variant<double *, std::optional<double> *, int *, std::optional<int> *, Vec3 *,
                              std::optional<Vec3> *, std::vector<int> *, bool *, std::string *,
                              std::vector<std::string> *, std::filesystem::path *, Choice, Group, List, Map>;

  struct Entry {
    std::string key;
    Target target;
    std::string unit; ///< Empty for a pure number.
    Range range;
    std::string description;
  };

  /// A number, a vector or a list of integers. Units are written like "Pa s/m" or "m^2/s".
  template <typename T>
  void add(std::string key, T &value, std::string unit, Range range, std::string description) {
    entries_.push_back({std::move(key), &value, std::move(unit), range, std::move(description)});
  }

  /// A flag, a text, a list of texts, or the path of an input, which must exist (empty when not given).
  template <typename T>
  void add(const std::string &key, T &value, const std::string &description) {
    append(key, &value, description);
  }

  /// An enumeration whose values are 0, 1, ... in the order of `names`.
  template <typename Enum>
  void add_choice(std::string key, Enum &value, std::vector<std::string> names, std::string description) {
    append(std::move(key),
           Choice{std::move(names), [&value] { return static_cast<int>(value); },
                  [&value](int i) { value = static_cast<Enum>(i); }},
           std::move(description));
  }

  void add_group(std::string key, Declare declare, std::string description) {
    append(std::move(key), Group{[] { return true; }, std::move(declare), {}}, std::move(description));
  }

  template <typename T>
  void add_section(const std::string &key, T &settings, const std::string &description) {
    add_group(
        key, [&settings](Section &inner) { settings.declare(inner); }, description);
  }

  template <typename T>
  void add_section(std::string key, std::optional<T> &settings, std::string description) {
    append(std::move(key),
           Group{[&settings] { return settings.has_value(); },
                 [&settings](Section &inner) { (settings ? *settings : settings.emplace()).declare(inner); },
                 [&settings] { settings.reset(); }},
           std::move(description));
  }

  /// One of several kinds of section that a variant can hold. Declaring it replaces any other.
  template <typename T, typename Variant>
  void add_alternative(std::string key, Variant &settings, std::string description) {
    const auto present = [&settings] { return std::holds_alternative<T>(settings); };
    const auto declare = [&settings, present](Section &inner) {
      (present() ? std::get<T>(settings) : settings.template emplace<T>()).declare(inner);
    };
    append(std::move(key), Group{present, declare, {}}, std::move(description));
  }

  template <typename T>
  void add_list(std::string key, std::vector<T> &items, std::string description) {
    append(std::move(key),
           List{[&items] { return items.size(); }, [&items](std::size_t n) { items.assign(n, T()); },
                [&items](std::size_t i, Section &inner) { items[i].declare(inner); },
                [&items] { items.emplace_back(); }},
           std::move(description));
  }

  /// Named sections, or named values with the given unit and range.
  template <typename T>
  void add_map(std::string key, std::map<std::string, T> &items, const std::string &description,
               const std::string &unit = {}, Range range = any_value) {
    const auto names = [&items] {
      std::vector<std::string> result;
      result.reserve(items.size());
      for (const auto &item : items)
        result.push_back(item.first);
      return result;
    };
    const auto declare = [&items, unit, range, description](const std::string &name, Section &inner) {
      if constexpr (requires(T item) { item.declare(inner); })
        inner.add_section(name, items[name], description);
      else
        inner.add(name, items[name], unit, range, description);
    };
    append(std::move(key), Map{names, declare, [&items](const std::string &name) { items.erase(name); }},
           description);
  }

  /// A rule between settings, run once the whole input is read. It throws a `setting_error` whose key is
  /// relative to this section.
  void add_check(std::function<void()> check) { checks_.push_back(std::move(check)); }

  const std::vector<Entry> &entries() const { return entries_; }
  const std::vector<std::function<void()>> &checks() const { return checks_; }

private:
  void append(std::string key, Target target, std::string description) {
    entries_.push_back({std::move(key), std::move(target), {}, any_value, std::move(description)});
  }

  std::vector<Entry> entries_;
  std::vector<std::function<void()>> checks_;
};

/// The declarations of a struct of settings, which must outlive them.
template <typename Settings>
Section declarations(Settings &settings) {
  Section section;
  settings.declare(section);
  return section;
}

} // namespace heart_em
