#pragma once

#include <string>
#include <string_view>

namespace heart_em {

/// The value in `unit` of a text such as "0.8s", "0.2 kPa/mm" or "5 J/(mol K)". `unit` is empty for a pure
/// number. Units that differ by a power of ten convert without rounding: "800 ms" is "0.8 s" to the bit.
///
/// A bad text throws an `input_error` that starts with the quoted text, for the caller to put the place
/// first.
double parse_quantity(std::string_view text, std::string_view unit);

/// The same for the text of a setting or an option, whose key starts the message.
double quantity_setting(const std::string &key, std::string_view text, std::string_view unit);

/// How many of `unit` make the unit that a setting names.
inline double unit_setting(const std::string &key, const std::string &text, std::string_view unit) {
  return quantity_setting(key, "1 " + text, unit);
}

/// The shortest text from which `parse_quantity` gets the same value back.
std::string format_quantity(double value, std::string_view unit);

/// What a unit measures, as in "a pressure per length"; empty if that has no common name.
std::string dimension_name(std::string_view unit);

} // namespace heart_em
