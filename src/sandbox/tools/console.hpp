#pragma once

// On Windows, a program with a window starts with no console, and printing fails.

namespace drape::sandbox {

// Makes the standard streams writable: to the terminal that started the program, if one did.
void open_standard_streams();

// Says why the program ends: on standard error, or in a dialog if that leads nowhere.
void report_failure(const char* cause);

}  // namespace drape::sandbox
