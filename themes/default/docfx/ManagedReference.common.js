// A script that requires this file gets a model whose members are grouped already, and whose anchors are set.
const isAType = (kind) => /^(namespace|class|struct|interface|enum|delegate)$/i.test(kind);

Object.assign(exports, {
  transform: (model) => model,
  groupChildren() {},
  getBookmarks: () => null,
  getCategory: (kind) => (isAType(kind) ? "ns" : "class"),
  getTypePropertyName: (kind) => `in${kind[0].toUpperCase()}${kind.slice(1)}`,
});
