// A stream that a host's handler serves, and the standard handler, to which it may pass calls on.
//
// Where the standard handler did the opening, output is buffered as for that stream. Otherwise the
// handler gets each statement's output at once, as a WRITE and a FLUSH.
#pragma once

#include <cstdint>
#include <exception>
#include <list>
#include <memory>
#include <string>

#include "c_api/context.hpp"
#include "io/host.hpp"

namespace hawk::api {

class Channel final : public io::Stream, private hawk_rio_arg_t {
 public:
  enum class Kind : std::uint8_t { Console, File, Pipe };

  // What the standard handler needs to open it.
  struct Request {
    Kind kind;
    hawk_rio_mode_t mode;
    std::string name;  // for the console, the file that stands for it, or "-"
    io::CommandOptions command = {};
    io::Timeouts timeouts = {};
  };

  static hawk_ooi_t standard_handler(hawk_rtx_t* rtx, hawk_rio_cmd_t command,
                                     hawk_rio_arg_t* argument, void* data, hawk_oow_t size);

  // It is among `all` for as long as it exists.
  Channel(hawk_rtx_t& rtx, io::Host& system, hawk_rio_impl_t handler, Request request,
          std::list<Channel*>& all);
  ~Channel() override;

  // Otherwise the first read opens it.
  void open();
  // Set once the handler has opened it without the standard handler's help.
  void report_to(bool& served_by_host) { served_by_host_ = &served_by_host; }

  // Asks the console's handler for its next input, and returns whether there is one.
  bool move_on();
  [[nodiscard]] std::size_t input_number() const { return input_number_; }

  std::size_t read(std::span<char> into) override;
  void write(std::string_view bytes) override;
  void confirm_writes() override {
    if (standard_) standard_->confirm_writes();
  }
  int close() override;
  // Leaves a failure as the interpreter's error.
  void close_finally() noexcept;
  void close_writing() override { close_part(HAWK_RIO_CMD_CLOSE_READ); }
  void close_reading() override { close_part(HAWK_RIO_CMD_CLOSE_WRITE); }
  bool would_block() override { return !standard_ || standard_->would_block(); }
  bool is_terminal() override { return !standard_ || standard_->is_terminal(); }
  void set_timeouts(const io::Timeouts& timeouts) override;

 private:
  std::size_t call(hawk_rio_cmd_t command, const char* action, void* data = nullptr,
                   std::size_t size = 0);
  void close_part(hawk_rio_rwcmode_t part);

  std::unique_ptr<io::Stream> open_standard();
  hawk_ooi_t serve(hawk_rio_cmd_t command, char* data, std::size_t size);

  hawk_rtx_t& rtx_;
  io::Host& system_;
  hawk_rio_impl_t handler_;
  Request request_;
  std::string shown_name_;
  std::list<Channel*>& all_;
  std::list<Channel*>::iterator place_;
  bool open_ = false;
  bool* served_by_host_ = nullptr;

  std::unique_ptr<io::Stream> standard_;
  std::exception_ptr standard_failure_;  // during the current call
  int status_ = 0;

  bool has_more_inputs_ = true;
  std::size_t input_number_ = 0;
};

}  // namespace hawk::api
