/* To reach a repository on disk, git runs `sh -c "git-upload-pack 'PATH'"`. This sh.exe can do that alone. */
#include <windows.h>

#include "run.h"

int wmain(int count, wchar_t **arguments) {
  if (count < 3 || wcsncmp(arguments[2], L"git-", 4) != 0) return 127;
  wchar_t *command = arguments[2];
  command[3] = L' ';
  for (wchar_t *character = command; *character; character++) {
    if (*character == L'\'') *character = L'"';
  }
  return run(command);
}
