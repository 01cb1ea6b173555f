#include "base/quantity.h"

#include "base/error.h"
#include "base/units.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <fmt/format.h>
#include <numbers>
#include <optional>

namespace heart_em {
namespace {

/// factor * 10^decade times a product of base units. The decade stands apart so that it needs no rounding.
struct Unit {
  std::array<double, 7> powers{}; ///< Of m, kg, s, A, mol, K and rad.
  double decade = 0;
  double factor = 1;

  void multiply(const Unit &other, double exponent) {
    for (std::size_t i = 0; i < powers.size(); ++i)
      powers[i] += exponent * other.powers[i];
    decade += exponent * other.decade;
    factor *= std::pow(other.factor, exponent);
  }
};

struct Symbol {
  std::string_view name;
  Unit unit;
  bool takes_prefix = true;
};

constexpr Symbol symbols[] = {{"m", {{1}}},
                              {"g", {{0, 1}, -3}},
                              {"s", {{0, 0, 1}}},
                              {"A", {{0, 0, 0, 1}}},
                              {"mol", {{0, 0, 0, 0, 1}}},
                              {"K", {{0, 0, 0, 0, 0, 1}}},
                              {"rad", {{0, 0, 0, 0, 0, 0, 1}}},
                              {"L", {{3}, -3}},
                              {"l", {{3}, -3}},
                              {"M", {{-3, 0, 0, 0, 1}, 3}},
                              {"Hz", {{0, 0, -1}}},
                              {"N", {{1, 1, -2}}},
                              {"Pa", {{-1, 1, -2}}},
                              {"J", {{2, 1, -2}}},
                              {"W", {{2, 1, -3}}},
                              {"C", {{0, 0, 1, 1}}},
                              {"V", {{2, 1, -3, -1}}},
                              {"F", {{-2, -1, 4, 2}}},
                              {"S", {{-2, -1, 3, 2}}},
                              {"Ohm", {{2, 1, -3, -2}}},
                              {"mmHg", {{-1, 1, -2}, 0, units::mmHg}, false},
                              {"dyn", {{1, 1, -2}, -5}, false},
                              {"min", {{0, 0, 1}, 0, 60}, false},
                              {"h", {{0, 0, 1}, 0, 3600}, false},
                              {"bpm", {{0, 0, -1}, 0, 1.0 / 60}, false},
                              {"deg", {{0, 0, 0, 0, 0, 0, 1}, 0, std::numbers::pi / 180}, false},
                              {"%", {{}, -2}, false}};

constexpr std::pair<char, int> prefixes[] = {{'f', -15}, {'p', -12}, {'n', -9}, {'u', -6}, {'m', -3},
                                             {'c', -2},  {'d', -1},  {'k', 3},  {'M', 6},  {'G', 9}};

constexpr std::pair<std::string_view, std::string_view> dimension_names[] = {
    {"", "a pure number"},
    {"m", "a length"},
    {"m^2", "an area"},
    {"m^3", "a volume"},
    {"s", "a time"},
    {"1/s", "a rate"},
    {"rad", "an angle"},
    {"kg", "a mass"},
    {"kg/m^3", "a density"},
    {"m/s", "a speed"},
    {"m^2/s", "a diffusivity"},
    {"m^3/s", "a flow"},
    {"N", "a force"},
    {"Pa", "a pressure"},
    {"Pa s", "a viscosity"},
    {"Pa/m", "a pressure per length"},
    {"Pa/m^3", "an elastance"},
    {"m^3/Pa", "a compliance"},
    {"Pa s/m^3", "a resistance to flow"},
    {"M", "a concentration"},
    {"V", "a voltage"},
    {"V/s", "a voltage per time"},
    {"A", "a current"},
    {"A/m^3", "a current per volume"},
    {"S/m", "a conductivity"},
    {"F/m^2", "a capacitance per area"}};

/// The text in ASCII, with the signs that word processors and keyboards offer spelled out.
std::string plain(std::string_view text) {
  constexpr std::pair<std::string_view, std::string_view> spellings[] = {
      {"\u00b5", "u"}, {"\u03bc", "u"}, {"\u00b0", "deg"}, {"\u03a9", "Ohm"}, {"\u2212", "-"},
      {"\u00b2", "2"}, {"\u00b3", "3"}, {"\u00b9", "1"},   {"\u207b", "-"},   {"\u00b7", " "},
      {"\u00a0", " "}, {"\u2009", " "}, {"\u202f", " "},   {"\t", " "},       {"**", "^"}};
  std::string result(text);
  for (const auto &[from, to] : spellings)
    for (auto at = result.find(from); at != std::string::npos; at = result.find(from, at))
      result.replace(at, from.size(), to);
  return result;
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

bool skip(std::string_view &text, char c) {
  const bool found = text.starts_with(c);
  text.remove_prefix(found ? 1 : 0);
  return found;
}

std::optional<Unit> take_symbol(std::string_view &text) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '%'; };
  const std::string_view name(text.begin(), std::ranges::find_if_not(text, is_letter));
  text.remove_prefix(name.size());
  for (const Symbol &symbol : symbols)
    if (name == symbol.name)
      return symbol.unit;
  for (const auto &[letter, decade] : prefixes)
    for (const Symbol &symbol : symbols)
      if (symbol.takes_prefix && name.starts_with(letter) && name.substr(1) == symbol.name)
        return Unit{symbol.unit.powers, symbol.unit.decade + decade, symbol.unit.factor};
  return std::nullopt;
}

/// The exponent after a symbol, as in "m^2", "m2" or "s-1". It is 1 if there is none.
std::optional<double> take_exponent(std::string_view &text) {
  const bool announced = skip(text, '^');
  double exponent = 1;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), exponent, std::chars_format::fixed);
  if ((announced && error != std::errc()) || !(std::abs(exponent) < 10))
    return std::nullopt;
  text.remove_prefix(end - text.begin());
  return exponent;
}

