#include "transfer/deformation_fields.h"

#include "base/simd.h"

#include <algorithm>
#include <array>

namespace heart_em {
namespace {

using Pack = simd::Pack<double>;
using Vec = Vector<Pack>;
using Mat = Matrix<Pack>;
using Quaternion = std::array<Pack, 4>; // the scalar part first
using Fields = std::array<Pack, 11>;

constexpr double least_quaternion_norm = 0.5;

/// F v[j] = w[j], with orthonormal v. Once the w are orthogonal too, they are sigma_j u_j.
struct Frames {
  Mat v, w;
};

/// Makes w[p] and w[q] orthogonal. Lanes where they are already stay the same to the bit, so that no result
/// depends on its neighbours in the register. Returns whether any lane turned.
HWY_INLINE bool jacobi_rotation(Frames &frames, int p, int q) {
  const Pack pp = dot(frames.w[p], frames.w[p]);
  const Pack qq = dot(frames.w[q], frames.w[q]);
  const Pack pq = dot(frames.w[p], frames.w[q]);
  const Pack excess = pq * pq - 1e-28 * pp * qq;
  if (!(max_of_lanes(excess) > 0))
    return false;
  const Pack gap = qq - pp;
  const Pack adjacent = abs(gap) + sqrt(gap * gap + 4.0 * pq * pq);
  const Pack opposite = select(gap < 0.0, -2.0 * pq, 2.0 * pq);
  const Pack scale = 1.0 / sqrt(adjacent * adjacent + opposite * opposite);
  const Pack c = select(excess > 0.0, adjacent * scale, Pack(1.0));
  const Pack s = select(excess > 0.0, opposite * scale, Pack(0.0));
  for (Mat *m : {&frames.v, &frames.w}) {
    const Vec old = (*m)[p];
    (*m)[p] = c * old - s * (*m)[q];
    (*m)[q] = s * old + c * (*m)[q];
  }
  return true;
}

/// One-sided Jacobi. It converges quadratically, in about four sweeps.
Frames singular_frames(const Mat &F) {
  Frames frames{Mat::identity(), transpose(F)};
  bool turned = true;
  for (int sweep = 0; sweep < 30 && turned; ++sweep) {
    turned = jacobi_rotation(frames, 0, 1);
    turned |= jacobi_rotation(frames, 0, 2);
    turned |= jacobi_rotation(frames, 1, 2);
  }
  return frames;
}

/// Orders and orients the singular vectors so that v[j] is near the j-th axis, and right-handed.
void align(Frames &frames) {
  for (int j = 0; j < 3; ++j) {
    for (int k = j + 1; k < 3; ++k) {
      const auto better = abs(frames.v[k][j]) > abs(frames.v[j][j]);
      for (Mat *m : {&frames.v, &frames.w})
        for (int i = 0; i < 3; ++i) {
          const Pack old = (*m)[j][i];
          (*m)[j][i] = select(better, (*m)[k][i], old);
          (*m)[k][i] = select(better, old, (*m)[k][i]);
        }
    }
    const Pack sign = select((j < 2 ? frames.v[j][j] : determinant(frames.v)) < 0.0, Pack(-1.0), Pack(1.0));
    frames.v[j] = sign * frames.v[j];
    frames.w[j] = sign * frames.w[j];
  }
}

HWY_INLINE Pack squared_norm(const Pack *q) {
  return q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3];
}

/// Writes the unit quaternion of R whose scalar part is not negative.
void to_quaternion(const Mat &R, Pack *q) {
  const Pack x = R[2][1] - R[1][2], y = R[0][2] - R[2][0], z = R[1][0] - R[0][1];
  const Pack xy = R[0][1] + R[1][0], xz = R[0][2] + R[2][0], yz = R[1][2] + R[2][1];
  const auto diagonal = [&](int i) { return 1.0 + 2.0 * R[i][i] - trace(R); };
  // The rows of 4 q q^T. The one with the greatest diagonal entry is the most accurate.
  const Quaternion rows[4] = {{1.0 + trace(R), x, y, z},
                              {x, diagonal(0), xy, xz},
                              {y, xy, diagonal(1), yz},
                              {z, xz, yz, diagonal(2)}};
  Quaternion best = rows[0];
  Pack pivot = rows[0][0];
  for (int k = 1; k < 4; ++k) {
    for (int i = 0; i < 4; ++i)
      best[i] = select(rows[k][k] > pivot, rows[k][i], best[i]);
    pivot = max(pivot, rows[k][k]);
  }
  const Pack scale = select(best[0] < 0.0, Pack(-1.0), Pack(1.0)) / sqrt(squared_norm(best.data()));
  for (int i = 0; i < 4; ++i)
    q[i] = scale * best[i];
}

/// The quaternion may have any length.
HWY_INLINE Mat to_rotation(const Pack *q) {
  const Pack a = q[0], b = q[1], c = q[2], d = q[3];
  const Pack s = 2.0 / squared_norm(q);
  return {{{1.0 - s * (c * c + d * d), s * (b * c - a * d), s * (b * d + a * c)},
           {s * (b * c + a * d), 1.0 - s * (b * b + d * d), s * (c * d - a * b)},
           {s * (b * d - a * c), s * (c * d + a * b), 1.0 - s * (b * b + c * c)}}};
}

/// By scaling and squaring: exact to rounding for stretches from 1/20 to 20.
Mat exponential(const Mat &H) {
  constexpr int n_squarings = 5;
  Mat result = Mat::identity();
  for (int order = 8; order > 0; --order)
    result = Mat::identity() + Pack(1.0 / (order << n_squarings)) * (H * result);
  for (int i = 0; i < n_squarings; ++i)
    result = result * result;
  return result;
}

Fields encode(DeformationEncoding encoding, const Mat &F) {
  Frames frames = singular_frames(F);
  if (encoding == DeformationEncoding::svd)
    align(frames);
  Mat u;
  Vec log_stretches;
  for (int j = 0; j < 3; ++j) {
    const Pack stretch = norm(frames.w[j]);
    u[j] = frames.w[j] / stretch;
    log_stretches[j] = log(stretch);
  }
  Fields fields{};
  if (encoding == DeformationEncoding::svd) {
    to_quaternion(transpose(u), &fields[0]);
    to_quaternion(transpose(frames.v), &fields[4]);
    std::ranges::copy(log_stretches.entries, &fields[8]);
    return fields;
  }
  to_quaternion(transpose(u) * frames.v, &fields[0]);
  Mat H{};
  for (int j = 0; j < 3; ++j)
    H += outer(log_stretches[j] * frames.v[j], frames.v[j]);
  std::ranges::copy(std::array{H[0][0], H[1][1], H[2][2], H[0][1], H[0][2], H[1][2]}, &fields[4]);
  return fields;
}

struct Decoded {
  Mat F;
  Pack log_determinant;
  Pack least_squared_norm;
};

HWY_INLINE Decoded decode(DeformationEncoding encoding, const Fields &f) {
  if (encoding == DeformationEncoding::polar) {
    const Mat H{{{f[4], f[7], f[8]}, {f[7], f[5], f[9]}, {f[8], f[9], f[6]}}};
    return {to_rotation(&f[0]) * exponential(H), trace(H), squared_norm(&f[0])};
  }
  const Mat v = transpose(to_rotation(&f[4]));
  const Mat stretched{{exp(f[8]) * v[0], exp(f[9]) * v[1], exp(f[10]) * v[2]}};
  return {to_rotation(&f[0]) * stretched, f[8] + f[9] + f[10], min(squared_norm(&f[0]), squared_norm(&f[4]))};
}

/// Lane i of packs[k] is entry k of the i-th group of `width` values. The last group fills the spare lanes.
HWY_INLINE void load_groups(const double *groups, int n_groups, int width, Pack *packs) {
  std::int32_t starts[Pack::lanes];
  for (int i = 0; i < Pack::lanes; ++i)
    starts[i] = std::min(i, n_groups - 1) * width;
  for (int k = 0; k < width; ++k)
    packs[k] = Pack::gather(groups + k, starts);
}

HWY_INLINE std::array<double, Pack::lanes> lanes_of(Pack pack) {
  std::array<double, Pack::lanes> lanes;
  pack.store(lanes.data());
  return lanes;
}

} // namespace

