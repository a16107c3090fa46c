/* docbuild.exe, as pip would install it: it runs `python -m docbuild` with its own arguments. */
#include <windows.h>

#include <shlwapi.h>

#include "run.h"

int wmain(void) {
  static wchar_t command[32768] = L"python.exe -m docbuild ";
  return run(wcscat(command, PathGetArgsW(GetCommandLineW())));
}
