#include "sandbox/render/occlusion.hpp"

#include <glm/common.hpp>
#include <utility>

namespace drape::sandbox {

void OcclusionMap::begin(glm::ivec2 pane_size, double shrink) {
  shrink_ = shrink;
  const glm::ivec2 size = glm::max(glm::ivec2(glm::dvec2(pane_size) / shrink_), 1);
  if (std::exchange(size_, size) != size) {
    const auto allocate = [&](const Target& target, GLint storage, GLenum format) {
      gl::bind(gl::occlusion_unit, GL_TEXTURE_2D, target.texture);
      glTexImage2D(GL_TEXTURE_2D, 0, storage, size.x, size.y, 0, format, GL_FLOAT, nullptr);
      for (const GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER}) {
        glTexParameteri(GL_TEXTURE_2D, filter, GL_NEAREST);
      }
      glBindFramebuffer(GL_FRAMEBUFFER, target.framebuffer);
      glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, target.texture, 0);
    };
    allocate(noisy_, GL_RG32F, GL_RG);
    allocate(blurred_, GL_RG32F, GL_RG);
    allocate(nearness_, GL_R32F, GL_RED);
    glBindRenderbuffer(GL_RENDERBUFFER, depth_test_);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT24, size.x, size.y);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depth_test_);
  }
  glBindFramebuffer(GL_FRAMEBUFFER, nearness_.framebuffer);
  glDisable(GL_SCISSOR_TEST);
  glViewport(0, 0, size_.x, size_.y);
  glClearColor(0, 0, 0, 0);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

void OcclusionMap::finish(double reach, double focal_length) const {
  const auto filter = [](const Target& from, const Target& to) {
    glBindFramebuffer(GL_FRAMEBUFFER, to.framebuffer);
    gl::bind(gl::occlusion_unit, GL_TEXTURE_2D, from.texture);
    glDrawArrays(GL_TRIANGLES, 0, 3);
  };
  glBindVertexArray(no_attributes_);
  program_.use();
  program_.set("nearness", gl::occlusion_unit);
  program_.set("reach", reach);
  program_.set("focal_length", focal_length / shrink_);
  filter(nearness_, noisy_);
  blur_.use();
  filter(noisy_, blurred_);
  gl::bind(gl::occlusion_unit, GL_TEXTURE_2D, blurred_.texture);
}

}  // namespace drape::sandbox
