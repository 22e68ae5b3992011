hawk_component(vm
  SOURCES call_stack.cpp calls.cpp compile.cpp disassemble.cpp error.cpp executor.cpp extensions.cpp
          getline.cpp globals.cpp interpreter.cpp json_record.cpp json_rows.cpp link.cpp
          machine_rules.cpp main_input.cpp matching.cpp native.cpp ordering.cpp origins.cpp
          output.cpp output_header.cpp patched_program.cpp process_info.cpp progress.cpp record.cpp
          record_filter.cpp runtime.cpp separators.cpp steps.cpp stream_settings.cpp
          symbol_tables.cpp tables.cpp
  USES ops streams)

target_compile_options(hawk_vm PRIVATE -fno-math-errno)

# Merging the handlers' tails would leave one indirect jump, which predicts badly.
set_source_files_properties(interpreter.cpp PROPERTIES COMPILE_OPTIONS
  "$<$<CXX_COMPILER_ID:GNU>:-fno-crossjumping$<SEMICOLON>-fno-gcse>")
