#include "io/settings_reference.h"

#include "base/quantity.h"
#include "io/origins.h"
#include "io/setting_values.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace heart_em {
namespace {

using Json = nlohmann::ordered_json;

template <typename... T>
bool holds(const Section::Entry &entry) {
  return (std::holds_alternative<T>(entry.target) || ...);
}

bool is_removable(const Section::Entry &entry) {
  const auto *group = std::get_if<Section::Group>(&entry.target);
  return (group && group->remove) ||
         holds<std::optional<double> *, std::optional<int> *, std::optional<Vec3> *, std::filesystem::path *,
               std::vector<int> *, std::vector<std::string> *, Section::List, Section::Map>(entry);
}

/// What a group holds, or the one pattern of the items of a list or a map. Nothing for a value.
std::optional<Section> pattern(const Section::Entry &entry) {
  Section inner;
  if (const auto *group = std::get_if<Section::Group>(&entry.target)) {
    group->declare(inner);
  } else if (const auto *list = std::get_if<Section::List>(&entry.target)) {
    list->reset(1);
    inner.add_group(
        "<index>", [declare = list->declare](Section &item) { declare(0, item); }, entry.description);
  } else if (const auto *map = std::get_if<Section::Map>(&entry.target)) {
    map->declare("<name>", inner);
  } else {
    return std::nullopt;
  }
  return inner;
}

std::string allowed_values(const Section::Entry &entry) {
  if (const auto *choice = std::get_if<Section::Choice>(&entry.target))
    return fmt::format("`{}`", fmt::join(choice->names, "`, `"));
  if (holds<bool *>(entry))
    return "`true`, `false`";
  if (holds<std::string *, std::vector<std::string> *>(entry))
    return holds<std::string *>(entry) ? "a text" : "a list of texts";
  if (holds<std::filesystem::path *>(entry))
    return "a path";
  std::string kind = entry.unit.empty() ? "a number" : dimension_name(entry.unit);
  if (kind.empty())
    kind = "a value";
  if (!entry.unit.empty())
    kind += fmt::format(" (`{}`)", entry.unit);
  if (holds<int *, std::optional<int> *>(entry))
    kind = "a whole number";
  if (holds<std::vector<int> *>(entry))
    kind = "a list of whole numbers";
  if (holds<Vec3 *, std::optional<Vec3> *>(entry))
    kind = "a vector, each item " + kind;
  const std::string range = range_text(entry.range, entry.unit);
  return range.empty() ? kind : kind + ", " + range;
}

/// Markdown that shows `text` as it is within a table. Code in backticks stays code.
std::string escaped(const std::string &text) {
  std::string result;
  bool in_code = false;
  for (const char c : text) {
    in_code ^= c == '`';
    if (c == '|' || (!in_code && (c == '<' || c == '*')))
      result += '\\';
    result += c == '\n' ? ' ' : c;
  }
  return result;
}

/// The values of a group, a list or a map, on one line.
std::string inline_text(const Section::Entry &entry) {
  const auto inner = contents(entry);
  if (!inner)
    return value_text(entry).value_or("none");
  std::vector<std::string> items;
  for (const Section::Entry &item : inner->entries())
    items.push_back((holds<Section::List>(entry) ? "" : key_text(item.key) + ": ") + inline_text(item));
  return fmt::format(fmt::runtime(holds<Section::List>(entry) ? "[{}]" : "{{{}}}"), fmt::join(items, ", "));
}

void describe(const Section &section, const std::string &key, std::string &page);

void describe_nested(const Section::Entry &entry, std::string key, std::string &page) {
  std::string note;
  if (holds<Section::Group>(entry) && is_removable(entry))
    note = contents(entry) ? " Optional; there by default." : " Optional; absent by default.";
  else if (const auto items = contents(entry);
           !holds<Section::Group>(entry) && items && !items->entries().empty())
    note = fmt::format(" Default: `{}`.", inline_text(entry));
  Section inner = pattern(entry).value_or(Section());
  if (!holds<Section::Group>(entry))
    if (auto item = pattern(inner.entries().front())) {
      key = child_key(key, inner.entries().front().key);
      inner = std::move(*item);
    }
  page += fmt::format("\n## `{}`\n\n{}{}\n", key, escaped(entry.description), note);
  describe(inner, key, page);
}

void describe(const Section &section, const std::string &key, std::string &page) {
  const auto is_nested = holds<Section::Group, Section::List, Section::Map>;
  std::string rows;
  for (const Section::Entry &entry : section.entries())
    if (!is_nested(entry))
      rows += fmt::format("| `{}` | {} | {} | {} |\n", entry.key,
                          entry.key == "<name>" ? "" : escaped("`" + inline_text(entry) + "`"),
                          escaped(allowed_values(entry)), escaped(entry.description));
  if (!rows.empty())
    page += "\n| Key | Default | Values | Meaning |\n|---|---|---|---|\n" + rows;
  for (const Section::Entry &entry : section.entries())
    if (is_nested(entry))
      describe_nested(entry, child_key(key, entry.key), page);
}

Json any_of(Json first, Json second) {
  return {{"anyOf", Json::array({std::move(first), std::move(second)})}};
}

Json or_none(Json schema) {
  return any_of(std::move(schema), {{"enum", {"none", "None", nullptr}}});
}

/// A schema cannot convert units, so it checks the range of bare numbers only.
Json number_schema(const Section::Entry &entry, const char *type) {
  const std::string number = R"(^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)";
  if (!entry.unit.empty())
    return {{"type", "string"}, {"pattern", number + R"(\s*[^\s0-9.,eE].*$|)" + number + R"(\s+1/.+$)"}};
  Json schema{{"type", {type, "string"}}, {"pattern", number + R"(\s*%?$)"}};
  if (std::isfinite(entry.range.low))
    schema[entry.range.excludes_low ? "exclusiveMinimum" : "minimum"] = entry.range.low;
  if (std::isfinite(entry.range.high))
    schema["maximum"] = entry.range.high;
  return schema;
}

Json value_schema(const Section::Entry &entry) {
  if (const auto *choice = std::get_if<Section::Choice>(&entry.target))
    return {{"enum", choice->names}};
  if (holds<bool *>(entry))
    return {{"type", "boolean"}};
  if (holds<Vec3 *, std::optional<Vec3> *>(entry))
    return {{"type", "array"}, {"items", number_schema(entry, "number")}, {"minItems", 3}, {"maxItems", 3}};
  Json one{{"type", {"string", "number"}}};
  if (holds<double *, std::optional<double> *>(entry))
    one = number_schema(entry, "number");
  if (holds<int *, std::optional<int> *, std::vector<int> *>(entry))
    one = number_schema(entry, "integer");
  if (holds<std::vector<int> *, std::vector<std::string> *>(entry))
    return any_of(one, {{"type", "array"}, {"items", one}});
  return one;
}

Json entry_schema(const Section::Entry &entry);

Json section_schema(const Section &section) {
  Json properties = Json::object();
  for (const Section::Entry &entry : section.entries())
    properties[entry.key] = entry_schema(entry);
  return {{"type", "object"}, {"properties", std::move(properties)}, {"additionalProperties", false}};
}

Json entry_schema(const Section::Entry &entry) {
  Json schema;
  std::string description = entry.description;
  if (const auto inner = pattern(entry); !inner) {
    schema = value_schema(entry);
    description += fmt::format(" Takes {}.", allowed_values(entry));
    if (entry.key != "<name>")
      description += fmt::format(" Default: {}.", inline_text(entry));
  } else if (holds<Section::Group>(entry)) {
    schema = section_schema(*inner);
  } else if (Json item = entry_schema(inner->entries().front()); holds<Section::Map>(entry)) {
    schema = {{"type", "object"}, {"additionalProperties", or_none(item)}};
  } else {
    schema = {{"type", {"array", "object"}},
              {"items", item},
              {"propertyNames", {{"pattern", "^[0-9]+$"}}},
              {"additionalProperties", item}};
  }
  if (is_removable(entry))
    schema = or_none(std::move(schema));
  schema["description"] = description;
  return schema;
}

} // namespace

std::string markdown_reference(const Section &defaults) {
  std::string page;
  describe(defaults, "", page);
  return page;
}

std::string json_schema(const Section &defaults) {
  Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", "heart_em parameter file"}};
  schema.update(section_schema(defaults));
  schema["properties"]["extends"] = {{"type", "string"},
                                     {"description", "A parameter file to apply before this one."}};
  return schema.dump(1) + "\n";
}

} // namespace heart_em
