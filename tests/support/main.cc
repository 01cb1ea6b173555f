#include "parallel/communicator.h"

#include <gtest/gtest.h>

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  testing::InitGoogleTest(&argc, argv);
  const heart_em::Communicator ranks;
  if (!ranks.is_root())
    GTEST_FLAG_SET(brief, true);
  const bool failed = ranks.any(RUN_ALL_TESTS() != 0);
  const bool skipped = ranks.any(testing::UnitTest::GetInstance()->skipped_test_count() > 0);
  MPI_Finalize();
  constexpr int shown_as_skipped_by_ctest = 77;
  if (failed)
    return 1;
  return skipped ? shown_as_skipped_by_ctest : 0;
}
