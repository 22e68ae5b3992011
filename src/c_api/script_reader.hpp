// Reads the sources of one parse: from strings, from files, or through the host's handler.
#pragma once

#include <list>
#include <map>
#include <string>
#include <string_view>

#include "c_api/interpreter.hpp"
#include "loader/sources.hpp"

namespace hawk::api {

// One source, or the deparsed output, while a handler has it open.
class ScriptStream {
 public:
  // Throws if the handler refuses. `name` is null for the main source.
  ScriptStream(hawk_t& hawk, hawk_sio_impl_t handler, const std::string_view* name = nullptr,
               ScriptStream* includer = nullptr);
  ScriptStream(const ScriptStream&) = delete;
  ScriptStream& operator=(const ScriptStream&) = delete;
  ~ScriptStream();

  [[nodiscard]] const hawk_sio_arg_t& argument() const { return argument_; }
  compiler::Text read();
  void write(std::string_view text);
  void close();

 private:
  std::size_t call(hawk_sio_cmd_t command, const char* action, char* data = nullptr,
                   std::size_t size = 0);

  hawk_t& hawk_;
  hawk_sio_impl_t handler_;
  std::string name_;
  hawk_sio_arg_t argument_{};
  bool open_ = false;
};

class ScriptReader final : public compiler::SourceLoader {
 public:
  // Without a handler, includes are files.
  explicit ScriptReader(hawk_t& hawk, hawk_sio_impl_t handler = nullptr);
  ScriptReader(const ScriptReader&) = delete;
  ScriptReader& operator=(const ScriptReader&) = delete;
  ~ScriptReader();

  compiler::SourceFile read(const hawk_parsestd_t& source);
  compiler::SourceFile read_through_handler();

  compiler::Text load(std::string_view name, const compiler::SourceFile& includer,
                      compiler::SourceFile& found) override;

 private:
  struct Known {
    ScriptStream* stream = nullptr;
    std::size_t depth = 0;
  };

  compiler::SourceFile read_file(const char* path, const hawk_cmgr_t* encoding);
  compiler::SourceFile read_include(std::string_view name, const compiler::SourceFile& includer);
  void decode(compiler::SourceFile& file, const hawk_cmgr_t* encoding) const;

  hawk_t& hawk_;
  hawk_sio_impl_t handler_;
  CompileOptions file_options_;
  // They stay open to the end, since a handler may look at the one that includes another.
  std::list<ScriptStream> streams_;
  std::map<std::string, Known> by_path_;
  // By includer and name. The front end may ask again, and a handler may not expect that.
  std::map<std::pair<std::string, std::string>, compiler::SourceFile> included_;
};

}  // namespace hawk::api
