#include "compiler/support.hpp"

#include <span>
#include <utility>

#include "hawk/compiler/syntax/deparse.hpp"
#include "hawk/compiler/syntax/parse.hpp"

namespace hawk::compiler::testing {
namespace {

class MapLoader final : public SourceLoader {
 public:
  explicit MapLoader(const std::map<std::string, std::string>& files) : files_(files) {}

  Text load(std::string_view name, const SourceFile& /*includer*/, SourceFile& found) override {
    const auto file = files_.find(std::string(name.starts_with("./") ? name.substr(2) : name));
    if (file == files_.end()) return join("no such file");
    found = {join(name), join(file->second), join(file->first), join(file->first)};
    return {};
  }

 private:
  const std::map<std::string, std::string>& files_;
};

// From NodeKind::Field on.
constexpr std::string_view kind_names[] = {
    "$",         "at",      "in",     "",       "",       "&&",    "||",       "cat",  "?",
    "=",         "",        "group",  "call",   "native", "apply", "array",    "map",  "ref",
    "ensure",    "getline", "print",  "printf", "",       "block", "declare",  "if",   "while",
    "do",        "for",     "for-in", "switch", "case",   "break", "continue", "next", "nextfile",
    "nextofile", "exit",    "abort",  "return", "delete", "reset"};

class ShapePrinter {
 public:
  explicit ShapePrinter(const Tree& tree) : tree_(tree) {}

  std::string program() {
    std::string out;
    for (const NodeId declare : tree_.initialisers) out += " " + node(declare);
    for (const Function& function : tree_.functions) {
      if (!text(function.name).empty()) out += " " + definition(function);
    }
    for (const Rule& rule : tree_.rules) {
      locals_ = rule.locals;
      out += rule.kind == RuleKind::Main ? " (rule"
                                         : (rule.kind == RuleKind::End ? " (END" : " (BEGIN");
      out += parts({rule.pattern, rule.range_end, rule.action}) + ")";
    }
    return out.empty() ? out : out.substr(1);
  }

  std::string statements(NodeId block, std::span<const Variable> locals) {
    locals_ = locals;
    const std::string out = items(tree_.nodes[block]);
    return out.empty() ? out : out.substr(1);
  }

 private:
  [[nodiscard]] std::string text(std::int64_t id) const {
    return std::string(tree_.texts[static_cast<TextId>(id)]);
  }

  std::string definition(const Function& function) {
    const auto outer = std::exchange(locals_, function.locals);
    std::string out = "(function " + text(function.name) + "[";
    for (const Variable& parameter : locals_.first(function.parameter_count)) {
      out += (parameter.by_reference ? "&" : "") + text(parameter.name) + ",";
    }
    out += (function.variadic ? "...] " : "] ") + node(function.body) + ")";
    locals_ = outer;
    return out;
  }

  // A missing part is "_", unless only missing ones follow.
  std::string parts(std::vector<NodeId> ids) {
    while (!ids.empty() && ids.back() == no_node) ids.pop_back();
    std::string out;
    for (const NodeId id : ids) out += id == no_node ? " _" : " " + node(id);
    return out;
  }

  std::string items(const Node& list) {
    return parts({tree_.items(list).begin(), tree_.items(list).end()});
  }

  [[nodiscard]] std::string label(const Node& node) const {
    using enum NodeKind;
    const std::string op(node.op == Operator::File ? "-file" : spelling_of(node.op));
    const std::string name(kind_names[static_cast<int>(node.kind) - static_cast<int>(Field)]);
    switch (node.kind) {
      case Assign: return op + name;
      case Step: return (node.op >= Operator::PostIncrement ? "post" : "pre") + op;
      case Getline: return (node.value != 0 ? "getbline" : name) + op;
      case CallFunction: return name + " " + text(tree_.functions[node.value].name);
      case CallNative:
        return (node.op == Operator::Deferred ? "deferred" : name) + " " + text(node.value);
      default: return name + op;
    }
  }

  std::string node(NodeId id) {
    using enum NodeKind;
    const Node& node = tree_.nodes[id];
    switch (node.kind) {
      case Nil: return "nil";
      case Bool: return node.value != 0 ? "true" : "false";
      case Integer: return std::to_string(node.value);
      case Float: return "f" + text(node.value);
      case String: return "<" + text(node.value) + ">";
      case Bytes: return "b<" + text(node.value) + ">";
      case Char: return "c<" + text(node.value) + ">";
      case ByteChar: return "bc<" + text(node.value) + ">";
      case TypedRegex: return "@/" + text(node.value) + "/";
      case Regex: return "/" + text(node.value) + "/";
      case Global: return text(tree_.globals[node.value].name);
      case Local: return text(locals_[node.value].name) + "#" + std::to_string(node.value);
      case FunctionValue: {
        const Function& function = tree_.functions[node.value];
        return text(function.name).empty() ? definition(function) : "fn:" + text(function.name);
      }
      case NativeConstant:
        return (node.op == Operator::Deferred ? "deferred:" : "") + text(node.value);
      case ArgumentCount: return "@argc";
      case ArgumentList: return "@argv";
      case Evaluate: return this->node(node.a);
      default:
        return "(" + label(node) + parts({node.a, node.b, node.c, node.d}) + items(node) + ")";
    }
  }

  const Tree& tree_;
  std::span<const Variable> locals_;
};

}  // namespace

Setting in_dialect(Dialect dialect) {
  return {.options = {.dialect = dialect,
                      .traits = default_traits(dialect),
                      .host_variables = {},
                      .host_functions = {}}};
}

Setting with_trait(bool Traits::* trait, bool on) {
  Setting setting;
  setting.options.traits.*trait = on;
  return setting;
}

Tree parse_sources(const std::vector<std::string>& sources, const Setting& setting) {
  std::vector<SourceFile> files;
  files.reserve(sources.size());
  for (const std::string& text : sources) {
    // Exactly sized, so that a sanitizer sees any read past the end.
    files.push_back({{}, Text(text.begin(), text.end()), {}, {}});
  }
  MapLoader loader(setting.files);
  Options options = setting.options;
  if (!setting.files.empty()) options.loader = &loader;
  return parse(std::move(files), options);
}

Tree parse_text(std::string_view text, const Setting& setting) {
  return parse_sources({std::string(text)}, setting);
}

std::string text_of(const Tree& tree) { return std::string(view(deparse(tree))); }

std::string shape_of(const Tree& tree) {
  if (tree.error.failed()) return "error: " + std::string(view(tree.error.message));
  return ShapePrinter(tree).program();
}

std::string program_shape(std::string_view text, const Setting& setting) {
  return shape_of(parse_text(text, setting));
}

std::string shape(std::string_view statements, const Setting& setting) {
  const bool fawk = setting.options.dialect == Dialect::Fawk;
  const Tree tree =
      parse_text((fawk ? "function main() {" : "{") + std::string(statements) + "\n}", setting);
  if (tree.error.failed()) return shape_of(tree);
  ShapePrinter printer(tree);
  return fawk ? printer.statements(tree.functions[0].body, tree.functions[0].locals)
              : printer.statements(tree.rules[0].action, tree.rules[0].locals);
}

}  // namespace hawk::compiler::testing
