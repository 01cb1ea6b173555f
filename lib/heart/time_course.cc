#include "heart/time_course.h"

#include "base/error.h"
#include "base/formula.h"
#include "base/quantity.h"
#include "io/number_table.h"

#include <algorithm>
#include <fmt/format.h>
#include <regex>

namespace heart_em {
namespace {

bool names_another_time_unit(const std::string &name) {
  const std::regex unit(
      "(^|[^a-z]|time)((m|u|n|\u00b5|\u03bc|milli|micro|nano)s(ec(ond)?s?)?|min(ute)?s?|hours?)"
      "([^a-z]|$)",
      std::regex::icase);
  return std::regex_search(name, unit);
}

std::function<double(double)> interpolated(const TimeCourse &course, double scale, const std::string &key,
                                           double end) {
  const NumberTable table = read_number_table(course.table, course.column);
  const auto found = std::ranges::find(table.names, course.column);
  if (found == table.names.end())
    throw setting_error(key + ".column", fmt::format("is not in {}. {}", course.table.string(),
                                                     suggestion(course.column, table.names)));
  const std::size_t time_column = table.time_column();
  const std::string &time_name = table.names[time_column];
  if (time_name == course.column)
    throw setting_error(key + ".column", "is taken as the table's time. Name the column of the times \"t\".");
  if (names_another_time_unit(time_name))
    throw setting_error(key + ".table",
                        fmt::format("has its times in the column \"{}\". Give them in seconds.", time_name));
  const std::vector<double> &times = table.columns[time_column];
  if (const auto fall = std::ranges::adjacent_find(times, std::greater_equal()); fall != times.end())
    throw setting_error(key + ".table",
                        fmt::format("has times that do not rise after {} s. Sort it by the column \"{}\".",
                                    *fall, time_name));
  if (times.size() < 2 || times.front() > 0 || times.back() < end * (1 - 1e-9))
    throw setting_error(
        key + ".table",
        fmt::format("must cover the run, from 0 to {} s, in its column \"{}\".", end, time_name));
  return [times, values = table.columns[found - table.names.begin()], scale](double t) {
    const auto i = std::upper_bound(times.begin() + 1, times.end() - 1, t) - times.begin();
    return scale * std::lerp(values[i - 1], values[i], (t - times[i - 1]) / (times[i] - times[i - 1]));
  };
}

} // namespace

void TimeCourse::declare(Section &section) {
  section.add("value", value, "Pa", any_value, "A constant.");
  section.add("formula", formula, "A formula of the time t in seconds.");
  section.add("table", table,
              "A CSV file with a header line, and the time in seconds in the column t or in the first.");
  section.add("column", column, "The table's column, which is interpolated linearly.");
  section.add("unit", unit, "The unit of the formula or the column, such as kPa.");
  section.add_check([this] {
    if (int(value.has_value()) + int(!formula.empty()) + int(!table.empty()) != 1)
      throw setting_error("value", "or formula or table must be given, and only one of them.");
    if (unit.empty() != value.has_value())
      throw setting_error("unit", value ? "does not go with value, which carries its own. Remove it."
                                        : "is missing. Give the unit of the numbers, such as kPa.");
    if (column.empty() != table.empty())
      throw setting_error("column", "and table go together. Give both or neither.");
  });
}

std::function<double(double)> TimeCourse::function(const std::string &key, double end) const {
  if (value)
    return [constant = *value](double) { return constant; };
  const double scale = unit_setting(key + ".unit", unit, "Pa");
  if (!table.empty())
    return interpolated(*this, scale, key, end);
  return [parsed = std::make_shared<Formula>(formula, std::vector<std::string>{"t"}, 1, key + ".formula"),
          scale](double t) { return scale * (*parsed)({t})[0]; };
}

} // namespace heart_em
