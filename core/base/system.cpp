#include "core/base/system.h"

#ifdef _WIN32
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>
// These two need it first.
#include <io.h>
#include <shellapi.h>
#else
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#endif
#ifdef __linux__
#include <malloc.h>
#include <sched.h>
#endif
#ifdef __APPLE__
#include <pthread/qos.h>
#endif

#include <pthread.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <limits>
#include <memory>
#include <system_error>
#include <thread>
#include <utility>

#include "core/base/thread.h"

namespace smop::os {

int availableCores() {
#ifdef __linux__
  // A cluster job is often confined to fewer cores than its node has.
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

double installedMemory() {
#ifdef _WIN32
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  const double bytes = GlobalMemoryStatusEx(&status) != 0 ? static_cast<double>(status.ullTotalPhys) : 0;
#else
  const double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
#endif
  return bytes > 0 ? bytes : std::numeric_limits<double>::infinity();
}

void preferHugePages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{2} << 20U;
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr)
    madvise(start, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

void populatePages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  madvise(start, bytes, MADV_POPULATE_WRITE);
#endif
}

struct Thread::State {
  std::function<void()> work;
  pthread_t handle = {};
};

// MinGW has POSIX threads too.
Thread::Thread(std::function<void()> work) : state_(std::make_unique<State>(State{std::move(work)})) {
  constexpr std::size_t kStackBytes = std::size_t{8} << 20U;
  const auto run = [](void* state) noexcept -> void* {
    std::exchange(static_cast<State*>(state)->work, {})();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  const int error = pthread_create(&state_->handle, &attributes, run, state_.get());
  pthread_attr_destroy(&attributes);
  if (error != 0) throw std::system_error(error, std::generic_category());
}

Thread::~Thread() { pthread_join(state_->handle, nullptr); }

void lowerThreadPriority() {
#if defined(_WIN32)
  SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_BELOW_NORMAL);
#elif defined(__APPLE__)
  pthread_set_qos_class_self_np(QOS_CLASS_USER_INITIATED, 0);
#elif defined(__linux__)
  // Elsewhere this would be the priority of the whole process.
  constexpr int kYielding = 5;
  setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + kYielding);
#endif
}

void prepareProcess() {
#ifdef _WIN32
  SetConsoleOutputCP(CP_UTF8);
  // The progress line is cleared by an escape code.
  if (DWORD mode = 0; GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode) != 0)
    SetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
#else
  // Neither a limit on file size nor a closed pipe may kill the program before its results are written.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
#endif
#ifdef __GLIBC__
  // Hessians of a few megabytes come and go by the hundred. Returned to the system each time, they cost more in page
  // faults than in arithmetic.
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  mallopt(M_TOP_PAD, 64 << 20);
#endif
}

Strings programArguments(int argc, char** argv) {
#ifdef _WIN32
  // Those of main are in the old code page, which has lost most letters.
  if (wchar_t** const wide = CommandLineToArgvW(GetCommandLineW(), &argc)) {
    Strings words;
    for (int k = 1; k < argc; ++k) {
      std::string& word =
          words.emplace_back(WideCharToMultiByte(CP_UTF8, 0, wide[k], -1, nullptr, 0, nullptr, nullptr), 0);
      WideCharToMultiByte(CP_UTF8, 0, wide[k], -1, word.data(), static_cast<int>(word.size()), nullptr, nullptr);
      if (!word.empty()) word.pop_back();
    }
    LocalFree(wide);
    return words;
  }
#endif
  return {argv + std::min(argc, 1), argv + argc};
}

bool isErrorOutputATerminal() {
#ifdef _WIN32
  return _isatty(_fileno(stderr)) != 0;
#else
  return isatty(STDERR_FILENO) != 0;
#endif
}

bool usesDisplayServer() {
#if defined(_WIN32) || defined(__APPLE__)
  return false;
#else
  return true;
#endif
}

void releaseOwnConsole() {
#ifdef _WIN32
  if (DWORD process = 0; GetConsoleProcessList(&process, 1) == 1) FreeConsole();
#endif
}

// Windows would take a plain string to be in the old code page.
std::filesystem::path pathOf(const std::string& text) {
#ifdef _WIN32
  return std::u8string(text.begin(), text.end());
#else
  return text;
#endif
}

std::string textOf(const std::filesystem::path& path) {
#ifdef _WIN32
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
#else
  return path.string();
#endif
}

Shell usersShell() {
#ifdef _WIN32
  return Shell::PowerShell;
#else
  return Shell::Posix;
#endif
}

std::string shellQuoted(const std::string& word, Shell shell) {
  constexpr const char* kPlain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/:";
  const bool isPlain = !word.empty() && word.find_first_not_of(kPlain) == std::string::npos;
  if (shell == Shell::Posix) return isPlain ? word : "'" + replaceAll(word, "'", R"('\'')") + "'";
  // To PowerShell a comma makes a list, a dash begins a parameter, and curly quotes are quotes.
  if (isPlain && word[0] != '-' && word.find(',') == std::string::npos) return word;
  std::string quoted = word;
  for (const std::string quote : {"'", "‘", "’", "‚", "‛"}) quoted = replaceAll(quoted, quote, quote + quote);
  return "'" + quoted + "'";
}

}  // namespace smop::os
