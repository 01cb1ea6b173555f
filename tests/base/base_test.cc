#include "base/cache.h"
#include "base/formula.h"
#include "tests/support/support.h"

#include <gmock/gmock.h>

namespace heart_em {
namespace {

using testing::HasSubstr;

TEST(Suggestion, NamesANearWordOrListsAll) {
  EXPECT_EQ(suggestion("stifness", {"damping", "stiffness"}), "Did you mean \"stiffness\"?");
  EXPECT_EQ(suggestion("colour", {"damping", "stiffness"}), "Choose from: damping, stiffness.");
}

TEST(Cache, ComputesOncePerInputAndAgainAfterDamage) {
  const test::ScratchFolder folder;
  const Cache cache(folder.path());
  int calls = 0;
  const auto get = [&](int input) { return cache.get<int>("count", pack(input), [&] { return ++calls; }); };
  EXPECT_EQ(get(7), 1);
  EXPECT_EQ(get(7), 1);
  EXPECT_EQ(get(8), 2);
  for (const auto &entry : std::filesystem::directory_iterator(folder.path() / version()))
    std::filesystem::resize_file(entry, entry.file_size() - 1);
  EXPECT_EQ(get(7), 3);
}

TEST(Formula, DefinesVariablesAndGivesSeveralResults) {
  const Formula formula("r = sqrt(x^2 + y^2), x / r, y >= 4 ? r : 0", {"x", "y"}, 2, "key");
  EXPECT_DOUBLE_EQ(formula({3, 4})[0], 0.6);
  EXPECT_DOUBLE_EQ(formula({3, 4})[1], 5);
  EXPECT_THAT(test::error_text(ExitCode::bad_input, [&] { formula({0, 0}); }), HasSubstr("(x, y) = (0, 0)"));
}

TEST(Formula, RefusesUnknownNamesAndDecimalCommas) {
  EXPECT_THAT(test::error_text(ExitCode::bad_input, [] { Formula("2 * u", {"t"}, 1, "key"); }),
              HasSubstr("\"u\""));
  EXPECT_THAT(test::error_text(ExitCode::bad_input, [] { Formula("0,5", {"t"}, 1, "key"); }),
              HasSubstr("2 values"));
}

} // namespace
} // namespace heart_em
