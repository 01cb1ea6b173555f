#include "models/activation/sarcomeres.h"

#include "base/simd.h"
#include "models/activation/rdq20_kinetics.h"

#include <array>
#include <bit>
#include <stdexcept>

namespace heart_em {
namespace {

using Doubles = simd::Pack<double>;
constexpr std::size_t lanes = Doubles::lanes;

template <typename Number>
using FlatState = std::array<Number, Sarcomeres::state_size>;

std::size_t place(std::size_t point, std::size_t variable) {
  return (point / lanes * Sarcomeres::state_size + variable) * lanes + point % lanes;
}

/// The register that starts at `first`, filled up with zeros past the end.
Doubles load(std::span<const double> values, std::size_t first) {
  if (first + lanes <= values.size())
    return Doubles::load(&values[first]);
  std::array<double, lanes> padded{};
  std::ranges::copy(values.subspan(first), padded.begin());
  return Doubles::load(padded.data());
}

void store(Doubles pack, std::span<double> values, std::size_t first) {
  if (first + lanes <= values.size())
    return pack.store(&values[first]);
  std::copy_n(std::bit_cast<std::array<double, lanes>>(pack).begin(), values.size() - first, &values[first]);
}

} // namespace

Sarcomeres::Sarcomeres(const Rdq20 &model, double resting_calcium, std::span<const double> stretch)
    : model_(model), state_((stretch.size() + lanes - 1) / lanes * lanes * state_size) {
  for (std::size_t point = 0; point < stretch.size(); ++point) {
    set_state(point,
              std::bit_cast<FlatState<double>>(rdq20::steady_state(model, resting_calcium, stretch[point])));
    const ActiveForce force = model.steady_force(resting_calcium, stretch[point]);
    tension_.push_back(force.tension);
    stiffness_.push_back(force.stiffness);
  }
}

[[gnu::flatten]] void Sarcomeres::advance(double dt, std::span<const double> calcium,
                                          std::span<const double> stretch,
                                          std::span<const double> stretch_rate) {
  if (!(dt > 0) || calcium.size() != size() || stretch.size() != size() || stretch_rate.size() != size())
    throw std::logic_error("sarcomeres need a positive step, and one input of each kind per point");
  const Rdq20 model = model_;
  const rdq20::Step step(model, dt);
  for (std::size_t first = 0; first < size(); first += lanes) {
    double *block = &state_[place(first, 0)];
    FlatState<Doubles> flat;
    for (std::size_t i = 0; i < state_size; ++i)
      flat[i] = Doubles::load(block + i * lanes);
    auto state = std::bit_cast<rdq20::State<Doubles>>(flat);

    const Doubles lambda = load(stretch, first);
    step.advance(state, load(calcium, first), lambda, load(stretch_rate, first));
    const Doubles scale = model.contractility * rdq20::overlap(model, lambda);
    store(scale * state.moment[1], tension_, first);
    store(scale * state.moment[0], stiffness_, first);

    flat = std::bit_cast<FlatState<Doubles>>(state);
    for (std::size_t i = 0; i < state_size; ++i)
      flat[i].store(block + i * lanes);
  }
}

void Sarcomeres::get_state(std::size_t point, std::span<double> state) const {
  for (std::size_t i = 0; i < state_size; ++i)
    state[i] = state_[place(point, i)];
}

void Sarcomeres::set_state(std::size_t point, std::span<const double> state) {
  for (std::size_t i = 0; i < state_size; ++i)
    state_[place(point, i)] = state[i];
}

} // namespace heart_em
