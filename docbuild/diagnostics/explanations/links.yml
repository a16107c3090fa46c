InvalidFileLink:
  cause: >-
    A link or an image names a file that is not part of the site. Either the path is wrong, or the file exists but no
    pattern under `content` or `resource` matches it. A path starts at the folder of the file that holds the link, and
    its letter case matters.
  example:
    index.md: |
      # Home

      Start by [installing](install.md).
    guides/install.md: |
      # Install
  fix: >-
    Correct the path. If the path is right, add a pattern for the file to the config: under `content` for a page, and
    under `resource` for an image or a download.
  corrected:
    index.md: |
      # Home

      Start by [installing](guides/install.md).

InvalidBookmark:
  cause: >-
    The page exists, but nothing in it has the id that follows the `#`. Usually a heading was reworded, which changed
    its id.
  example:
    index.md: |
      # Home

      See [the steps for Linux](install.md#linux).
    install.md: |
      # Install

      ## On Linux
  fix: >-
    Use the heading's id. That is its text in lower case, with hyphens for spaces and without most punctuation.
  corrected:
    index.md: |
      # Home

      See [the steps for Linux](install.md#on-linux).

UidNotFound:
  cause: >-
    The uid is misspelt, or the page that should have it lacks it or is not under `content`. When hundreds of uids are
    unknown, they usually belong to another site, such as the .NET API reference.
  example:
    index.md: |
      # Home

      Start with <xref:install>.
    install.md: |
      # Install
  fix: >-
    Correct the uid, or give the page that uid in its front matter. For the uids of another site, list that site's
    xref map under `build.xref` in the config.
  corrected:
    install.md: |
      ---
      uid: install
      ---
      # Install

DuplicateUids:
  cause: >-
    Two sources define the same uid, often because one began as a copy of the other. Every cross reference to the uid
    leads to the source whose path sorts first.
  example:
    index.md: |
      ---
      uid: home
      ---
      # Home
    install.md: |
      ---
      uid: home
      ---
      # Install
  fix: >-
    Give each page a uid of its own.
  corrected:
    install.md: |
      ---
      uid: install
      ---
      # Install

InvalidTocFile:
  cause: >-
    A `toc.yml` is not valid YAML, or is not a list of items. Here, `href` is not indented as far as `name`.
  example:
    index.md: |
      # Home
    toc.yml: |
      - name: Home
      href: index.md
  fix: >-
    Start each item with a hyphen, and line up its keys. Put quotes around a name that has a colon in it.
  corrected:
    toc.yml: |
      - name: Home
        href: index.md

InvalidTocInclude:
  cause: >-
    A TOC item embeds another TOC file, and that file does not exist. The path starts at the folder of the TOC that
    holds the item.
  example:
    toc.yml: |
      - name: Guides
        href: guide/toc.yml
    guides/toc.yml: |
      - href: install.md
    guides/install.md: |
      # Install
  fix: >-
    Correct the path. If another tool writes that TOC, run the tool before you build.
  corrected:
    toc.yml: |
      - name: Guides
        href: guides/toc.yml

FolderWithoutToc:
  cause: >-
    An `href` that ends in `/` leads to the first page in that folder's TOC. The folder has no TOC, or no pattern under
    `content` matches it.
  example:
    docfx.json: |
      { "build": { "content": ["**/*.md", "**/toc.yml"] } }
    toc.yml: |
      - name: Guides
        href: guides/
    guides/install.md: |
      # Install
  fix: >-
    Give the folder a `toc.yml`, or let the item name one of its pages.
  corrected:
    guides/toc.yml: |
      - href: install.md

UnknownTocKey:
  cause: >-
    A TOC item has a key that is nearly one that docbuild knows. The key has no effect, so a link or a group of pages
    may be missing from the navigation.
  example:
    index.md: |
      # Home
    toc.yml: |
      - name: Start
        item:
        - href: index.md
  fix: >-
    Use the key that the finding suggests.
  corrected:
    toc.yml: |
      - name: Start
        items:
        - href: index.md
