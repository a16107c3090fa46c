# The extra `js` runs the scripts of templates.
case "${DOCBUILD_SOURCE:?set this variable to where pip can get docbuild}" in
  *://*) pip install "docbuild[js] @ $DOCBUILD_SOURCE" ;;
  *) pip install "${DOCBUILD_SOURCE}[js]" ;;
esac
