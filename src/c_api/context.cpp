// The functions on a hawk_rtx_t for its globals, its memory and what modules keep in it.
#include "c_api/context.hpp"
#include "text/quoted.hpp"
#include "vm/globals.hpp"

#include <algorithm>
#include <iterator>

namespace hawk::api {
namespace {

using compiler::Special;
using enum Special;

// By HAWK_GBL_ id, which stays the same when the engine gains a variable.
constexpr Special built_in_globals[] = {
    CONVFMT,     FILENAME,    FNR,    FS,   IGNORECASE, NF,     NR,     NUMSTRDETECT,
    OFILENAME,   OFMT,        OFS,    ORS,  RLENGTH,    RS,     RSTART, SCRIPTNAME,
    STRIPRECSPC, STRIPSTRSPC, SUBSEP, ARGC, ARGV,       ENVIRON};
static_assert(std::size(built_in_globals) == HAWK_GBL_ENVIRON + 1);

std::int32_t global_index(hawk_rtx_t& rtx, int id) {
  const auto within = [&](int first, std::size_t count) {
    return id >= first && static_cast<std::size_t>(id - first) < count;
  };
  if (id == HAWK_GBL_ENVIRON) vm::load_environment(rtx.runtime);
  if (within(0, std::size(built_in_globals))) return compiler::index_of(built_in_globals[id]);
  if (within(first_program_global, rtx.runtime.program().globals.size())) {
    return id - first_program_global;
  }
  if (within(first_host_global, rtx.host_globals.size())) {
    const std::int32_t index = rtx.host_globals[id - first_host_global];
    if (index != compiler::missing) return index;
  }
  throw NumberedError(HAWK_EINVAL, "the program has no global with the id " + std::to_string(id));
}

}  // namespace

void check_callbacks(const hawk_rtx_t& rtx) {
  for (const hawk_rtx_ecb_t* set = rtx.callbacks.first(); set != nullptr; set = set->next) {
    if (set->stmt == nullptr && set->gblset == nullptr) continue;
    throw NumberedError(HAWK_ENOIMPL, "the callbacks stmt and gblset are not offered");
  }
}

int built_in_global_id(std::string_view name) {
  const auto* found = std::ranges::find(built_in_globals, name, [](Special which) {
    return compiler::special_variables[compiler::index_of(which)].name;
  });
  return found != std::end(built_in_globals) ? static_cast<int>(found - built_in_globals) : -1;
}

}  // namespace hawk::api

using namespace hawk::api;

void hawk_rtx_t::note_exception() noexcept {
  error.set_from_exception(running && frame == nullptr ? HAWK_ERUN : HAWK_EINVAL);
  if (frame == nullptr) return;
  frame->failure = std::current_exception();
  frame->failure_serial = error.serial();
}

ModuleData& hawk_rtx_t::data_of(hawk_mod_t& module) {
  const auto found = std::ranges::find(modules, &module, &ModuleData::module);
  return found != modules.end() ? *found : modules.emplace_back(ModuleData{&module});
}

void hawk_rtx_t::finish() noexcept {
  callbacks.tell(&hawk_rtx_ecb_t::close, this);
  callbacks = {};
  while (!modules.empty()) {
    hawk_mod_t* module = modules.back().module;
    if (modules.back().initialised && module->fini != nullptr) module->fini(module, this);
    hawk_rtx_setmoddata(this, module, nullptr, nullptr);
    std::erase_if(modules, [&](const ModuleData& kept) { return kept.module == module; });
  }
}

hawk_t* hawk_rtx_gethawk(hawk_rtx_t* rtx) { return rtx->hawk; }

void* hawk_rtx_getxtn(hawk_rtx_t* rtx) { return rtx->extension; }

hawk_cmgr_t* hawk_rtx_getcmgr(hawk_rtx_t* rtx) {
  return rtx->encoding != nullptr ? rtx->encoding : hawk_getcmgr(rtx->hawk);
}
void hawk_rtx_setcmgr(hawk_rtx_t* rtx, hawk_cmgr_t* cmgr) { rtx->encoding = cmgr; }

