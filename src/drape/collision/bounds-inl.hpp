// The box test, for kernels that make it in their inner loops.

#if defined(DRAPE_BOUNDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef DRAPE_BOUNDS_INL
#undef DRAPE_BOUNDS_INL
#else
#define DRAPE_BOUNDS_INL
#endif

#include "drape/collision/bounds.hpp"
#include "drape/constraints/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace drape::HWY_NAMESPACE {

template <class D>
HWY_INLINE std::uint32_t bits_of(D tag, hn::Mask<D> mask) {
  std::uint8_t bytes[8] = {};
  hn::StoreMaskBits(tag, mask, bytes);
  return lanes > 8 ? bytes[0] | bytes[1] << 8 : bytes[0];
}

HWY_INLINE std::uint32_t first_bits(int size) { return (1U << std::min(size, batch_size)) - 1; }

// A bit for each box that comes within `reach` of the one whose k-th bounds are low[k * stride], high[k *
// stride].
HWY_INLINE std::uint32_t overlap_bits(const float* low, const float* high, int stride, float reach,
                                      const SweptBoxes& boxes) {
  std::uint32_t bits = 0;
  for (int lane = 0; lane < batch_size; lane += lanes) {
    Floats apart[3];
    for (int k = 0; k < 3; ++k) {
      const Floats above = min(load(&boxes.low[k].lane[lane]) - high[k * stride],
                               load(&boxes.low[k + 3].lane[lane]) - high[(k + 3) * stride]);
      const Floats below = min(low[k * stride] - load(&boxes.high[k].lane[lane]),
                               low[(k + 3) * stride] - load(&boxes.high[k + 3].lane[lane]));
      apart[k] = max(max(above, below), 0.0F);
    }
    const Floats squared = apart[0] * apart[0] + apart[1] * apart[1] + apart[2] * apart[2];
    bits |= bits_of(Tag{}, squared < reach * reach) << lane;
  }
  return bits;
}

HWY_INLINE std::uint32_t overlap_bits(const SweptBox& box, float reach, const SweptBoxes& boxes) {
  return overlap_bits(box.low.data(), box.high.data(), 1, reach, boxes);
}

HWY_INLINE std::uint32_t overlap_bits(const SweptBoxes& queries, int query, float reach,
                                      const SweptBoxes& boxes) {
  return overlap_bits(reinterpret_cast<const float*>(queries.low.data()) + query,
                      reinterpret_cast<const float*>(queries.high.data()) + query, batch_size, reach, boxes);
}

}  // namespace drape::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
