#include "base/formula.h"

#include "base/error.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <map>
#include <muParser.h>
#include <numbers>
#include <regex>

namespace heart_em {

struct Formula::Parsed {
  mu::Parser parser;
  std::vector<std::string> names;
  std::vector<double> values;
  std::map<std::string, double> defined;
  int n_results = 1;
  std::string key;
};

Formula::Formula(const std::string &text, const std::vector<std::string> &variables, int n_results,
                 std::string key)
    : parsed_(std::make_unique<Parsed>()) {
  Parsed &parsed = *parsed_;
  parsed.names = variables;
  parsed.values.resize(variables.size());
  parsed.n_results = n_results;
  parsed.key = std::move(key);
  int n_items = 0;
  int n_definitions = 0;
  try {
    parsed.parser.DefineConst("pi", std::numbers::pi);
    for (std::size_t i = 0; i < variables.size(); ++i)
      parsed.parser.DefineVar(variables[i], &parsed.values[i]);
    const std::regex definition(R"(([A-Za-z_]\w*)\s*=(?!=))");
    for (std::sregex_iterator it(text.begin(), text.end(), definition), end; it != end; ++it, ++n_definitions)
      parsed.parser.DefineVar(it->str(1), &parsed.defined[it->str(1)]);
    parsed.parser.SetExpr(text);
    parsed.parser.Eval(n_items);
  } catch (const mu::Parser::exception_type &error) {
    throw setting_error(parsed.key, fmt::format("is not a valid formula: {} It may use {}.", error.GetMsg(),
                                                fmt::join(variables, ", ")));
  }
  if (n_items - n_definitions != n_results)
    throw setting_error(parsed.key, fmt::format("gives {} values, separated by commas; expected {}.",
                                                n_items - n_definitions, n_results));
}

Formula::Formula(Formula &&) noexcept = default;
Formula &Formula::operator=(Formula &&) noexcept = default;
Formula::~Formula() = default;

std::span<const double> Formula::operator()(std::initializer_list<double> values) const {
  Parsed &parsed = *parsed_;
  std::copy(values.begin(), values.end(), parsed.values.begin());
  int n_items = 0;
  const double *items = parsed.parser.Eval(n_items);
  const std::span results(items + n_items - parsed.n_results, parsed.n_results);
  if (!std::all_of(results.begin(), results.end(), [](double x) { return std::isfinite(x); }))
    throw setting_error(parsed.key, fmt::format("is not finite at ({}) = ({}). Mend the formula there.",
                                                fmt::join(parsed.names, ", "), fmt::join(values, ", ")));
  return results;
}

} // namespace heart_em
