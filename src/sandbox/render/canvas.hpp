#pragma once

#include "sandbox/render/gl.hpp"
#include "sandbox/render/image.hpp"

namespace drape::sandbox {

// The window's picture, off screen. The panes are drawn with several samples a pixel and kept, so that a
// change to the panel alone does not draw them again; and a screenshot is whole even if the window is
// covered.
class Canvas {
 public:
  void resize(glm::ivec2 size, int samples);
  glm::ivec2 size() const { return size_; }

  void bind_panes() const { glBindFramebuffer(GL_FRAMEBUFFER, panes_); }
  // Starts from the panes as last drawn.
  void bind_picture() const;
  void present() const { copy(picture_, 0); }
  Image read() const;

 private:
  void copy(GLuint from, GLuint to) const;

  gl::Framebuffer panes_;
  gl::Framebuffer picture_;
  gl::Renderbuffer panes_colour_;
  gl::Renderbuffer panes_depth_;
  gl::Renderbuffer picture_colour_;
  glm::ivec2 size_{0};
  int samples_ = 0;
};

}  // namespace drape::sandbox
