#include "models/ionic/cell_model.h"

#include "base/error.h"
#include "models/ionic/cell_equations.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace heart_em {
namespace {

template <typename T>
std::vector<std::string> keys(const std::map<std::string, T> &items) {
  std::vector<std::string> result;
  result.reserve(items.size());
  for (const auto &item : items)
    result.push_back(item.first);
  return result;
}

std::string in_words(const Range &range) {
  if (std::isfinite(range.high))
    return fmt::format("from {} to {}", range.low, range.high);
  return fmt::format("{} {}", range.excludes_low ? "above" : "of at least", range.low);
}

} // namespace

std::map<std::string, CellFactory> &cell_registry() {
  static std::map<std::string, CellFactory> registry;
  return registry;
}

std::vector<std::string> CellModel::names() {
  return keys(cell_registry());
}

CellModel::CellModel(std::string name, const std::map<std::string, double> &changes)
    : name_(std::move(name)) {
  const auto entry = cell_registry().find(name_);
  if (entry == cell_registry().end())
    throw input_error(fmt::format("There is no cell model \"{}\". {}", name_, suggestion(name_, names())));

  auto equations = entry->second();
  std::map<std::string, CellConstant> known;
  for (const CellConstant &constant : equations->bind_constants()) {
    known.emplace(constant.name, constant);
    constants_[constant.name] = *constant.value;
  }
  for (const auto &[key, value] : changes) {
    if (!known.contains(key))
      throw input_error(fmt::format("The cell model {} has no constant \"{}\". {}", name_, key,
                                    suggestion(key, keys(known))));
    const CellConstant &constant = known.at(key);
    if (!std::isfinite(value) || !constant.range.holds(value))
      throw input_error(fmt::format("The constant {} of {} is {}. Give a number {}; the default is {}.", key,
                                    name_, value, in_words(constant.range), *constant.value));
    constants_[key] = *constant.value = value;
  }
  equations_ = std::move(equations);
}

std::vector<std::string> CellModel::state_names() const {
  return equations_->state_names();
}

CellState CellModel::initial_state() const {
  return equations_->initial_state();
}

std::unique_ptr<CellPopulation> CellModel::make_population(std::size_t n, const CellState &state,
                                                           double dt_ms, CellKernel kernel) const {
  if (!(dt_ms > 0 && dt_ms <= longest_step_ms * (1 + 1e-9)))
    throw input_error(fmt::format("The time step of the cells is {:g} ms. Give one above 0 and up to {} ms.",
                                  dt_ms, longest_step_ms));
  auto population = equations_->make_population(n, dt_ms, kernel);
  if (state.size() != 1 + population->state_size())
    throw std::logic_error("the state is not one of " + name_);
  for (std::size_t cell = 0; cell < n; ++cell)
    population->set_state(cell, std::span(state).subspan(1));
  return population;
}

} // namespace heart_em
