hawk_component(parallel
  SOURCES board.cpp boundary.cpp cell_guard.cpp crew.cpp effects.cpp explain.cpp flow.cpp ledger.cpp
          names.cpp parcel.cpp planner.cpp read_ahead.cpp recorder.cpp region.cpp replay.cpp
          shift.cpp source.cpp team.cpp variables.cpp worker.cpp
  USES vm)
