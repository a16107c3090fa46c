"""A bucket of S3, or of a compatible store, as a target."""

import base64
import hashlib
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace as replace_item
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from docbuild.formats.media_types import content_type
from docbuild.hosting.cache_headers import REVALIDATE, cache_control
from docbuild.project.config.hosting import without_html
from docbuild.publish.failure import failure, without_secrets
from docbuild.publish.record import RECORD, Entry
from docbuild.publish.target import ConcurrentUpdate, Item, Target

ATTEMPTS = 6
FIRST_PAUSE_SECONDS = 0.25
TRANSIENT_CODES = ("InternalError", "SlowDown", "ServiceUnavailable", "OperationAborted", "RequestTimeout")
_CREDENTIALS_ADVICE = "set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE"


class Bucket(Target):
    threads = 16
    has_folders = False

    def __init__(self, bucket: str, prefix: str, endpoint: str | None) -> None:
        try:
            import boto3
            from botocore.config import Config
        except ImportError:
            raise failure("publishing to S3 needs boto3", "install docbuild with its extra `s3`") from None
        self.name = f"s3://{bucket}/{prefix}"
        self._bucket, self._prefix = bucket, f"{prefix}/" if prefix else ""
        self._secrets: list[str] = []
        self._tags: dict[str, str] = {}
        self._record_tag: str | None = None
        self._has_conditions = True
        config = Config(
            retries={"mode": "standard", "total_max_attempts": ATTEMPTS},
            max_pool_connections=self.threads,
            connect_timeout=20,
            # Many compatible stores refuse the newer checksums. Every upload has an MD5 instead.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        with self._trying("connect to"):
            session = boto3.session.Session()
            if (found := session.get_credentials()) is None:
                raise failure("there are no credentials for S3", _CREDENTIALS_ADVICE)
            keys = found.get_frozen_credentials()
            self._secrets = [each for each in (keys.access_key, keys.secret_key, keys.token) if each]
            self._client = session.client("s3", endpoint_url=endpoint, config=config)
        self._client.meta.events.register("before-sign.s3.DeleteObjects", _add_md5)

    @contextmanager
    def _trying(self, action: str) -> Iterator[None]:
        from botocore.exceptions import BotoCoreError, ClientError
        from botocore.parsers import ResponseParserError

        try:
            yield
        except (BotoCoreError, ClientError, ResponseParserError, ValueError) as error:
            why = _reason(error.response.get("Error", {})) if isinstance(error, ClientError) else str(error)
            raise failure(f"cannot {action} {self.name}: {self._tidy(why)}") from None

    def _tidy(self, said: str) -> str:
        return " ".join(without_secrets(said, self._secrets).split())[:300]

    def load(self) -> bytes | None:
        record, self._record_tag = None, None
        with self._trying("read"):
            try:
                answer = self._client.get_object(Bucket=self._bucket, Key=self._prefix + RECORD)
                record, self._record_tag = answer["Body"].read(), answer["ETag"]
            except self._client.exceptions.NoSuchKey:
                pass
        self.sizes, self._tags = {}, {}
        with self._trying("list"):
            pages = self._client.get_paginator("list_objects_v2").paginate(Bucket=self._bucket, Prefix=self._prefix)
            for page in pages:
                if page.get("IsTruncated") and not page.get("NextContinuationToken"):
                    raise ValueError("the listing is cut short")
                for found in page.get("Contents", ()):
                    path = found["Key"].removeprefix(self._prefix)
                    self.sizes[path], self._tags[path] = found["Size"], found.get("ETag", "").strip('"')
        return record

    def read(self, path: str) -> bytes:
        with self._trying(f"read `{path}` in"):
            return bytes(self._client.get_object(Bucket=self._bucket, Key=self._prefix + path)["Body"].read())

    def adapt(self, items: dict[str, Item], clean_urls: bool) -> dict[str, Item]:
        """S3 does not answer `a` with `a.html`, so the page is stored under both names."""
        bare = {without_html(path): item for path, item in items.items() if clean_urls and item.is_page}
        return {path: item for path, item in bare.items() if path[-1:] not in ("", "/")} | items

    def complete(self, items: dict[str, Item], empty_file: Path) -> dict[str, Item]:
        def with_headers(path: str, item: Item) -> Item:
            kind = content_type(".html" if item.is_page else path)
            return replace_item(item, entry=replace(item.entry, type=kind, cache=cache_control(path)))

        return {path: with_headers(path, item) if item.file else item for path, item in items.items()}

    def holds(self, path: str, file: Path, new: Entry, old: Entry | None) -> bool:
        if old is None or (old.type, old.cache) != (new.type, new.cache) or file.stat().st_size != self.sizes[path]:
            return False
        md5 = _md5(file).hex()
        return self._tags[path] == md5 or old.stamp == f"{md5} {self._tags[path]}"

    def put(self, path: str, file: Path, entry: Entry) -> Entry:
        md5 = _md5(file)
        with self._trying(f"send `{path}` to"), file.open("rb") as stream:
            # botocore spends a round trip on asking before it sends a stream.
            body = stream.read() if file.stat().st_size < 2**22 else stream
            tag = self._put(path, body, md5, entry.type, entry.cache).strip('"')
        return replace(entry, stamp="" if tag == md5.hex() else f"{md5.hex()} {tag}")

    def _put(self, path: str, body: Any, md5: bytes, kind: str, cache: str, **conditions: str) -> str:
        answer = self._client.put_object(
            Bucket=self._bucket,
            Key=self._prefix + path,
            Body=body,
            ContentMD5=base64.b64encode(md5).decode(),
            ContentType=kind,
            CacheControl=cache,
            **conditions,
        )
        return str(answer.get("ETag", ""))

    def remove(self, paths: Sequence[str]) -> dict[str, str]:
        """The request succeeds even when keys fail, and boto3 does not try those again."""
        kept: dict[str, str] = {}
        for attempt in range(ATTEMPTS):
            with self._trying("remove files from"):
                keys = {"Objects": [{"Key": self._prefix + path} for path in paths], "Quiet": True}
                errors = self._client.delete_objects(Bucket=self._bucket, Delete=keys).get("Errors", ())
            faults = {
                each["Key"].removeprefix(self._prefix): each for each in errors if each.get("Code") != "NoSuchKey"
            }
            is_last = attempt == ATTEMPTS - 1
            paths = [path for path, fault in faults.items() if fault.get("Code") in TRANSIENT_CODES and not is_last]
            kept |= {path: self._tidy(_reason(faults[path])) for path in faults.keys() - paths}
            if not paths:
                break
            time.sleep(FIRST_PAUSE_SECONDS * 2**attempt)
        return kept

    def save_record(self, data: bytes | None) -> None:
        with self._trying(f"write `{RECORD}` in"):
            if data is None:
                self._client.delete_object(Bucket=self._bucket, Key=self._prefix + RECORD)
                return
            # Only over the record that was read: another publish may be running.
            condition = {"IfMatch": self._record_tag} if self._record_tag else {"IfNoneMatch": "*"}
            md5 = hashlib.md5(data, usedforsecurity=False).digest()
            try:
                self._record_tag = self._put(
                    RECORD,
                    data,
                    md5,
                    content_type(RECORD),
                    REVALIDATE,
                    **(condition if self._has_conditions else {}),
                )
            except self._client.exceptions.ClientError as error:
                status = error.response.get("ResponseMetadata", {}).get("HTTPStatusCode")
                if status in (404, 409, 412):
                    raise ConcurrentUpdate from None
                if not (status in (400, 501) and self._has_conditions):
                    raise
                self._has_conditions = False
                self.save_record(data)

    def close(self) -> None:
        self._client.close()


def _md5(file: Path) -> bytes:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, lambda: hashlib.md5(usedforsecurity=False)).digest()


def _add_md5(request: Any, **others: Any) -> None:
    """boto3 sends only a newer checksum with a deletion, and older stores insist on this one."""
    if "Content-MD5" not in request.headers:
        md5 = hashlib.md5(request.body, usedforsecurity=False).digest()
        request.headers["Content-MD5"] = base64.b64encode(md5).decode()


def _reason(error: dict[str, Any]) -> str:
    return f"{error.get('Message') or 'the request failed'} ({error.get('Code') or 'no code'})"
