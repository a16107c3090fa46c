// What a script that was copied from DocFX's theme calls in that theme's common.js.
const isAbsolutePath = (path) => /^([a-z]+:)?\/\//i.test(path);

Object.assign(exports, {
  isAbsolutePath,
  isRelativePath: (path) => Boolean(path) && !isAbsolutePath(path),
  getHtmlId: (uid) => (uid ?? "").replace(/[^A-Za-z0-9_]/g, "_"),
  // docbuild has put these links into the model already.
  getImproveTheDocHref: (item) => item?.docurl ?? "",
  getViewSourceHref: (item) => item?.sourceurl ?? "",
  processSeeAlso() {},
  path: {
    getDirectoryName: (path) => (path ?? "").replace(/[^/]*$/, ""),
    getFileNameWithoutExtension: (path) => (path ?? "").replace(/^.*[/\\]|\.[^./\\]*$/g, ""),
  },
});
