#include "parallel/communicator.h"

#include "base/error.h"

#include <algorithm>
#include <chrono>
#include <deal.II/base/mpi.h>
#include <optional>
#include <thread>

namespace heart_em {
namespace {

constexpr int bytes_tag = 7001;
constexpr std::size_t largest_message = std::size_t(1) << 30; // MPI counts are 32-bit

template <typename Move>
void in_chunks(std::size_t size, const Move &move) {
  for (std::size_t start = 0; start < size; start += largest_message)
    move(start, static_cast<int>(std::min(largest_message, size - start)));
}

/// The least `value` over the ranks. A long wait sleeps instead of spinning, to leave the core to others.
int patient_minimum(int value, MPI_Comm handle) {
  using namespace std::chrono_literals;
  MPI_Request request{};
  MPI_Iallreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_MIN, handle, &request);
  const auto start = std::chrono::steady_clock::now();
  for (int done = 0; !done;) {
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    if (!done && std::chrono::steady_clock::now() - start > 50ms)
      std::this_thread::sleep_for(1ms);
  }
  return value;
}

} // namespace

Communicator::Communicator(MPI_Comm handle) : handle_(handle) {
  MPI_Comm_rank(handle, &rank_);
  MPI_Comm_size(handle, &size_);
}

double Communicator::reduce(double x, MPI_Op operation) const {
  MPI_Allreduce(MPI_IN_PLACE, &x, 1, MPI_DOUBLE, operation, handle_);
  return x;
}

void Communicator::sum(std::span<double> values) const {
  if (!values.empty())
    MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM, handle_);
}

void Communicator::together(const std::function<void()> &work) const {
  ExitCode code = ExitCode::done;
  std::vector<std::string> message_and_key;
  try {
    work();
  } catch (const Error &error) {
    code = error.code();
    message_and_key = {error.what(), error.key()};
  }
  const int first = patient_minimum(message_and_key.empty() ? size_ : rank_, handle_);
  if (first == size_)
    return;
  broadcast(code, first);
  broadcast(message_and_key, first);
  throw Error(code, message_and_key[0], message_and_key[1]);
}

void Communicator::on_root(const std::function<void()> &work) const {
  together([&] {
    if (is_root())
      work();
  });
}

void Communicator::send_bytes(const Bytes &bytes, int to) const {
  const std::uint64_t size = bytes.size();
  MPI_Send(&size, 1, MPI_UINT64_T, to, bytes_tag, handle_);
  in_chunks(size,
            [&](std::size_t start, int n) { MPI_Send(&bytes[start], n, MPI_CHAR, to, bytes_tag, handle_); });
}

Bytes Communicator::receive_bytes(int from) const {
  std::uint64_t size = 0;
  MPI_Recv(&size, 1, MPI_UINT64_T, from, bytes_tag, handle_, MPI_STATUS_IGNORE);
  Bytes bytes(size);
  in_chunks(size, [&](std::size_t start, int n) {
    MPI_Recv(&bytes[start], n, MPI_CHAR, from, bytes_tag, handle_, MPI_STATUS_IGNORE);
  });
  return bytes;
}

void Communicator::broadcast_bytes(Bytes &bytes, int from) const {
  std::uint64_t size = bytes.size();
  MPI_Bcast(&size, 1, MPI_UINT64_T, from, handle_);
  bytes.resize(size);
  in_chunks(size, [&](std::size_t start, int n) { MPI_Bcast(&bytes[start], n, MPI_CHAR, from, handle_); });
}

std::vector<Bytes> Communicator::gather_bytes(const Bytes &bytes) const {
  if (!is_root()) {
    send_bytes(bytes, 0);
    return {};
  }
  std::vector<Bytes> all{bytes};
  for (int from = 1; from < size_; ++from)
    all.push_back(receive_bytes(from));
  return all;
}

Bytes Communicator::scatter_bytes(const std::function<Bytes(int)> &make) const {
  if (!is_root())
    return receive_bytes(0);
  for (int to = 1; to < size_; ++to)
    send_bytes(make(to), to);
  return make(0);
}

std::map<int, Bytes> Communicator::exchange_bytes(const std::map<int, Bytes> &outgoing) const {
  const std::map<unsigned int, Bytes> by_rank(outgoing.begin(), outgoing.end());
  auto incoming = dealii::Utilities::MPI::some_to_some(handle_, by_rank);
  return {std::make_move_iterator(incoming.begin()), std::make_move_iterator(incoming.end())};
}

} // namespace heart_em
