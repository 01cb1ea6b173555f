#include "mesh_io/hdf5_file.h"

#include "mesh_io/limits.h"
#include "mesh_io/raw_mesh.h"
#include "mesh_io/scanner.h"

#include <fmt/format.h>
#include <hdf5.h>

namespace heart_em {
namespace {

/// An identifier of the library, negative if the call that gave it failed.
struct Handle {
  explicit Handle(hid_t value) : id(value) {}
  Handle(const Handle &) = delete;
  Handle &operator=(const Handle &) = delete;
  ~Handle() {
    if (id >= 0)
      H5Idec_ref(id);
  }

  hid_t id;
};

constexpr std::size_t best_gzip_ratio = 1000;

} // namespace

std::vector<double> read_hdf5(const std::filesystem::path &file, const std::string &name, std::size_t size) {
  const RawMesh named{file};
  bytes_of(file, 0);
  H5Eset_auto(H5E_DEFAULT, nullptr, nullptr);
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  H5Pset_file_locking(access.id, false, true); // Many network file systems have no locks.
  const Handle opened(H5Fopen(file.c_str(), H5F_ACC_RDONLY, access.id));
  if (opened.id < 0)
    throw named.error("is cut short, damaged or no HDF5 file. Save it again.");
  const Handle data(H5Dopen(opened.id, name.c_str(), H5P_DEFAULT));
  if (data.id < 0)
    throw named.error(
        fmt::format("has no data set \"{}\". Check that it belongs to the XDMF file.", printable(name)));
  const hssize_t found = H5Sget_simple_extent_npoints(Handle(H5Dget_space(data.id)).id);
  if (found != static_cast<hssize_t>(size))
    throw named.error(
        fmt::format("\"{}\" holds {} numbers, but the XDMF file announces {}. Check that the two "
                    "belong together.",
                    printable(name), found, size));
  if (const std::size_t room = best_gzip_ratio * std::filesystem::file_size(file); size > room)
    throw named.error(why_too_many(found, room));
  std::vector<double> values(size);
  if (size > 0 && H5Dread(data.id, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) < 0)
    throw named.error(fmt::format(
        "\"{}\" cannot be read as numbers. Save it again, with gzip or no compression.", printable(name)));
  return values;
}

} // namespace heart_em
