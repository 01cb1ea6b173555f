#pragma once

#include "models/ionic/kinetics.h"
#include "models/ionic/voltage_table.h"

#include <map>

#ifdef __SSE__
#include <xmmintrin.h>
#endif

namespace heart_em::ionic {

/// Rounds subnormal results to zero within its scope: closed gates decay into that range, where some
/// processors are a hundred times slower.
class FlushSubnormals {
#ifdef __SSE__
public:
  FlushSubnormals() {
    _mm_setcsr(saved_ | flush_to_zero | subnormals_are_zero);
  }
  ~FlushSubnormals() {
    _mm_setcsr(saved_);
  }

private:
  static constexpr unsigned flush_to_zero = 0x8000, subnormals_are_zero = 0x40;
  unsigned saved_ = _mm_getcsr();
#endif
};

/// The tissue's kernel. It computes in single precision, and keeps the gates so. The pools are kept and
/// summed in double precision, since their increments can be a billionth of their values.
template <typename Model>
class FastPopulation final : public CellPopulation {
public:
  FastPopulation(const Model &model, std::size_t n, double dt)
      : model_(model), step_(dt), size_(n), blocks_((n + lanes - 1) / lanes) {
    FastPopulation::set_stride(1);
  }

  std::size_t size() const override { return size_; }

  void set_stride(int stride) override {
    dt_ = stride * step_;
    table_ = &tables_.try_emplace(stride, [&](double V) { return step_terms(model_, V, dt_); }).first->second;
  }

  void advance(std::span<float> potential, std::span<const float> stimulus) override {
    [[maybe_unused]] const FlushSubnormals flush;
    const std::size_t n_full = size_ / lanes, rest = size_ % lanes;
    std::array<float, lanes> padded_potential{}, padded_stimulus{};
    if (stimulus.empty())
      advance_blocks({blocks_.data(), n_full}, potential.data(), padded_stimulus.data(), 0);
    else
      advance_blocks({blocks_.data(), n_full}, potential.data(), stimulus.data(), lanes);
    if (rest == 0)
      return;

    std::ranges::copy(potential.last(rest), padded_potential.begin());
    if (!stimulus.empty())
      std::ranges::copy(stimulus.last(rest), padded_stimulus.begin());
    advance_blocks({&blocks_.back(), 1}, padded_potential.data(), padded_stimulus.data(), 0);
    std::copy_n(padded_potential.begin(), rest, potential.last(rest).begin());
  }

  void calcium(std::span<double> concentration) const override {
    for (std::size_t cell = 0; cell < size_; ++cell)
      concentration[cell] =
          micromolar_per_millimolar * blocks_[cell / lanes].pool[Model::Ca_i - n_gates][cell % lanes];
  }

  std::size_t state_size() const override { return Model::n_variables; }

  void get_state(std::size_t cell, std::span<double> state) const override {
    const Block &block = blocks_[cell / lanes];
    for (int i = 0; i < n_gates; ++i)
      state[i] = block.gate[i][cell % lanes];
    for (int i = 0; i < n_pools; ++i)
      state[n_gates + i] = block.pool[i][cell % lanes];
  }

  void set_state(std::size_t cell, std::span<const double> state) override {
    Block &block = blocks_[cell / lanes];
    for (int i = 0; i < n_gates; ++i)
      block.gate[i][cell % lanes] = state[i];
    for (int i = 0; i < n_pools; ++i)
      block.pool[i][cell % lanes] = state[n_gates + i];
  }

private:
  static constexpr int lanes = Floats::lanes;
  static constexpr int n_gates = Model::n_gates, n_pools = Model::n_variables - n_gates;
  using Table = VoltageTable<n_step_terms<Model>>;

  /// The state of one register of cells.
  struct alignas(64) Block {
    float gate[n_gates][lanes];
    double pool[n_pools][lanes];
  };

  /// The arithmetic of one block is too long for the processor to see the next one coming.
  HWY_INLINE static void prefetch(const Block &block) {
#pragma GCC unroll 64
    for (std::size_t offset = 0; offset < sizeof(Block); offset += alignof(Block))
      __builtin_prefetch(reinterpret_cast<const char *>(&block) + offset);
  }

  HWY_INLINE static Floats load_pool(const double *pool) {
    namespace hn = simd::hn;
    using Doubles = simd::Pack<double>;
    const hn::Rebind<float, Doubles::Tag> half;
    const auto low = hn::DemoteTo(half, Doubles::load(pool).value);
#if HWY_TARGET == HWY_SCALAR
    return low;
#else
    return hn::Combine(Floats::Tag(), hn::DemoteTo(half, Doubles::load(pool + Doubles::lanes).value), low);
#endif
  }

  HWY_INLINE static void add_to_pool(double *pool, Floats increment) {
    namespace hn = simd::hn;
    using Doubles = simd::Pack<double>;
    const auto add = [](double *to, auto part) {
      (Doubles::load(to) + Doubles(hn::PromoteTo(Doubles::Tag(), part))).store(to);
    };
    add(pool, hn::LowerHalf(increment.value));
#if HWY_TARGET != HWY_SCALAR
    add(pool + Doubles::lanes, hn::UpperHalf(hn::Half<Floats::Tag>(), increment.value));
#endif
  }

  /// Not inlined, so that every cell runs through the same instructions.
  [[gnu::noinline, gnu::flatten]] void advance_blocks(std::span<Block> blocks, float *potential,
                                                      const float *stimulus, int stimulus_stride) const {
    // Local copies, which no store can touch: the compiler then folds the constants before the loop.
    const Model model = model_;
    const double dt = dt_;
    const Table &table = *table_;
    for (Block &block : blocks) {
      prefetch((&block)[std::min<std::ptrdiff_t>(3, &blocks.back() - &block)]);
      const Floats given = Floats::load(potential);
      const Floats V = nan_unless(abs(given) < potential_limit, given);
      typename Table::Place place;
      typename Table::Terms terms;
      Table::locate(V, place);
      table.look_up(place, terms);

      Variables<Model, Floats> y;
#pragma GCC unroll 64
      for (int i = 0; i < Model::n_variables; ++i)
        y[i] = i < n_gates ? Floats::load(block.gate[i]) : load_pool(block.pool[i - n_gates]);
      rush_larsen_step(model, dt, V, Floats::load(stimulus), terms.data(), y).store(potential);
#pragma GCC unroll 64
      for (int i = 0; i < n_gates; ++i)
        y[i].store(block.gate[i]);
#pragma GCC unroll 64
      for (int i = 0; i < n_pools; ++i)
        add_to_pool(block.pool[i], y[n_gates + i]);
      potential += lanes;
      stimulus += stimulus_stride;
    }
  }

  Model model_;
  double step_, dt_ = 0;
  std::size_t size_;
  std::map<int, Table> tables_; ///< By stride.
  const Table *table_ = nullptr;
  std::vector<Block> blocks_;
};

} // namespace heart_em::ionic
