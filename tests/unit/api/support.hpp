#pragma once

#include <gtest/gtest.h>

#include "hawk/hawk.hpp"

namespace hawk {

// The Error that `work` must throw.
inline Error error_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error;
  }
  ADD_FAILURE() << "nothing was thrown";
  return Error("nothing was thrown", static_cast<ErrorCode>(UINT8_MAX));
}

inline Writer appending_to(std::string& text) {
  return [&text](std::string_view more) { text += more; };
}

}  // namespace hawk

#define EXPECT_ERROR(category, ...) \
  EXPECT_EQ(hawk::error_of([&] { (void)(__VA_ARGS__); }).code(), hawk::ErrorCode::category)
