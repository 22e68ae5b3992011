// Which families of x86-64 vector instructions the processor has.
#pragma once

namespace hawk::os {

#ifdef __x86_64__
// Each includes the lesser extensions that Highway's target of that name uses.
[[nodiscard]] bool has_ssse3();
[[nodiscard]] bool has_avx2();
[[nodiscard]] bool has_avx512();
#endif

}  // namespace hawk::os
