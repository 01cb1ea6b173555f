#pragma once

#include "base/geometry.h"

#include <limits>
#include <span>
#include <vector>

// A deformation gradient F as fields whose every weighted mean has a positive determinant.
namespace heart_em {

enum class DeformationEncoding {
  /// F = U S V^T, as the quaternions of U and V and the three ln S, with V aligned to the axes (Bucelli,
  /// Regazzoni, Dede' and Quarteroni, CMAME 2023).
  svd,
  /// F = R exp(H), as the quaternion of R and H_xx, H_yy, H_zz, H_xy, H_xz, H_yz.
  polar
};

constexpr int n_fields_of(DeformationEncoding encoding) {
  return encoding == DeformationEncoding::svd ? 11 : 10;
}

/// Every gradient must have a positive determinant. The fields are interleaved.
void encode_deformation(DeformationEncoding encoding, std::span<const Mat3> gradients,
                        std::span<double> fields);

/// What decoding has met so far.
struct DecodingRecord {
  /// Positions whose quaternions were too short to tell a rotation. Their gradients were not written.
  std::vector<Index> cancelled;
  double least_log_determinant = std::numeric_limits<double>::infinity();
  double greatest_log_determinant = -std::numeric_limits<double>::infinity();
};

/// Writes the gradient of the i-th group of fields to gradients[positions[i]].
void decode_deformation(DeformationEncoding encoding, std::span<const double> fields,
                        std::span<const Index> positions, std::span<Mat3> gradients, DecodingRecord &record);

} // namespace heart_em
