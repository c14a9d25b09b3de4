#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <utility>

namespace treepart {

// Counts a kernel's work and, every few milliseconds, asks whether it must stop. A unit of work is about a
// nanosecond. Decisions that shape the answer may rest on work(), which is repeatable, but never on time.
class Watch {
  public:
    // `should_stop` may also throw, which is how Ctrl-C leaves a kernel.
    explicit Watch(std::function<bool()> should_stop) : should_stop_(std::move(should_stop)) {}

    // Adds work, and says whether the kernel has been told to stop.
    bool spend(std::int64_t work) {
        work_ += work;
        if (work_ >= next_look_) look();
        return stopped_;
    }
    bool stopped() const { return stopped_; }
    std::int64_t work() const { return work_; }

  private:
    using Clock = std::chrono::steady_clock;

    void look() {
        next_look_ = work_ + 200'000;
        const auto now = Clock::now();
        if (now < next_question_) return;
        next_question_ = now + std::chrono::milliseconds(5);
        stopped_ = should_stop_() || stopped_;
    }

    std::function<bool()> should_stop_;
    Clock::time_point next_question_{};
    std::int64_t work_ = 0;
    std::int64_t next_look_ = 200'000;
    bool stopped_ = false;
};

}  // namespace treepart
