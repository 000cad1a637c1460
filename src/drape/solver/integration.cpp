// The kernels that sweep over all particles or anchors.

#include "drape/solver/integration.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "drape/solver/integration.cpp"
#include <hwy/foreach_target.h>

#include "drape/constraints/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace drape::HWY_NAMESPACE {

void predict_run(Particles& particles, const Particles::Run& run, const Vec3f& fall, float loss) {
#if HWY_TARGET == HWY_SCALAR
  for (int i = run.begin; i < run.end; ++i) {
    const Vec3f travel = particles.travel(i);
    particles.strides[i].xyz = particles.inverse_mass(i) > 0 ? travel + (fall - loss * travel) : Vec3f(0);
    particles.offsets[i].xyz += particles.strides[i].xyz;
    particles.predicted[i] = particles.offsets[i];
  }
#else
  // Quads are used as they lie: the inverse mass cancels in offset - predicted.
  auto* offsets = reinterpret_cast<float*>(particles.offsets.data());
  auto* predicted = reinterpret_cast<float*>(particles.predicted.data());
  auto* strides = reinterpret_cast<float*>(particles.strides.data());
  const Quad fall_quad{fall};
  const Floats gain = hn::LoadDup128(Tag{}, reinterpret_cast<const float*>(&fall_quad));
  for (int i = 4 * run.begin, end = 4 * run.end; i < end; i += lanes) {
    const Floats offset = load(offsets + i);
    const Floats travel = load(strides + i) + (offset - load(predicted + i));
    const Floats stride =
        select(Floats(hn::Broadcast<3>(offset.raw)) > 0.0F, travel + (gain - loss * travel), 0.0F);
    store(stride, strides + i);
    store(offset + stride, offsets + i);
    store(offset + stride, predicted + i);
  }
#endif
}

void follow_anchors_of(Batches& batches, const Particles& particles) {
  const Quad* anchors = particles.anchors.data();
  const int stride = batches.values_per_batch();
  const int others = batches.kind->particles - 1;
  Lanes<float>* arms = batches.values.data() + batches.kind->rest_values;
  for (int batch = 0, size = batches.size(); batch < size; ++batch) {
    for (int lane = 0; lane < batch_size; lane += lanes) {
      const V3<Floats> first = gather(anchors, &batches.slots[0][batch].lane[lane]).xyz;
      for (int other = 0; other < others; ++other) {
        store_v3(gather(anchors, &batches.slots[other + 1][batch].lane[lane]).xyz - first,
                 arms + batch * stride + 3 * other, lane);
      }
    }
  }
}

}  // namespace drape::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace drape {

HWY_EXPORT(predict_run);
HWY_EXPORT(follow_anchors_of);

void predict(Particles& particles, const Particles::Run& run, const Vec3f& fall, float loss) {
  HWY_DYNAMIC_DISPATCH(predict_run)(particles, run, fall, loss);
}

void follow_anchors(Batches& batches, const Particles& particles) {
  HWY_DYNAMIC_DISPATCH(follow_anchors_of)(batches, particles);
}

void advance_anchors(Particles& particles, const Particles::Run& run) {
  for (int i = run.begin; i < run.end; ++i) {
    particles.strides[i].xyz = particles.travel(i);
    const Vec3f anchor = particles.anchors[i].xyz + particles.offsets[i].xyz;
    particles.offsets[i].xyz -= anchor - particles.anchors[i].xyz;
    particles.anchors[i].xyz = anchor;
    particles.predicted[i] = particles.offsets[i];
  }
}

}  // namespace drape
#endif
