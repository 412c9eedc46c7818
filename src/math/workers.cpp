#include "math/workers.h"

#include <system_error>
#include <utility>

namespace rtvine {
namespace {

// Waking a sleeping core takes longer than most waits last, so watch first.
template <class Condition>
void watch_briefly(const Condition& holds) {
  using Clock = std::chrono::steady_clock;
  const auto end = Clock::now() + std::chrono::milliseconds(1);
  while (!holds() && Clock::now() < end) std::this_thread::yield();
}

}  // namespace

Workers::~Workers() {
  {
    const std::lock_guard<std::mutex> lock(mutex_);
    ending_ = true;
  }
  changed_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void Workers::open(std::size_t count, std::function<void()> job) {
  try {
    while (threads_.size() < count) threads_.emplace_back([this] { serve(); });
  } catch (const std::system_error&) {
    // The system grants no more threads: those that started share the work.
  }
  {
    const std::lock_guard<std::mutex> lock(mutex_);
    job_ = std::move(job);
    places_ = count;
  }
  changed_.notify_all();
}

bool Workers::close(std::chrono::milliseconds patience) {
  const auto idle = [this] { return busy_ == 0; };
  watch_briefly(idle);
  std::unique_lock<std::mutex> lock(mutex_);
  places_ = 0;
  return changed_.wait_for(lock, patience, idle);
}

void Workers::serve() {
  const auto called = [this] { return places_ > 0 || ending_; };
  for (;;) {
    watch_briefly(called);
    std::unique_lock<std::mutex> lock(mutex_);
    changed_.wait(lock, called);
    if (ending_) return;
    --places_;
    ++busy_;
    lock.unlock();
    job_();
    lock.lock();
    --busy_;
    changed_.notify_all();
  }
}

}  // namespace rtvine
