// Asks Linux for huge pages under large arrays, which most systems give only on request. They save page
// faults in the set-up, and misses of the address cache in the sparse kernels.

#include <cstdint>
#include <cstdlib>
#include <new>
#include <sys/mman.h>

namespace {

void *advised(void *block, std::size_t size) {
  if (!block)
    throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = 4096, huge_page = 2 << 20;
  if (const std::size_t offset = reinterpret_cast<std::uintptr_t>(block) % page; size >= 2 * huge_page)
    madvise(static_cast<char *>(block) - offset, size + offset, MADV_HUGEPAGE);
#endif
  return block;
}

} // namespace

void *operator new(std::size_t size) {
  return advised(std::malloc(size > 0 ? size : 1), size);
}
void operator delete(void *block) noexcept {
  std::free(block);
}
void operator delete(void *block, std::size_t /*size*/) noexcept {
  std::free(block);
}

void *operator new(std::size_t size, std::align_val_t alignment) {
  const auto step = static_cast<std::size_t>(alignment);
  return advised(std::aligned_alloc(step, (size / step + 1) * step), size);
}
void operator delete(void *block, std::align_val_t /*alignment*/) noexcept {
  std::free(block);
}
void operator delete(void *block, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
  std::free(block);
}
