#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

namespace heart_em {

/// A user's formula in muParser's syntax, with the constant pi. Commas separate several results, and an
/// item such as "r = sqrt(x^2 + y^2)" defines a variable for the items after it.
class Formula {
public:
  /// The last `n_results` items are the results. A bad formula is reported as a fault of the setting `key`.
  Formula(const std::string &text, const std::vector<std::string> &variables, int n_results, std::string key);
  Formula(Formula &&) noexcept;
  Formula &operator=(Formula &&) noexcept;
  ~Formula();

  /// The results for these values of the variables, valid until the next call. They must be finite.
  std::span<const double> operator()(std::initializer_list<double> values) const;

private:
  struct Parsed;
  std::unique_ptr<Parsed> parsed_;
};

} // namespace heart_em
