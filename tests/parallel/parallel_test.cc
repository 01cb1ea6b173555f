#include "parallel/communicator.h"
#include "parallel/ghost_exchange.h"
#include "tests/support/support.h"

namespace heart_em {
namespace {

TEST(Communicator, MovesNestedContainers) {
  const Communicator ranks;
  using Table = std::map<std::string, std::vector<int>>;
  const auto table_of = [](int rank) { return Table{{"rank", {rank, rank + 1}}, {"empty", {}}}; };
  EXPECT_EQ(ranks.scatter<Table>(table_of), table_of(ranks.rank()));
  EXPECT_EQ(ranks.all_gather(table_of(ranks.rank())).back(), table_of(ranks.size() - 1));

  const int next = (ranks.rank() + 1) % ranks.size();
  const int previous = (ranks.rank() + ranks.size() - 1) % ranks.size();
  const auto incoming = ranks.exchange(std::map<int, Table>{{next, table_of(ranks.rank())}});
  EXPECT_EQ(incoming, (std::map<int, Table>{{previous, table_of(previous)}}));
}

TEST(Communicator, AnErrorOfOneRankReachesAll) {
  const Communicator ranks;
  const auto fail_on_last = [&] {
    if (ranks.rank() == ranks.size() - 1)
      throw setting_error("a.b", "is wrong");
  };
  EXPECT_EQ(test::error_text(ExitCode::bad_input, [&] { ranks.together(fail_on_last); }), "a.b is wrong");
}

TEST(GhostExchange, CopiesAndSumsTheRootsItem) {
  const Communicator ranks;
  const std::vector<Index> ghosts = ranks.is_root() ? std::vector<Index>{} : std::vector<Index>{0};
  const GhostExchange exchange(ranks, 1, ghosts, 2);
  std::vector<double> values(2 + 2 * ghosts.size(), 0.0);
  values[1] = 5 + ranks.rank();
  exchange.update<double>(values);
  EXPECT_EQ(values.back(), 5);
  exchange.accumulate<double>(values);
  EXPECT_EQ(values.back(), ranks.is_root() ? 5 * ranks.size() : 0);
}

} // namespace
} // namespace heart_em
