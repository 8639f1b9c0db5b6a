"""Run a command and write its exit code, CPU time and peak memory to a file.

A child's peak memory starts at its parent's, so the parent must be as small as this.
"""

import os
import sys

if __name__ == "__main__":
    report, *argv = sys.argv[1:]
    _, status, usage = os.wait4(os.posix_spawnp(argv[0], argv, os.environ), 0)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    with open(report, "w") as file:
        print(
            os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime, megabytes, file=file
        )
