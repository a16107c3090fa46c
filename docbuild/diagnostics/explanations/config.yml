InvalidConfig:
  cause: >-
    docbuild cannot use the config. Most often the JSON lacks a comma, a quote or a bracket, or a key has the wrong
    kind of value. Here, a comma is missing after the list.
  example:
    docfx.json: |
      { "build": { "content": ["*.md"] "output": "_site" } }
    index.md: |
      # Home
  fix: >-
    Correct the place that the finding points at. A missing comma belongs just before that place.
  corrected:
    docfx.json: |
      { "build": { "content": ["*.md"], "output": "_site" } }

UnknownSetting:
  cause: >-
    The config has a key that docbuild does not know, so the key has no effect. It is usually misspelt, or stands in
    the wrong section.
  example:
    docfx.json: |
      {
        "build": { "content": "*.md" },
        "docbuild": { "cleanUrl": true }
      }
    index.md: |
      # Home
  fix: >-
    Use the key that the finding suggests. If the key belongs to a plugin, name that plugin under `docbuild.plugins`.
  corrected:
    docfx.json: |
      {
        "build": { "content": "*.md" },
        "docbuild": { "cleanUrls": true }
      }

IgnoredSetting:
  cause: >-
    The project has a setting of DocFX that has no effect in docbuild. The site is built without it.
  example:
    docfx.json: |
      {
        "build": { "content": "*.md", "keepFileLink": true }
      }
    index.md: |
      # Home
  fix: >-
    Keep the setting if you also build the project with DocFX. Otherwise, remove it.
  corrected:
    docfx.json: |
      { "build": { "content": "*.md" } }

NoContent:
  cause: >-
    The patterns under `content` match no file. A pattern starts at the config's folder, and `*` does not look into
    subfolders.
  example:
    docfx.json: |
      { "build": { "content": "*.md" } }
    guides/install.md: |
      # Install
  fix: >-
    Start the pattern with `**/` to match files in every folder.
  corrected:
    docfx.json: |
      { "build": { "content": "**/*.md" } }

InvalidGlob:
  cause: >-
    A file pattern can never match. Most often it starts with `../`, but a pattern only finds files below the folder
    that it starts in.
  example:
    docfx.json: |
      {
        "build": {
          "content": [{ "src": "docs", "files": "../guides/*.md" }]
        }
      }
    guides/index.md: |
      # Guides
  fix: >-
    Name the folder in `src`, which may start with `../`, and write the pattern from there.
  corrected:
    docfx.json: |
      {
        "build": {
          "content": [{ "src": "guides", "files": "*.md" }]
        }
      }

NoHomePage:
  cause: >-
    No source becomes `index.html` at the top of the site. That is the file which a host shows at the site's own
    address.
  example:
    docfx.json: |
      { "build": { "content": "*.md" } }
    install.md: |
      # Install
  fix: >-
    Add an `index.md`, and make sure that a pattern under `content` matches it.
  corrected:
    index.md: |
      # Home

      Start by [installing](install.md).

DuplicateOutputFiles:
  cause: >-
    Two sources would be written to the same path, so only one of them is in the site. This happens when two folders
    are built into one, or when two files differ only in their extension.
  example:
    docfx.json: |
      { "build": { "content": [
        { "src": "guides", "files": "*.md" },
        { "src": "news", "files": "*.md" }
      ] } }
    guides/index.md: |
      # Guides
    news/index.md: |
      # News
  fix: >-
    Rename one of the files, or give its folder a `dest` of its own.
  corrected:
    docfx.json: |
      { "build": { "content": [
        { "src": "guides", "files": "*.md" },
        { "src": "news", "files": "*.md", "dest": "news" }
      ] } }

PluginError:
  cause: >-
    A plugin that the config names cannot be found, has no function `register`, or raised an exception. Here, it calls
    a method that does not exist.
  example:
    docfx.json: |
      {
        "build": { "content": "*.md" },
        "docbuild": { "plugins": ["./hooks.py"] }
      }
    index.md: |
      # Home
    hooks.py: |
      def register(registry):
          registry.filter("shout", str.upper)
  fix: >-
    Correct the line that the finding names. `--verbose` prints the whole traceback. If the plugin is not found, start
    the path of a local file with `./`, or install the plugin's package.
  corrected:
    hooks.py: |
      def register(registry):
          registry.add_filter("shout", str.upper)
