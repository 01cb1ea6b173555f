#include "base/cache.h"

#include <cstdlib>
#include <fmt/format.h>
#include <fstream>
#include <random>
#include <string_view>

namespace heart_em {
namespace {

std::size_t digest(const Bytes &bytes) {
  return std::hash<std::string_view>()({bytes.data(), bytes.size()});
}

} // namespace

std::string version() {
  return HEART_EM_VERSION;
}

Cache Cache::of_user() {
  for (const auto &[variable, subfolder] :
       {std::pair{"HEART_EM_CACHE", ""}, {"XDG_CACHE_HOME", "heart_em"}, {"HOME", ".cache/heart_em"}})
    if (const char *value = std::getenv(variable); value && *value)
      return Cache(std::filesystem::path(value) / subfolder);
  return {};
}

std::filesystem::path Cache::file(const std::string &kind, const Bytes &inputs) const {
  return folder_ / version() / fmt::format("{}-{:016x}.bin", kind, digest(inputs));
}

std::optional<Bytes> Cache::load(const std::string &kind, const Bytes &inputs) const {
  if (folder_.empty())
    return std::nullopt;
  const auto path = file(kind, inputs);
  std::size_t checksum = 0;
  std::error_code error;
  const auto size = std::filesystem::file_size(path, error);
  if (error || size < sizeof checksum)
    return std::nullopt;
  Bytes value(size - sizeof checksum);
  std::ifstream in(path, std::ios::binary);
  in.read(reinterpret_cast<char *>(&checksum), sizeof checksum);
  in.read(value.data(), static_cast<std::streamsize>(value.size()));
  if (!in || checksum != digest(value))
    return std::nullopt;
  return value;
}

void Cache::store(const std::string &kind, const Bytes &inputs, const Bytes &value) const {
  if (folder_.empty())
    return;
  const auto path = file(kind, inputs);
  const auto draft = fmt::format("{}.{:08x}", path.string(), std::random_device()());
  std::error_code error;
  std::filesystem::create_directories(path.parent_path(), error);
  const std::size_t checksum = digest(value);
  std::ofstream out(draft, std::ios::binary);
  out.write(reinterpret_cast<const char *>(&checksum), sizeof checksum);
  out.write(value.data(), static_cast<std::streamsize>(value.size()));
  out.close();
  if (out)
    std::filesystem::rename(draft, path, error);
  std::filesystem::remove(draft, error);
}

} // namespace heart_em
