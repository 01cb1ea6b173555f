#pragma once

#include "heart/case.h"
#include "io/parameter_file.h"
#include "parallel/communicator.h"

namespace heart_em {

/// A parameter file with the changes of the command line, read and checked as far as that needs no mesh.
struct Input {
  Case settings;
  std::optional<ParameterFile> file;

  Input(const Communicator &ranks, const std::filesystem::path &path,
        const std::vector<std::string> &overrides);
};

} // namespace heart_em
