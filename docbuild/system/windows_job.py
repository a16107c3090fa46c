"""Make a process's children end with it on Windows, which has no way to kill a group of processes."""

import sys

if sys.platform == "win32":
    import ctypes
    import struct
    from ctypes import wintypes

    _EXTENDED_LIMIT_INFORMATION = 9
    _KILL_ON_JOB_CLOSE = 0x2000
    # Of that structure only the flags are set, which come after two time limits.
    _STRUCTURE_SIZE = 144 if sys.maxsize > 2**32 else 112
    _FLAGS_OFFSET = 16

    def end_children_with_this_process() -> None:
        """Enter a job object that kills all its processes when this one ends. A failure changes nothing."""
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = wintypes.HANDLE
        kernel.GetCurrentProcess.restype = wintypes.HANDLE
        # The job's only handle is never closed, so the system closes it when the process ends.
        job = wintypes.HANDLE(kernel.CreateJobObjectW(None, None))
        limits = ctypes.create_string_buffer(_STRUCTURE_SIZE)
        struct.pack_into("I", limits, _FLAGS_OFFSET, _KILL_ON_JOB_CLOSE)
        if kernel.SetInformationJobObject(job, _EXTENDED_LIMIT_INFORMATION, limits, _STRUCTURE_SIZE):
            kernel.AssignProcessToJobObject(job, wintypes.HANDLE(kernel.GetCurrentProcess()))
