"""Reads a user's file up to a limit, and writes one whole or not at all. Every write goes through `save`."""

import errno
import os
import stat
from contextlib import suppress

from sya_expr.cli.common import CommandError, failing_as, put
from sya_expr.errors import FAILED
from sya_expr.text import Locale
from sya_expr.visible import show

_OPEN_DESCRIPTORS = ("/dev/std", "/dev/fd/", "/proc/")


def read(path: str, limit: int, locale: Locale) -> bytes:
    """`-` is stdin. A file of more than `limit` bytes is refused."""
    with (
        failing_as(show(path)),
        open(0 if path == "-" else locale.encode(path), "rb", closefd=path != "-") as file,
    ):
        data = file.read(limit + 1)
    if len(data) > limit:
        size = f"{limit >> 20} MiB" if limit >> 20 else f"{limit >> 10} KiB"
        raise CommandError(f"{show(path)}: larger than the limit of {size}")
    return data


def save(path: str, data: bytes, locale: Locale) -> None:
    """`-` is stdout. An old file keeps its mode, owner, links, ACL and extended attributes."""
    if path == "-":
        put(data)
        return
    with failing_as(f"cannot write {show(path)}", FAILED):
        if _is_stream(name := locale.encode(path)):
            with open(name, "ab") as stream:
                stream.write(data)
            return
        target = _writable(name)
        if not _swap_in(target, data):
            _overwrite(target, data)


def check_writable(path: str, locale: Locale) -> None:
    """Fails now if `save` is bound to fail later, and touches nothing."""
    if path != "-" and not _is_stream(name := locale.encode(path)):
        with failing_as(f"cannot write {show(path)}", FAILED):
            _writable(name)


def is_same_file(first: str, second: str, locale: Locale) -> bool:
    if "-" in (first, second):
        return first == second
    one, other = (os.path.realpath(locale.encode(path)) for path in (first, second))
    return one == other or (os.path.exists(one) and os.path.exists(other) and os.path.samefile(one, other))


def _is_stream(name: bytes) -> bool:
    is_special = os.path.exists(name) and not os.path.isfile(name) and not os.path.isdir(name)
    return is_special or os.fsdecode(name).startswith(_OPEN_DESCRIPTORS)


def _writable(name: bytes) -> bytes:
    """The file behind any symbolic links."""
    target = os.path.realpath(name)
    if os.path.isdir(target) or name.endswith(b"/"):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    place = target if os.path.lexists(target) else os.path.dirname(target)
    os.stat(place)
    if not os.access(place, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    return target


def _swap_in(target: bytes, data: bytes) -> bool:
    """Renames a finished copy onto `target`. False if a new file could not stand for the old one."""
    import tempfile

    old = os.stat(target) if os.path.exists(target) else None
    folder = os.path.dirname(target)
    if old and (old.st_nlink > 1 or not os.access(folder, os.W_OK)):
        return False
    descriptor, copy = tempfile.mkstemp(prefix=b".sya-expr-", dir=folder)
    try:
        with open(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(descriptor)
        if old and not (_take_owner(copy, old) and _take_attributes(copy, target)):
            return False
        os.chmod(copy, stat.S_IMODE(old.st_mode) if old else 0o666 & ~_umask())
        os.replace(copy, target)
        return True
    finally:
        with suppress(FileNotFoundError):
            os.unlink(copy)


def _take_owner(copy: bytes, old: os.stat_result) -> bool:
    new = os.stat(copy)
    try:
        if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
            os.chown(copy, old.st_uid, old.st_gid)
    except PermissionError:
        return False
    return True


def _take_attributes(copy: bytes, target: bytes) -> bool:
    """The extended ones, among which Linux keeps the ACL."""
    if not hasattr(os, "listxattr"):
        return False  # as on macOS, where we cannot see them
    try:
        wanted, inherited = _attributes_of(target), _attributes_of(copy)
        for name in inherited.keys() - wanted.keys():  # such as the folder's default ACL
            os.removexattr(copy, name)
        for name, value in wanted.items():
            if inherited.get(name) != value:
                os.setxattr(copy, name, value)
    except OSError:
        return False
    return True


def _attributes_of(file: bytes) -> dict[str, bytes]:
    try:
        names = os.listxattr(file)
    except OSError as error:
        if error.errno == errno.ENOTSUP:  # this file system has none
            return {}
        raise
    return {name: os.getxattr(file, name) for name in names}


def _umask() -> int:
    mask = os.umask(0o077)
    os.umask(mask)
    return mask


def _overwrite(target: bytes, data: bytes) -> None:
    """Writes in place, and puts the old bytes back if that fails. Their space is still the file's."""
    with open(target, "r+b", buffering=0) as file:
        old, written = file.readall(), 0
        try:
            file.seek(0)
            while written < len(data):
                written += file.write(data[written:])
            file.truncate()
        except BaseException:
            reached = file.tell()
            file.truncate(len(old))
            file.seek(0)
            file.write(old[:reached])
            raise
