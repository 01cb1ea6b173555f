#pragma once

#include "electrophysiology/matrices.h"

namespace heart_em {

/// K and A = M + K/2 for SIMD products, in slices of rows that are stored column by column and padded to
/// their longest row. Each row is divided by the sum of its magnitudes in A, so that the eigenvalues of A lie
/// in (0, 1] on any mesh and a residual has the unit of the unknown.
///
/// Arrays hold the points of the piece, and have room for whole slices. The rows that fill the last slice are
/// zero, and what is written for them means nothing.
class SlicedMatrix {
public:
  static constexpr int height = 16;

  /// A potential and a guess for its increment, side by side so that one gather fetches both.
  struct Trial {
    float potential = 0;
    float increment = 0;
  };

  explicit SlicedMatrix(const DiffusionMatrices &matrices);
  /// Takes the present values of the matrices that it was made from, for `stride` of their steps.
  void update(const DiffusionMatrices &matrices, int stride);

  Index n_slices() const { return static_cast<Index>(starts_.size()) - 1; }

  /// Sets r = -K v - A x, and for each slice its largest magnitude: infinity where there is a NaN.
  void residual(const Trial *trial, float *r, float *largest) const;
  /// Subtracts A c from r in some slices, and renews their largest magnitudes.
  void subtract(std::span<const Index> slices, const float *c, float *r, float *largest) const;
  /// In some slices, replaces `other` by c + momentum (c - other) + gain (r - A c).
  void relax(std::span<const Index> slices, const float *c, const float *r, float momentum, float gain,
             float *other) const;

private:
  /// Some neighbouring rows of A c, from the row `lane` of a slice.
  template <typename Floats>
  Floats product(Index slice, int lane, const float *c) const;

  std::vector<std::size_t> starts_{0};
  std::vector<Index> columns_, links_;
  std::vector<float> stiffness_, system_; ///< Off the diagonal.
  std::vector<float> diagonal_;           ///< Of A.
};

} // namespace heart_em