[[gnu::flatten]] void encode_deformation(DeformationEncoding encoding, std::span<const Mat3> gradients,
                                         std::span<double> fields) {
  const int n_fields = n_fields_of(encoding);
  for (std::size_t first = 0; first < gradients.size(); first += Pack::lanes) {
    const int count = static_cast<int>(std::min<std::size_t>(Pack::lanes, gradients.size() - first));
    Pack F[9];
    load_groups(&gradients[first][0][0], count, 9, F);
    const Fields packs = encode(encoding, {{{F[0], F[1], F[2]}, {F[3], F[4], F[5]}, {F[6], F[7], F[8]}}});
    for (int k = 0; k < n_fields; ++k) {
      const auto lanes = lanes_of(packs[k]);
      for (int i = 0; i < count; ++i)
        fields[(first + i) * n_fields + k] = lanes[i];
    }
  }
}

[[gnu::flatten]] void decode_deformation(DeformationEncoding encoding, std::span<const double> fields,
                                         std::span<const Index> positions, std::span<Mat3> gradients,
                                         DecodingRecord &record) {
  const int n_fields = n_fields_of(encoding);
  Fields packs{};
  for (std::size_t first = 0; first < positions.size(); first += Pack::lanes) {
    const int count = static_cast<int>(std::min<std::size_t>(Pack::lanes, positions.size() - first));
    load_groups(&fields[first * n_fields], count, n_fields, packs.data());
    const Decoded decoded = decode(encoding, packs);
    double F[9][Pack::lanes];
    for (int k = 0; k < 9; ++k)
      decoded.F[k / 3][k % 3].store(F[k]);
    const auto log_determinants = lanes_of(decoded.log_determinant);
    const auto squared_norms = lanes_of(decoded.least_squared_norm);
    for (int i = 0; i < count; ++i) {
      if (squared_norms[i] < least_quaternion_norm * least_quaternion_norm) {
        record.cancelled.push_back(positions[first + i]);
        continue;
      }
      for (int k = 0; k < 9; ++k)
        gradients[positions[first + i]][k / 3][k % 3] = F[k][i];
      record.least_log_determinant = std::min(record.least_log_determinant, log_determinants[i]);
      record.greatest_log_determinant = std::max(record.greatest_log_determinant, log_determinants[i]);
    }
  }
}

} // namespace heart_em
