#pragma once

#include <cmath>
#include <cstdint>

namespace heart_em {

/// The number of a point, cell or face.
using Index = std::int32_t;

/// Three components of a scalar or SIMD number.
template <typename Number>
struct Vector {
  Number entries[3]{};

  constexpr Number &operator[](int i) { return entries[i]; }
  constexpr const Number &operator[](int i) const { return entries[i]; }
  bool operator==(const Vector &) const = default;

  friend Vector operator+(const Vector &a, const Vector &b) {
    return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
  }
  friend Vector operator-(const Vector &a, const Vector &b) {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
  }
  friend Vector operator-(const Vector &a) { return {-a[0], -a[1], -a[2]}; }
  friend Vector operator*(const Number &s, const Vector &a) { return {s * a[0], s * a[1], s * a[2]}; }
  friend Vector operator/(const Vector &a, const Number &s) { return (1.0 / s) * a; }
  Vector &operator+=(const Vector &b) { return *this = *this + b; }
  Vector &operator-=(const Vector &b) { return *this = *this - b; }
};

template <typename Number>
inline Number dot(const Vector<Number> &a, const Vector<Number> &b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

template <typename Number>
inline Vector<Number> cross(const Vector<Number> &a, const Vector<Number> &b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

template <typename Number>
inline Number norm(const Vector<Number> &a) {
  using std::sqrt;
  return sqrt(dot(a, a));
}

template <typename Number>
inline Vector<Number> normalized(const Vector<Number> &a) {
  return a / norm(a);
}

/// A 3 x 3 matrix, indexed [row][column].
template <typename Number>
struct Matrix {
  Vector<Number> rows[3]{};

  static Matrix identity() { return {{{1.0, 0.0, 0.0}, {0.0, 1.0, 0.0}, {0.0, 0.0, 1.0}}}; }
  constexpr Vector<Number> &operator[](int i) { return rows[i]; }
  constexpr const Vector<Number> &operator[](int i) const { return rows[i]; }

  friend Matrix operator+(const Matrix &a, const Matrix &b) {
    return {{a[0] + b[0], a[1] + b[1], a[2] + b[2]}};
  }
  friend Matrix operator-(const Matrix &a, const Matrix &b) {
    return {{a[0] - b[0], a[1] - b[1], a[2] - b[2]}};
  }
  friend Matrix operator*(const Number &s, const Matrix &a) { return {{s * a[0], s * a[1], s * a[2]}}; }
  friend Vector<Number> operator*(const Matrix &a, const Vector<Number> &v) {
    return {dot(a[0], v), dot(a[1], v), dot(a[2], v)};
  }
  friend Matrix operator*(const Matrix &a, const Matrix &b) {
    const auto row = [&](int i) { return a[i][0] * b[0] + a[i][1] * b[1] + a[i][2] * b[2]; };
    return {{row(0), row(1), row(2)}};
  }
  Matrix &operator+=(const Matrix &b) { return *this = *this + b; }
};

template <typename Number>
inline Matrix<Number> transpose(const Matrix<Number> &a) {
  return {{{a[0][0], a[1][0], a[2][0]}, {a[0][1], a[1][1], a[2][1]}, {a[0][2], a[1][2], a[2][2]}}};
}

template <typename Number>
inline Matrix<Number> outer(const Vector<Number> &a, const Vector<Number> &b) {
  return {{a[0] * b, a[1] * b, a[2] * b}};
}

template <typename Number>
inline Number trace(const Matrix<Number> &a) {
  return a[0][0] + a[1][1] + a[2][2];
}

template <typename Number>
inline Number determinant(const Matrix<Number> &a) {
  return dot(a[0], cross(a[1], a[2]));
}

/// det(A) times the transposed inverse of A.
template <typename Number>
inline Matrix<Number> cofactor(const Matrix<Number> &a) {
  return {{cross(a[1], a[2]), cross(a[2], a[0]), cross(a[0], a[1])}};
}

template <typename Number>
inline Matrix<Number> inverse(const Matrix<Number> &a) {
  return Number(1.0 / determinant(a)) * transpose(cofactor(a));
}

using Vec3 = Vector<double>;
using Mat3 = Matrix<double>;

} // namespace heart_em
