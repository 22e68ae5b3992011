hawk_component(profile
  SOURCES report.cpp sampler.cpp
  USES vm)
