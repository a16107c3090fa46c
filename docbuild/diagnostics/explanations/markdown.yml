invalid-yaml-header:
  cause: >-
    The front matter is not valid YAML, or is not a set of keys with values. The page is built without it. Most often
    a value has a colon and a space in it.
  example:
    index.md: |
      ---
      title: Step 1: Install
      ---
      # Install
  fix: >-
    Put quotes around the value.
  corrected:
    index.md: |
      ---
      title: "Step 1: Install"
      ---
      # Install

include-not-found:
  cause: >-
    An include names a file that does not exist. The path starts at the folder of the file that holds the include.
  example:
    guides/install.md: |
      # Install

      [!include[](includes/backup.md)]
    includes/backup.md: |
      Make a backup first.
  fix: >-
    Correct the path. One that starts with `~/` starts at the config's folder, so it works from every page.
  corrected:
    guides/install.md: |
      # Install

      [!include[](~/includes/backup.md)]

codesnippet-not-found:
  cause: >-
    A code snippet names a file that does not exist, or a tag that the file does not have. Here, the tag `greet` is
    not marked in the file.
  example:
    index.md: |
      # Home

      [!code-python[](hello.py#greet)]
    hello.py: |
      print("Hello")
  fix: >-
    Correct the path, which starts at the page's folder, or mark the lines with an opening and a closing comment.
  corrected:
    hello.py: |
      # <greet>
      print("Hello")
      # </greet>

invalid-note-section:
  cause: >-
    The marker of an alert, such as `[!NOTE]`, must be alone on its line.
  example:
    index.md: |
      # Home

      > [!NOTE] Make a backup first.
  fix: >-
    Move the text to the next line of the quote.
  corrected:
    index.md: |
      # Home

      > [!NOTE]
      > Make a backup first.

UnclosedMarkup:
  cause: >-
    Something is opened and never closed, such as a comment or a code fence. It then takes in the rest of the page.
  example:
    index.md: |
      # Home

      <!-- Check these steps.

      Make a backup first.
  fix: >-
    Close it. The finding points at the place where it starts.
  corrected:
    index.md: |
      # Home

      <!-- Check these steps. -->

      Make a backup first.

SpaceInLink:
  cause: >-
    In Markdown, a space ends the address of a link. A link to a file with a space in its name is therefore shown as
    plain text.
  example:
    index.md: |
      # Home

      Read the [first steps](first steps.md).
    first steps.md: |
      # First steps
  fix: >-
    Put the address between `<` and `>`, or write each space as `%20`.
  corrected:
    index.md: |
      # Home

      Read the [first steps](<first steps.md>).

CompatFeatureNotFound:
  cause: >-
    A compatibility table asks for a feature that the data does not have. A feature's id is its whole path in the
    data, with dots between the keys.
  example:
    docfx.json: |
      {
        "build": { "content": "*.md" },
        "docbuild": { "compat": { "data": "data.json" } }
      }
    data.json: |
      {
        "browsers": { "app": { "name": "App", "releases": { "1": { "status": "current" } } } },
        "editor": { "undo": { "__compat": { "support": { "app": { "version_added": "1" } } } } }
      }
    index.md: |
      # Undo

      {{Compat("undo")}}
  fix: >-
    Use the whole id. `docbuild compat show WORD` finds the features that have a word in their id.
  corrected:
    index.md: |
      # Undo

      {{Compat("editor.undo")}}