void hawk_rtx_halt(hawk_rtx_t* rtx) { rtx->runtime.interrupt().request(); }

int hawk_rtx_ishalt(hawk_rtx_t* rtx) {
  return rtx->runtime.interrupt().requested() || rtx->hawk->halted ? 1 : 0;
}

void* hawk_rtx_allocmem(hawk_rtx_t* rtx, hawk_oow_t size) {
  return hawk_rtx_reallocmem(rtx, nullptr, size);
}

void hawk_rtx_freemem(hawk_rtx_t* rtx, void* block) { hawk_freemem(rtx->hawk, block); }

hawk_val_t* hawk_rtx_getgbl(hawk_rtx_t* rtx, int id) {
  return rtx->guard<hawk_val_t*>(nullptr, [&] {
    const std::int32_t index = global_index(*rtx, id);
    return rtx->handles.lend_global(index, hawk::vm::global(rtx->runtime, index));
  });
}

int hawk_rtx_setgbl(hawk_rtx_t* rtx, int id, hawk_val_t* value) {
  if (value == nullptr) return -1;
  return rtx->guard(-1, [&] {
    const std::int32_t index = global_index(*rtx, id);
    hawk::vm::set_global(rtx->runtime, index, Handles::value_of(value));
    rtx->handles.keep_global(index, value);
    return 0;
  });
}

int hawk_rtx_setgbltostrbyname(hawk_rtx_t* rtx, const hawk_ooch_t* name, const hawk_ooch_t* value) {
  return rtx->guard(-1, [&] {
    if (rtx->runtime.program().find_function(name) != nullptr) {
      throw NumberedError(HAWK_EINVAL, hawk::text::quoted(name) + " is a function");
    }
    const std::int32_t index = rtx->runtime.program().find_global(name);
    if (index == hawk::compiler::missing) return 0;
    hawk::vm::set_global(rtx->runtime, index,
                         Value::copy_of(rtx->context.heap, value, hawk::value::Kind::Input));
    return 0;
  });
}

int hawk_rtx_permits(hawk_rtx_t* rtx, hawk_bitmask_t wanted) {
  using hawk::vm::Capability;
  struct Way {
    hawk_bitmask_t bit;
    hawk::vm::Capabilities capability;
    const char* name;
  };
  for (const Way& way :
       {Way{HAWK_PERMIT_COMMANDS, Capability::commands, "commands"},
        Way{HAWK_PERMIT_FILE_READS, Capability::file_reads, "reading files"},
        Way{HAWK_PERMIT_FILE_WRITES, Capability::file_writes, "writing files"},
        Way{HAWK_PERMIT_NETWORK, Capability::network, "the network"},
        Way{HAWK_PERMIT_ENVIRONMENT, Capability::environment, "the environment"}}) {
    if ((wanted & way.bit) == 0 || rtx->runtime.permits(way.capability)) continue;
    hawk_rtx_seterrbfmt(rtx, nullptr, HAWK_EPERM, "the sandbox does not allow %s", way.name);
    return 0;
  }
  return 1;
}

int hawk_rtx_flushallios(hawk_rtx_t* rtx) {
  return rtx->guard(-1, [&] {
    if (!rtx->in_stream_handler) rtx->runtime.flush();
    return 0;
  });
}

int hawk_rtx_setmoddata(hawk_rtx_t* rtx, hawk_mod_t* mod, void* data, void (*release)(void* data)) {
  return rtx->guard(-1, [&] {
    if (mod == nullptr) throw NumberedError(HAWK_EINVAL, "only a module can keep data");
    ModuleData& kept = rtx->data_of(*mod);
    const ModuleData old = std::exchange(kept, {mod, kept.initialised, data, release});
    if (old.release != nullptr && old.data != data) old.release(old.data);
    return 0;
  });
}

void* hawk_rtx_getmoddata(hawk_rtx_t* rtx, hawk_mod_t* mod) {
  const auto found = std::ranges::find(rtx->modules, mod, &ModuleData::module);
  return found != rtx->modules.end() ? found->data : nullptr;
}
