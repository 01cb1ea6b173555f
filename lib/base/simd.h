#pragma once

// Only the sources of a kernel library include this file: its types change with the instruction set.

#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

#include <concepts>
#include <cstdint>
#include <cstring>
#include <utility>

namespace heart_em::simd {

namespace hn = hwy::HWY_NAMESPACE;

/// One register of floats or doubles that computes like a plain number.
template <typename T>
struct Pack {
  using Tag = hn::ScalableTag<T>;
  using Mask = hn::Mask<Tag>;
  static constexpr int lanes = HWY_LANES(T);

  hn::Vec<Tag> value;

  Pack() = default;
  HWY_INLINE Pack(hn::Vec<Tag> v) : value(v) {}
  HWY_INLINE Pack(double x) : value(hn::Set(Tag(), static_cast<T>(x))) {}

  HWY_INLINE static Pack load(const T *from) { return hn::LoadU(Tag(), from); }
  HWY_INLINE void store(T *to) const { hn::StoreU(value, Tag(), to); }

  /// A register full of items[indices[i]], which may each span several lanes. Separate loads beat the
  /// processors' own gather instructions.
  template <typename Item = T>
  HWY_INLINE static Pack gather(const void *items, const std::int32_t *indices) {
    return load_each<Item>(items, indices, std::make_index_sequence<lanes * sizeof(T) / sizeof(Item)>());
  }

  HWY_INLINE friend Pack operator+(Pack a, Pack b) { return hn::Add(a.value, b.value); }
  HWY_INLINE friend Pack operator-(Pack a, Pack b) { return hn::Sub(a.value, b.value); }
  HWY_INLINE friend Pack operator*(Pack a, Pack b) { return hn::Mul(a.value, b.value); }
  HWY_INLINE friend Pack operator/(Pack a, Pack b) { return hn::Div(a.value, b.value); }
  HWY_INLINE friend Pack operator-(Pack a) { return hn::Neg(a.value); }
  HWY_INLINE Pack &operator+=(Pack b) { return *this = *this + b; }
  HWY_INLINE Pack &operator-=(Pack b) { return *this = *this - b; }
  HWY_INLINE Pack &operator*=(Pack b) { return *this = *this * b; }

  HWY_INLINE friend Mask operator<(Pack a, Pack b) { return hn::Lt(a.value, b.value); }
  HWY_INLINE friend Mask operator>(Pack a, Pack b) { return hn::Gt(a.value, b.value); }
  HWY_INLINE friend Pack select(Mask mask, Pack yes, Pack no) {
    return hn::IfThenElse(mask, yes.value, no.value);
  }

  HWY_INLINE friend Pack min(Pack a, Pack b) { return hn::Min(a.value, b.value); }
  HWY_INLINE friend Pack max(Pack a, Pack b) { return hn::Max(a.value, b.value); }
  HWY_INLINE friend Pack abs(Pack a) { return hn::Abs(a.value); }
  HWY_INLINE friend Pack sqrt(Pack a) { return hn::Sqrt(a.value); }
  HWY_INLINE friend Pack exp(Pack a) { return hn::Exp(Tag(), a.value); }
  HWY_INLINE friend Pack expm1(Pack a) { return hn::Expm1(Tag(), a.value); }
  HWY_INLINE friend Pack log(Pack a) { return hn::Log(Tag(), a.value); }

  HWY_INLINE friend T sum_of_lanes(Pack a) { return hn::GetLane(hn::SumOfLanes(Tag(), a.value)); }
  HWY_INLINE friend T min_of_lanes(Pack a) { return hn::GetLane(hn::MinOfLanes(Tag(), a.value)); }
  HWY_INLINE friend T max_of_lanes(Pack a) { return hn::GetLane(hn::MaxOfLanes(Tag(), a.value)); }

private:
  template <typename Item, std::size_t... place>
  HWY_INLINE static Pack load_each(const void *items, const std::int32_t *indices,
                                   std::index_sequence<place...>) {
    const auto item = [&](std::int32_t i) {
      Item value;
      std::memcpy(&value, static_cast<const char *>(items) + i * sizeof(Item), sizeof(Item));
      return value;
    };
    using Register [[gnu::vector_size(sizeof...(place) * sizeof(Item))]] = Item;
    const Register values{item(indices[place])...};
    Pack result;
    static_assert(sizeof(result.value) == sizeof(values));
    std::memcpy(static_cast<void *>(&result.value), &values, sizeof(values));
    return result;
  }
};

} // namespace heart_em::simd
