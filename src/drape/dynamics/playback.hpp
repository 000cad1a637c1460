#pragma once

#include <vector>

#include "drape/scene/bodies.hpp"

namespace drape {

// How far a figure has got with its animation. A snapshot saves this.
struct Playhead {
  int clip = -1;    // -1 in the dressing pose
  double time = 0;  // s, in the clip
  double ease = 0;  // from 0 in the dressing pose to 1 in the clip
  bool operator==(const Playhead&) const = default;
};

// Plays a collider's clip. It never jumps, as cloth could not follow: it eases from the dressing pose into
// the clip, goes back through that pose to another clip, and bridges a loop whose ends differ.
class Playback {
 public:
  Playback(const Animation& animation, double scale);

  // While the figure is being dressed, it makes for its dressing pose and stays there.
  Playhead advanced(Playhead playhead, double seconds, bool dressing) const;

  // In the collider's axes, scaled.
  std::vector<Vec3> points_at(const Playhead& playhead) const;

  // Whether this is a playback of that, but for its speed and its loop.
  bool plays(const Animation& animation, double scale) const;
  void follow_settings(const Animation& animation) { animation_ = animation; }

  // Whether a saved playhead is one of this rig's.
  bool fits(const Playhead& playhead) const;

 private:
  Animation animation_;
  double scale_;
  double ease_in_ = 0;  // s
  double bridge_ = 0;   // s, from the clip's end to its start
};

}  // namespace drape
