#pragma once

#include "linear_algebra/block_matrix.h"

#include <memory>

namespace heart_em {

/// MUMPS through Trilinos, as the yardstick of our own factorisation. Serial.
class Mumps {
public:
  explicit Mumps(const BlockMatrix &matrix);
  ~Mumps();

  void factor();
  void solve();

private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

} // namespace heart_em
