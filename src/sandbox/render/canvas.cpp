#include "sandbox/render/canvas.hpp"

#include <algorithm>

namespace drape::sandbox {

void Canvas::resize(glm::ivec2 size, int samples) {
  if (size == size_ && samples == samples_) return;
  size_ = size;
  samples_ = samples;
  GLint most_samples = 0;
  glGetIntegerv(GL_MAX_SAMPLES, &most_samples);
  const auto attach = [&](GLuint framebuffer, GLenum place, GLuint storage, GLenum format, int wanted) {
    glBindRenderbuffer(GL_RENDERBUFFER, storage);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, std::min(wanted, most_samples), format, size.x, size.y);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, place, GL_RENDERBUFFER, storage);
  };
  attach(panes_, GL_COLOR_ATTACHMENT0, panes_colour_, GL_RGBA8, samples);
  attach(panes_, GL_DEPTH_ATTACHMENT, panes_depth_, GL_DEPTH_COMPONENT24, samples);
  attach(picture_, GL_COLOR_ATTACHMENT0, picture_colour_, GL_RGBA8, 0);
}

void Canvas::bind_picture() const {
  copy(panes_, picture_);
  glBindFramebuffer(GL_FRAMEBUFFER, picture_);
}

void Canvas::copy(GLuint from, GLuint to) const {
  glDisable(GL_SCISSOR_TEST);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, from);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, to);
  glBlitFramebuffer(0, 0, size_.x, size_.y, 0, 0, size_.x, size_.y, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

Image Canvas::read() const {
  const int row = 3 * size_.x;
  Image image{size_.x, size_.y, std::vector<std::uint8_t>(static_cast<size_t>(row) * size_.y)};
  glBindFramebuffer(GL_READ_FRAMEBUFFER, picture_);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, size_.x, size_.y, GL_RGB, GL_UNSIGNED_BYTE, image.pixels.data());
  for (int y = 0; y < size_.y / 2; ++y) {
    const auto upper = image.pixels.begin() + y * row;
    std::swap_ranges(upper, upper + row, image.pixels.begin() + (size_.y - 1 - y) * row);
  }
  return image;
}

}  // namespace drape::sandbox
