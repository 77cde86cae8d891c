"""Prints copydetect's two shares for every pair of the files named, at its default settings.

Each line is: first index, second index, the first file's share, the second file's share.
"""

import sys

from copydetect import CodeFingerprint, compare_files, defaults


def fingerprint(path: str) -> CodeFingerprint:
    window = defaults.GUARANTEE_THRESHOLD - defaults.NOISE_THRESHOLD + 1
    with open(path, encoding="utf-8", errors="replace") as file:
        return CodeFingerprint(path, defaults.NOISE_THRESHOLD, window, fp=file)


def main(paths: list[str]) -> None:
    fingerprints = [fingerprint(path) for path in paths]
    for second, later in enumerate(fingerprints):
        for first, earlier in enumerate(fingerprints[:second]):
            _, shares, _ = compare_files(earlier, later)
            print(first, second, *shares)


main(sys.argv[1:])
