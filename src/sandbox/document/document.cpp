#include "sandbox/document/document.hpp"

#include <utility>

namespace drape::sandbox {

std::optional<MeshFit> Document::fit() const {
  std::optional<MeshFit> now = source()->fit;
  if (now) now->scale = common(scene().bodies.front()).placement.scale;
  return now;
}

void Document::open(Source source) {
  if (!empty()) remember();
  source.saved = source.opened;
  now_.setup = source.opened;
  now_.source = std::make_shared<Source>(std::move(source));
}

void Document::edit(Scene scene) {
  if (scene == this->scene()) return;
  SetupPtr edited = make_setup(std::move(scene), now_.setup.get());
  if (!in_gesture_) remember();
  in_gesture_ = true;
  now_.setup = std::move(edited);
}

void Document::mark(std::shared_ptr<Moment> before) {
  remember();
  past_.back().moment = std::move(before);
}

void Document::roll_back(const SetupPtr& accepted) {
  now_.setup = accepted;
  if (can_undo() && past_.back().setup == accepted && !past_.back().moment) {
    now_.source = past_.back().source;
    past_.pop_back();
    end_gesture();
  }
}

void Document::remember() {
  past_.push_back(now_);
  if (count(past_) > most_undo_steps) past_.pop_front();
  future_.clear();
  end_gesture();
}

std::shared_ptr<Moment> Document::travel(std::deque<Revision>& from, std::deque<Revision>& to) {
  if (from.empty()) return nullptr;
  end_gesture();
  to.push_back(std::exchange(now_, std::move(from.back())));
  from.pop_back();
  to.back().moment = std::exchange(now_.moment, nullptr);
  return to.back().moment;
}

}  // namespace drape::sandbox
