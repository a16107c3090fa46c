# A build downloads no compatibility data, so get it if a page needs it.
case "$(docbuild check "$DOCS" --format json 2>/dev/null)" in
  *CompatDataMissing*) (cd "$DOCS" && docbuild compat fetch) ;;
esac
