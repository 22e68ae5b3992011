// Keeps signals away from one thread.
#pragma once

#include <signal.h>

namespace hawk::os {

// While one exists, every signal to this thread is held back. A thread that is started meanwhile
// inherits that for good, and so leaves the application's handlers to the application's threads.
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &previous_);
  }
  SignalsBlocked(const SignalsBlocked&) = delete;
  SignalsBlocked& operator=(const SignalsBlocked&) = delete;
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &previous_, nullptr); }

 private:
  sigset_t previous_{};
};

}  // namespace hawk::os
