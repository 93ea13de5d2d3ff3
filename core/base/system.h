#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>

#include "core/base/text.h"

// All that depends on the operating system. Text is UTF-8 everywhere else in the program, paths too.
namespace smop::os {

/// Those that this process may use.
int availableCores();
/// In bytes; infinite if the system does not say.
double installedMemory();

/// Hints about memory that is reserved and not yet touched. Where the system takes none, they do nothing.
void preferHugePages(void* start, std::size_t bytes);
void populatePages(void* start, std::size_t bytes);

/// Lets the calling thread give way to the window's. On Linux the threads that it starts do so too.
void lowerThreadPriority();

/// Sets up signals, the allocator and the console. For the start of main.
void prepareProcess();
/// Without the program's name.
Strings programArguments(int argc, char** argv);
bool isErrorOutputATerminal();

/// Whether windows are shown by a server, X11 or Wayland, which may be absent.
bool usesDisplayServer();
/// Closes the console that Windows opens for a program that is started by a click.
void releaseOwnConsole();

std::filesystem::path pathOf(const std::string& text);
/// With forward slashes.
std::string textOf(const std::filesystem::path& path);

enum class Shell : std::uint8_t { Posix, PowerShell };
Shell usersShell();
/// The word as that shell hands it to a program unchanged.
std::string shellQuoted(const std::string& word, Shell shell = usersShell());

}  // namespace smop::os
