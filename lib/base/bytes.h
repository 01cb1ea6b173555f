#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <map>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

// Flat binary form of plain data, for messages between ranks and for the cache. A struct that holds
// containers takes part through a method `void members(auto &visit) { visit(a, b, c); }`.
namespace heart_em {

using Bytes = std::vector<char>;

class ByteWriter {
public:
  template <typename... T>
  void operator()(const T &...values) {
    (write(values), ...);
  }
  Bytes bytes;

private:
  void append(const void *data, std::size_t size) {
    const auto *first = static_cast<const char *>(data);
    bytes.insert(bytes.end(), first, first + size);
  }
  template <typename T>
  void write(const T &value) {
    if constexpr (std::is_trivially_copyable_v<T>)
      append(&value, sizeof(T));
    else
      const_cast<T &>(value).members(*this);
  }
  template <typename T>
  void write(const std::vector<T> &values) {
    write(values.size());
    if constexpr (std::is_trivially_copyable_v<T>)
      append(values.data(), values.size() * sizeof(T));
    else
      for (const T &value : values)
        write(value);
  }
  void write(const std::string &text) { write(Bytes(text.begin(), text.end())); }
  template <typename Key, typename T>
  void write(const std::map<Key, T> &values) {
    write(values.size());
    for (const auto &item : values)
      (*this)(item.first, item.second);
  }
};

class ByteReader {
public:
  explicit ByteReader(std::span<const char> bytes) : rest_(bytes) {}
  template <typename... T>
  void operator()(T &...values) {
    (read(values), ...);
  }

private:
  void take(void *data, std::size_t size) {
    if (size > rest_.size())
      throw std::logic_error("packed data end early");
    if (size > 0)
      std::memcpy(data, rest_.data(), size);
    rest_ = rest_.subspan(size);
  }
  std::size_t count() {
    std::size_t n = 0;
    read(n);
    return n;
  }
  template <typename T>
  void read(T &value) {
    if constexpr (std::is_trivially_copyable_v<T>)
      take(&value, sizeof(T));
    else
      value.members(*this);
  }
  template <typename T>
  void read(std::vector<T> &values) {
    values.resize(count());
    if constexpr (std::is_trivially_copyable_v<T>)
      take(values.data(), values.size() * sizeof(T));
    else
      for (T &value : values)
        read(value);
  }
  void read(std::string &text) {
    text.resize(count());
    take(text.data(), text.size());
  }
  template <typename Key, typename T>
  void read(std::map<Key, T> &values) {
    values.clear();
    for (std::size_t n = count(); n > 0; --n) {
      Key key{};
      read(key);
      read(values[key]);
    }
  }

  std::span<const char> rest_;
};

template <typename... T>
Bytes pack(const T &...values) {
  ByteWriter writer;
  writer(values...);
  return std::move(writer.bytes);
}

template <typename T>
T unpack(std::span<const char> bytes) {
  T value{};
  ByteReader reader(bytes);
  reader(value);
  return value;
}

} // namespace heart_em
