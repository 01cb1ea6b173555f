#include "io/checkpoint_files.h"

#include "base/error.h"
#include "io/files.h"

#include <algorithm>
#include <bit>
#include <fmt/format.h>
#include <fstream>
#include <regex>
#include <zlib.h>

namespace heart_em {
namespace {

static_assert(std::endian::native == std::endian::little && sizeof(std::size_t) == 8, "the format's numbers");

struct Header {
  std::array<char, 20> magic{"heart_em checkpoint"};
  std::uint32_t format_version = 1;
};

std::uint32_t checksum(std::span<const char> bytes) {
  return crc32_z(0, reinterpret_cast<const Bytef *>(bytes.data()), bytes.size());
}

std::optional<Snapshot> read(const std::filesystem::path &path) {
  std::error_code error;
  const auto size = std::filesystem::file_size(path, error);
  if (error || size < sizeof(Header) + sizeof(std::uint32_t))
    return std::nullopt;
  Bytes bytes(size);
  std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size));
  const auto content = std::span(bytes).first(size - sizeof(std::uint32_t));
  if (unpack<std::uint32_t>(std::span(bytes).last(sizeof(std::uint32_t))) != checksum(content))
    return std::nullopt;

  ByteReader reader(content);
  Header header;
  reader(header);
  if (header.magic != Header().magic)
    return std::nullopt;
  if (header.format_version > Header().format_version)
    throw input_error(fmt::format("{}: has format {}, from a newer heart_em. Resume with that one.",
                                  path.string(), header.format_version));
  Snapshot snapshot;
  reader(snapshot.texts, snapshot.numbers);
  return snapshot;
}

} // namespace

std::vector<std::filesystem::path> CheckpointFiles::newest_first() const {
  static const std::regex name(R"(step_\d{10}\.checkpoint)");
  std::vector<std::filesystem::path> files;
  std::error_code ignored;
  for (const auto &entry : std::filesystem::directory_iterator(folder_, ignored))
    if (std::regex_match(entry.path().filename().string(), name))
      files.push_back(entry.path());
  std::ranges::sort(files, std::greater());
  return files;
}

void CheckpointFiles::save(const Snapshot &snapshot, long step, int keep) const {
  ByteWriter writer;
  std::size_t size = 1 << 20; // room for the names and texts, so that the arrays are copied once
  for (const auto &array : snapshot.numbers)
    size += array.second.size() * sizeof(double);
  writer.bytes.reserve(size);
  writer(Header(), snapshot.texts, snapshot.numbers);
  writer(checksum(writer.bytes));
  const auto path = folder_ / fmt::format("step_{:010}.checkpoint", step);
  write_atomically(path, {writer.bytes.data(), writer.bytes.size()});
  // Files of later steps are damaged ones that this run has gone back behind.
  for (const auto &file : newest_first())
    if (std::error_code ignored; file > path || --keep < 0)
      std::filesystem::remove(file, ignored);
}

std::optional<Snapshot>
CheckpointFiles::newest_sound(const std::function<void(const std::string &)> &warn) const {
  for (const auto &file : newest_first()) {
    if (auto snapshot = read(file))
      return snapshot;
    warn(fmt::format("{} is damaged, and is passed over.", file.string()));
  }
  return std::nullopt;
}

} // namespace heart_em
