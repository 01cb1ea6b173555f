#pragma once

#include "base/bytes.h"

#include <functional>
#include <map>
#include <mpi.h>
#include <span>
#include <vector>

namespace heart_em {

/// The ranks of a run. Methods are collective unless they say otherwise. Values travel in the form of
/// base/bytes.h.
class Communicator {
public:
  explicit Communicator(MPI_Comm handle = MPI_COMM_WORLD);

  MPI_Comm handle() const { return handle_; }
  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_root() const { return rank_ == 0; }

  double sum(double x) const { return reduce(x, MPI_SUM); }
  double min(double x) const { return reduce(x, MPI_MIN); }
  double max(double x) const { return reduce(x, MPI_MAX); }
  bool any(bool x) const { return max(x ? 1 : 0) > 0; }
  /// Replaces each value by its sum over the ranks.
  void sum(std::span<double> values) const;

  /// Runs `work`, which must not communicate. If it throws an Error on any rank, all ranks throw that of
  /// the first.
  void together(const std::function<void()> &work) const;
  /// The same for work of the root alone.
  void on_root(const std::function<void()> &work) const;

  template <typename T>
  void broadcast(T &value, int from = 0) const {
    Bytes bytes = rank_ == from ? pack(value) : Bytes();
    broadcast_bytes(bytes, from);
    if (rank_ != from)
      value = unpack<T>(bytes);
  }

  /// The values of all ranks, in their order, on the root; empty elsewhere.
  template <typename T>
  std::vector<T> gather(const T &value) const {
    std::vector<T> values;
    for (const Bytes &bytes : gather_bytes(pack(value)))
      values.push_back(unpack<T>(bytes));
    return values;
  }

  template <typename T>
  std::vector<T> all_gather(const T &value) const {
    std::vector<T> values = gather(value);
    broadcast(values);
    return values;
  }

  /// Gives each rank the value that `make(rank)` returns on the root, which holds one of them at a time.
  template <typename T>
  T scatter(const std::function<T(int)> &make) const {
    return unpack<T>(scatter_bytes([&](int rank) { return pack(make(rank)); }));
  }

  /// Sends each value to the rank that is its key. Returns what came, by sender.
  template <typename T>
  std::map<int, T> exchange(const std::map<int, T> &outgoing) const {
    std::map<int, Bytes> packed;
    for (const auto &item : outgoing)
      packed[item.first] = pack(item.second);
    std::map<int, T> incoming;
    for (const auto &item : exchange_bytes(packed))
      incoming[item.first] = unpack<T>(item.second);
    return incoming;
  }

  /// A message between two ranks, which alone take part.
  template <typename T>
  void send(const T &value, int to) const {
    send_bytes(pack(value), to);
  }
  template <typename T>
  T receive(int from) const {
    return unpack<T>(receive_bytes(from));
  }

private:
  void send_bytes(const Bytes &bytes, int to) const;
  Bytes receive_bytes(int from) const;
  double reduce(double x, MPI_Op operation) const;
  void broadcast_bytes(Bytes &bytes, int from) const;
  std::vector<Bytes> gather_bytes(const Bytes &bytes) const;
  Bytes scatter_bytes(const std::function<Bytes(int)> &make) const;
  std::map<int, Bytes> exchange_bytes(const std::map<int, Bytes> &outgoing) const;

  MPI_Comm handle_;
  int rank_ = 0;
  int size_ = 1;
};

} // namespace heart_em
