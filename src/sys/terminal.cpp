// A terminal's settings.
#include <termios.h>

#include <algorithm>

#include "sys/tables.hpp"
#include "value/map.hpp"

namespace hawk::sys {
namespace {

termios settings_of(const File& terminal) {
  termios settings{};
  check(::tcgetattr(terminal.descriptor(), &settings));
  return settings;
}

void apply(Call& call, int when, const termios& settings) {
  call.flush_output();
  check(::tcsetattr(call.handle(0).descriptor(), when, &settings));
}

void get_settings(Call& call) {
  const termios settings = settings_of(call.handle(0));
  const std::string_view characters(reinterpret_cast<const char*>(settings.c_cc), NCCS);
  call.store_map(1, {{"iflag", Value::count(settings.c_iflag)},
                     {"oflag", Value::count(settings.c_oflag)},
                     {"cflag", Value::count(settings.c_cflag)},
                     {"lflag", Value::count(settings.c_lflag)},
                     {"cc", call.string(characters, Kind::Bytes)}});
}

void set_settings(Call& call) {
  termios settings = settings_of(call.handle(0));
  if (!call[2].is_map()) call.reject(2, "is not a map");
  const auto entry = [&](std::string_view key) -> const Value* {
    const Value* found = value::Map::of(call[2]).find(Value::inlined(key));
    if (found == nullptr || found->is_nil()) return nullptr;
    if (found->is_container() || found->kind() == Kind::Function) {
      call.reject(2, "has a wrong type under " + std::string(key));
    }
    return found;
  };
  const auto set_flags = [&](std::string_view key, tcflag_t& flags) {
    if (const Value* given = entry(key)) {
      flags = static_cast<tcflag_t>(ops::to_integer(call.context, *given));
    }
  };
  set_flags("iflag", settings.c_iflag);
  set_flags("oflag", settings.c_oflag);
  set_flags("cflag", settings.c_cflag);
  set_flags("lflag", settings.c_lflag);
  if (const Value* given = entry("cc")) {
    std::ranges::copy(ops::AsText(call.context, *given).view().substr(0, NCCS), settings.c_cc);
  }
  apply(call, call.integer(1), settings);
}

void make_raw(Call& call) {
  termios settings = settings_of(call.handle(0));
  settings.c_iflag &= ~(BRKINT | ICRNL | IGNBRK | IGNCR | INLCR | ISTRIP | IXON | PARMRK);
  settings.c_oflag &= ~OPOST;
  settings.c_lflag &= ~(ECHO | ECHONL | ICANON | IEXTEN | ISIG);
  settings.c_cflag = (settings.c_cflag & ~(CSIZE | PARENB)) | CS8;
  settings.c_cc[VMIN] = 1;
  settings.c_cc[VTIME] = 0;
  apply(call, TCSANOW, settings);
}

void discard_queue(Call& call) {
  File& terminal = call.handle(0);
  const int queue = call.integer(1);
  check(::tcflush(terminal.descriptor(), queue));
  if (queue != TCOFLUSH) terminal.set_ahead({});
}

constexpr Native terminal_natives[] = {
    row<get_settings>("tcgetattr", 2, 2, 0, argument_bit(1)),
    row<set_settings>("tcsetattr", 3, 3, Capability::file_writes),
    row<make_raw>("tcsetraw", 1, 1, Capability::file_writes),
    row<discard_queue>("tcflush", 2, 2, Capability::file_writes),
};

#define ACTION(name) {"TC_" #name, TC##name}
#define CC(name) {"TC_CC_" #name, name}
#define CFLAG(name) {"TC_CFLAG_" #name, name}
#define IFLAG(name) {"TC_IFLAG_" #name, name}
#define LFLAG(name) {"TC_LFLAG_" #name, name}
#define OFLAG(name) {"TC_OFLAG_" #name, name}
constexpr NativeConstant terminal_constants[] = {
    ACTION(SANOW),
    ACTION(SADRAIN),
    ACTION(SAFLUSH),
    ACTION(IFLUSH),
    ACTION(OFLUSH),
    ACTION(IOFLUSH),
#ifdef VDISCARD
    CC(VDISCARD),
#endif
    CC(VEOF),
    CC(VEOL),
#ifdef VEOL2
    CC(VEOL2),
#endif
    CC(VERASE),
    CC(VINTR),
    CC(VKILL),
#ifdef VLNEXT
    CC(VLNEXT),
#endif
    CC(VMIN),
    CC(VQUIT),
#ifdef VREPRINT
    CC(VREPRINT),
#endif
    CC(VSTART),
    CC(VSTOP),
    CC(VSUSP),
#ifdef VSWTC
    CC(VSWTC),
#endif
    CC(VTIME),
#ifdef VWERASE
    CC(VWERASE),
#endif
    CFLAG(CLOCAL),
    CFLAG(CREAD),
#ifdef CRTSCTS
    CFLAG(CRTSCTS),
#endif
    CFLAG(CS5),
    CFLAG(CS6),
    CFLAG(CS7),
    CFLAG(CS8),
    CFLAG(CSIZE),
    CFLAG(CSTOPB),
    CFLAG(HUPCL),
    CFLAG(PARENB),
    CFLAG(PARODD),
    CFLAG(B0),
    CFLAG(B50),
    CFLAG(B75),
    CFLAG(B110),
    CFLAG(B134),
    CFLAG(B150),
    CFLAG(B200),
    CFLAG(B300),
    CFLAG(B600),
    CFLAG(B1200),
    CFLAG(B1800),
    CFLAG(B2400),
    CFLAG(B4800),
    CFLAG(B9600),
    CFLAG(B19200),
    CFLAG(B38400),
#ifdef B57600
    CFLAG(B57600),
#endif
#ifdef B115200
    CFLAG(B115200),
#endif
#ifdef B230400
    CFLAG(B230400),
#endif
#ifdef B460800
    CFLAG(B460800),
#endif
#ifdef B921600
    CFLAG(B921600),
#endif
    IFLAG(BRKINT),
    IFLAG(ICRNL),
    IFLAG(IGNBRK),
    IFLAG(IGNCR),
    IFLAG(IGNPAR),
#ifdef IMAXBEL
    IFLAG(IMAXBEL),
#endif
    IFLAG(INLCR),
    IFLAG(INPCK),
    IFLAG(ISTRIP),
#ifdef IUCLC
    IFLAG(IUCLC),
#endif
#ifdef IUTF8
    IFLAG(IUTF8),
#endif
    IFLAG(IXANY),
    IFLAG(IXOFF),
    IFLAG(IXON),
    IFLAG(PARMRK),
    LFLAG(ECHO),
    LFLAG(ECHOE),
    LFLAG(ECHOK),
    LFLAG(ECHONL),
    LFLAG(ICANON),
    LFLAG(IEXTEN),
    LFLAG(ISIG),
    LFLAG(NOFLSH),
    LFLAG(TOSTOP),
    OFLAG(OCRNL),
    OFLAG(ONLCR),
    OFLAG(ONLRET),
    OFLAG(ONOCR),
    OFLAG(OPOST),
    {"TC_OFLAG_ONOEOT", 0},
    {"TC_OFLAG_OXTABS", 0},  // BSD's, which Linux lacks
};

}  // namespace

constinit const Module terminal_table{"sys", terminal_natives, terminal_constants};

}  // namespace hawk::sys