/// Factors from left to right, up to the end or to a closing bracket. Brackets do not nest.
std::optional<Unit> take_product(std::string_view &text, bool in_brackets) {
  Unit product;
  if (text.starts_with("1/") || text.starts_with("1 /"))
    text.remove_prefix(1);
  for (bool is_first = true; !(text = trimmed(text)).empty() && !(in_brackets && text.starts_with(')'));
       is_first = false) {
    const bool divides = skip(text, '/');
    if (!divides && !is_first && !skip(text, '*'))
      skip(text, '.');
    text = trimmed(text);
    const bool opens = !in_brackets && skip(text, '(');
    const auto factor = opens ? take_product(text, true) : take_symbol(text);
    if (!factor || (opens && !skip(text, ')')))
      return std::nullopt;
    const auto exponent = take_exponent(text);
    if (!exponent)
      return std::nullopt;
    product.multiply(*factor, divides ? -*exponent : *exponent);
  }
  return product;
}

std::optional<Unit> parse_unit(std::string_view text) {
  return text == "1" ? Unit() : take_product(text, false);
}

/// The nearest double to a decimal number times 10^decade; infinite if there is none.
double shifted(std::string_view number, double decade) {
  const auto mantissa = number.substr(0, number.find_first_of("eE"));
  auto exponent_text = number.substr(std::min(mantissa.size() + 1, number.size()));
  skip(exponent_text, '+');
  int exponent = 0;
  std::from_chars(exponent_text.begin(), exponent_text.end(), exponent);
  const double whole = std::floor(decade);
  const std::string text = fmt::format("{}e{:.0f}", mantissa, exponent + whole);
  double value = INFINITY;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value * std::pow(10, decade - whole);
}

/// A text split into its number and its unit.
class Quantity {
public:
  Quantity(std::string_view text, std::string_view wanted) : text_(text), wanted_(wanted) {
    const std::string ascii = plain(text);
    std::string_view rest = trimmed(ascii);
    if (!rest.starts_with("+-"))
      skip(rest, '+');
    const auto [end, error] = std::from_chars(rest.begin(), rest.end(), value_);
    if (error == std::errc::invalid_argument)
      throw fault("does not start with a number");
    if (error != std::errc() || !std::isfinite(value_))
      throw fault("is not a finite number that can be held");
    number_.assign(rest.begin(), end);
    unit_ = trimmed({end, rest.end()});
    if (unit_.starts_with(','))
      throw input_error(
          fmt::format("\"{}\" has a comma; write decimals with a point, and thousands without a "
                      "separator, as in \"{}.{}\".",
                      text, number_, trimmed(std::string_view(end + 1, rest.end()))));
  }

  double convert() const {
    const std::string wanted = plain(wanted_);
    if (unit_ == wanted)
      return value_;
    const auto from = parse_unit(unit_), to = parse_unit(wanted);
    const bool is_ratio = to && to->powers == Unit().powers && to->decade == 0;
    if (unit_.empty() && !is_ratio)
      throw fault("has no unit");
    if (!from || unit_ == "1")
      throw fault(fmt::format("has the unknown unit \"{}\"", unit_));
    if (!to || from->powers != to->powers) {
      const std::string name = dimension_name(unit_);
      throw fault(name.empty() ? "has the wrong dimension" : "is " + name);
    }
    const double value = shifted(number_, from->decade - to->decade) * (from->factor / to->factor);
    if (!std::isfinite(value))
      throw fault("is not a finite number that can be held");
    return value;
  }

private:
  Error fault(const std::string &cause) const {
    const std::string name = dimension_name(wanted_);
    return input_error(fmt::format("\"{}\" {}; expected {}, as in \"{}{}{}\".", text_, cause,
                                   name.empty() ? fmt::format("a value in {}", wanted_) : name,
                                   number_.empty() ? "2.5" : number_, wanted_.empty() ? "" : " ", wanted_));
  }

  std::string_view text_, wanted_;
  std::string number_, unit_;
  double value_ = 0;
};

} // namespace

double parse_quantity(std::string_view text, std::string_view unit) {
  return Quantity(text, unit).convert();
}

double quantity_setting(const std::string &key, std::string_view text, std::string_view unit) {
  try {
    return parse_quantity(text, unit);
  } catch (const Error &error) {
    throw setting_error(key, error.what());
  }
}

std::string format_quantity(double value, std::string_view unit) {
  return fmt::format("{}{}{}", value, unit.empty() ? "" : " ", unit);
}

std::string dimension_name(std::string_view unit) {
  const auto parsed = parse_unit(plain(unit));
  for (const auto &[example, name] : dimension_names)
    if (const auto known = parse_unit(example); parsed && known && known->powers == parsed->powers)
      return std::string(name);
  return {};
}

} // namespace heart_em
