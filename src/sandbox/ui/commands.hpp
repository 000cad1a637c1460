#pragma once

// What keys, buttons and menus ask for.

#include <span>
#include <string>

#include "sandbox/ui/desk.hpp"

namespace drape::sandbox::ui {

struct Shortcut {
  std::string_view keys;  // as "Ctrl+Z"
  std::string_view does;  // empty for another way to do what the one before does
  void (*action)(Desk&);
  bool repeats = false;
};
std::span<const Shortcut> shortcuts();
void press_keys(Desk& desk, std::string_view keys, bool repeated);

// Something that can be written to a file.
struct Output {
  const char* title;
  const char* ending;  // of the file's name
  void (*write)(Desk&, const std::string& path);
};
std::span<const Output> outputs();
void pick_file_to_write(Desk& desk, const Output& output);
void save_plot(Desk& desk);
void stop_recording(Desk& desk);

// Asks where, the first time. `then` runs once it is saved.
void save_document(Desk& desk, const std::function<void()>& then = {});

void pick_file_to_open(Desk& desk);
void add_collider_of_kind(Desk& desk, ShapeKind kind);
void step_once(Desk& desk);

// Asks first if there are unsaved edits.
void ask_to_quit(Desk& desk);

std::string document_title(const Document& document);

}  // namespace drape::sandbox::ui
