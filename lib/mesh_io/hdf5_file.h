#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace heart_em {

/// A data set of an HDF5 file, which must hold just `size` numbers.
std::vector<double> read_hdf5(const std::filesystem::path &file, const std::string &name, std::size_t size);

} // namespace heart_em
