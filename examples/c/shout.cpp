// A HawkStd with a function of its own.
#include <Hawk.hpp>
#include <cstdio>
#include <string>

class Shouter : public HAWK::HawkStd {
 public:
  int shout(Run& /*run*/, Value& ret, Value* args, hawk_oow_t /*nargs*/,
            const hawk_fnc_info_t* /*info*/) {
    return ret.setStr((std::string(args[0].toStr(nullptr)) + "!").c_str());
  }
};

int main() {
  Shouter hawk;
  Shouter::SourceString script("BEGIN { print shout(ARGV[1]) }");
  Shouter::Value status;
  if (hawk.open() < 0 || hawk.addArgument("shout") < 0 || hawk.addArgument("land ahoy") < 0 ||
      hawk.addFunction("shout", 1, 1, nullptr,
                       static_cast<Shouter::FunctionHandler>(&Shouter::shout)) < 0 ||
      hawk.parse(script, Shouter::Source::NONE) == nullptr || hawk.loop(&status) < 0) {
    std::fprintf(stderr, "%s\n", hawk.getErrorMessageB());
    return 1;
  }
  return static_cast<int>(status.toInt());
}
