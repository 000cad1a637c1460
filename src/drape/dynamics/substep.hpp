#pragma once

namespace drape {

struct Substep {
  int index = 0;        // within its frame
  double length = 0;    // h, s
  double progress = 0;  // the share of the frame that has passed at its end
  double end_time = 0;  // s
};

// The share of its remaining way that a timed move covers in a frame. Every move ends with a frame.
inline double share_of_move(double seconds_left, double time_step) {
  return seconds_left > time_step ? time_step / seconds_left : 1;
}

}  // namespace drape
