#pragma once

// Every binary format here is little-endian.

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

namespace drape {

template <class Unsigned>
void append_little_endian(std::string& bytes, Unsigned value) {
  for (std::size_t k = 0; k < sizeof value; ++k) bytes += static_cast<char>(value >> 8 * k);
}

inline void append_int(std::string& bytes, int value) {
  append_little_endian(bytes, static_cast<std::uint32_t>(value));
}

inline void append_float(std::string& bytes, double value) {
  append_little_endian(bytes, std::bit_cast<std::uint32_t>(static_cast<float>(value)));
}

}  // namespace drape
