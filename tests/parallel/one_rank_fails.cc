#include "base/error.h"
#include "parallel/program.h"

int main(int argc, char **argv) {
  return heart_em::run_program(argc, argv, [](const heart_em::Communicator &ranks) {
    if (ranks.rank() == 1)
      throw heart_em::run_error("this rank alone has failed");
    ranks.sum(1.0);
  });
}
