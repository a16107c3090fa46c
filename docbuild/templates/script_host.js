// Runs one call of a template's script. QuickJS cannot call Python while a time limit is set, so whatever the
// script needs from outside is noted in `asked`, and the call is made again with the answers.
(function (request) {
  const { answers, entry, calls, model } = JSON.parse(request);
  const asked = [];
  const log = [];
  const modules = new Map();
  // Every file is evaluated under one name, so each gets its own range of line numbers.
  const ranges = [];
  let nextLine = 100;

  function ask(...query) {
    const key = JSON.stringify(query);
    if (key in answers) return answers[key];
    asked.push(key);
    return null;
  }

  function load(name) {
    if (modules.has(name)) return modules.get(name);
    const source = ask("file", name);
    if (source === null) return null;
    const exports = {};
    modules.set(name, exports);
    const first = nextLine;
    nextLine += source.split("\n").length + 1;
    ranges.unshift({ name, first });
    (0, eval)("\n".repeat(first) + "(function (exports) {" + source + "\n})")(exports);
    return exports;
  }

  globalThis.require = (name) => {
    if (!String(name).startsWith("./")) throw new Error(`the name in require('${name}') must start with ./`);
    return load(name.slice(2));
  };
  globalThis.console = {};
  for (const level of ["log", "info", "warn", "error"]) {
    console[level] = (...parts) => void log.push([level, parts.join(" ")]);
  }
  globalThis.templateUtility = {
    resolveSourceRelativePath: (source, page) => ask("output", String(source), String(page)) ?? source,
    getHrefFromRoot: (href, key) => ask("root", String(href), String(key)) ?? href,
    markup: (text) => ask("markup", String(text ?? "")) ?? "",
  };

  let loaded = false;
  let result = model;
  let fault = null;
  try {
    const exports = load(entry) ?? {};
    loaded = true;
    if (calls[0] === "getOptions" && !exports.getOptions) result = null;
    for (const call of calls) if (exports[call]) result = exports[call](result);
    result = JSON.stringify(result ?? null);
  } catch (error) {
    const lines = [...String(error?.stack).matchAll(/:(\d+):\d+/g)].map((found) => Number(found[1]));
    const line = lines.find((number) => number > 100);
    const range = ranges.find(({ first }) => line > first);
    fault = { message: String(error), name: range?.name ?? entry, line: range ? line - range.first : 0 };
    result = "null";
  }
  return JSON.stringify({ asked, log, loaded, fault, result });
});
