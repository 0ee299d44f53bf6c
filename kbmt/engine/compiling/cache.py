"""Compiled programs, kept in the user's cache."""

from __future__ import annotations

import marshal
import sys
import zlib
from contextlib import suppress
from pathlib import Path

from kbmt.base.cache import cache_file, fingerprint
from kbmt.base.errors import fail
from kbmt.base.files import replacing
from kbmt.engine.steps.loading import Program


def _compile(layers: list[list[Path]], traced: bool, stages: tuple[str, ...]) -> Program:
    from kbmt.engine.compiling.compiler import compile_rules
    from kbmt.engine.language.reader import read_rules

    return compile_rules(read_rules(layers, fail, stages), traced)


def program_of(layers: list[list[Path]], traced: bool, stages: tuple[str, ...]) -> Program:
    folders = [str(paths[0].parent.absolute()) for paths in layers if paths]
    cache = cache_file(".rules", folders, traced, stages, sys.implementation.cache_tag)
    version = fingerprint([path for paths in layers for path in paths], "engine").encode()

    def seal(data: bytes) -> bytes:
        return b"%s %d" % (version, zlib.crc32(data))

    with suppress(OSError):
        header, _, data = cache.read_bytes().partition(b"\n")
        if header == seal(data):
            program: Program = marshal.loads(data)
            return program
    program = _compile(layers, traced, stages)
    data = marshal.dumps(program)
    with suppress(OSError), replacing(cache) as scratch:
        scratch.write_bytes(seal(data) + b"\n" + data)
    return program
