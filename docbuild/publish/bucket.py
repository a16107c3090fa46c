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
from docbuild.publish.record import RECORD, FileRecord
from docbuild.publish.target import ConcurrentUpdate, PlannedFile, PublishTarget

ATTEMPTS = 6
FIRST_PAUSE_SECONDS = 0.25
TRANSIENT_CODES = ("InternalError", "SlowDown", "ServiceUnavailable", "OperationAborted", "RequestTimeout")
_MAX_BUFFERED_BYTES = 4 << 20
_CREDENTIALS_ADVICE = "set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE"


class Bucket(PublishTarget):
    """The objects under one prefix of a bucket."""

    threads = 16
    has_folders = False

    def __init__(self, bucket: str, prefix: str, endpoint: str | None) -> None:
        try:
            import boto3
            from botocore.config import Config
        except ImportError:
            raise failure("publishing to S3 needs boto3", "install docbuild with its extra `s3`") from None
        self.name = f"s3://{bucket}/{prefix}"
        self._bucket = bucket
        self._prefix = f"{prefix}/" if prefix else ""
        self._secrets: list[str] = []
        self._etags: dict[str, str] = {}
        self._record_etag: str | None = None
        # How this store wants the condition for a write. Each form is tried only if the one before is refused.
        self._condition_forms = ["quoted ETag", "bare ETag", "none"]
        config = Config(
            retries={"mode": "standard", "total_max_attempts": ATTEMPTS},
            max_pool_connections=self.threads,
            connect_timeout=20,
            # Many compatible stores refuse the newer checksums. Every upload has an MD5 instead.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        with self._reporting_errors("connect to"):
            session = boto3.session.Session()
            credentials = session.get_credentials()
            if credentials is None:
                raise failure("there are no credentials for S3", _CREDENTIALS_ADVICE)
            keys = credentials.get_frozen_credentials()
            self._secrets = [key for key in (keys.access_key, keys.secret_key, keys.token) if key]
            self._client = session.client("s3", endpoint_url=endpoint, config=config)
        self._client.meta.events.register("before-sign.s3.DeleteObjects", _use_md5_alone)

    @contextmanager
    def _reporting_errors(self, action: str) -> Iterator[None]:
        """Turn boto3's errors into a FindingError that says which action failed."""
        from botocore.exceptions import BotoCoreError, ClientError
        from botocore.parsers import ResponseParserError

        try:
            yield
        except (BotoCoreError, ClientError, ResponseParserError, ValueError) as error:
            why = _reason(error.response.get("Error", {})) if isinstance(error, ClientError) else str(error)
            raise failure(f"cannot {action} {self.name}: {self._tidy(why)}") from None

    def _tidy(self, message: str) -> str:
        """Make a server's message fit to print: one short line, with no credential in it."""
        return " ".join(without_secrets(message, self._secrets).split())[:300]

    def load(self) -> bytes | None:
        record, self._record_etag = self._get_record()
        self._list_objects()
        return record

    def _get_record(self) -> tuple[bytes | None, str | None]:
        """Return the record and its ETag, if there is one."""
        with self._reporting_errors("read"):
            try:
                response = self._client.get_object(Bucket=self._bucket, Key=self._prefix + RECORD)
            except self._client.exceptions.NoSuchKey:
                return None, None
            return response["Body"].read(), response["ETag"]

    def _list_objects(self) -> None:
        self.sizes = {}
        self._etags = {}
        with self._reporting_errors("list"):
            pages = self._client.get_paginator("list_objects_v2").paginate(Bucket=self._bucket, Prefix=self._prefix)
            for page in pages:
                if page.get("IsTruncated") and not page.get("NextContinuationToken"):
                    raise ValueError("the listing is cut short")
                for listed in page.get("Contents", ()):
                    path = listed["Key"].removeprefix(self._prefix)
                    self.sizes[path] = listed["Size"]
                    self._etags[path] = listed.get("ETag", "").strip('"')

    def read(self, path: str) -> bytes:
        with self._reporting_errors(f"read `{path}` in"):
            return bytes(self._client.get_object(Bucket=self._bucket, Key=self._prefix + path)["Body"].read())

    def adapt(self, items: dict[str, PlannedFile], clean_urls: bool) -> dict[str, PlannedFile]:
        """With clean URLs, store each page under its bare name too, since S3 does not answer `a` with `a.html`."""
        if not clean_urls:
            return items
        copies = {}
        for path, item in items.items():
            bare_path = without_html(path)
            if item.is_page and bare_path and not bare_path.endswith("/"):
                copies[bare_path] = item
        return copies | items

    def complete(self, items: dict[str, PlannedFile], empty_file: Path) -> dict[str, PlannedFile]:
        def with_headers(path: str, item: PlannedFile) -> PlannedFile:
            media_type = content_type(".html" if item.is_page else path)
            return replace_item(item, entry=replace(item.entry, type=media_type, cache=cache_control(path)))

        return {path: with_headers(path, item) if item.file else item for path, item in items.items()}

    def holds(self, path: str, file: Path, new: FileRecord, old: FileRecord | None) -> bool:
        if old is None or (old.type, old.cache) != (new.type, new.cache) or file.stat().st_size != self.sizes[path]:
            return False
        md5 = _md5(file).hex()
        return self._etags[path] == md5 or old.stamp == f"{md5} {self._etags[path]}"

    def put(self, path: str, file: Path, entry: FileRecord) -> FileRecord:
        md5 = _md5(file)
        with self._reporting_errors(f"send `{path}` to"), file.open("rb") as stream:
            # botocore spends a round trip on asking before it sends a stream.
            body = stream.read() if file.stat().st_size < _MAX_BUFFERED_BYTES else stream
            etag = self._put(path, body, md5, entry.type, entry.cache).strip('"')
        stamp = "" if etag == md5.hex() else f"{md5.hex()} {etag}"
        return replace(entry, stamp=stamp)

    def _put(self, path: str, body: Any, md5: bytes, media_type: str, cache: str, **conditions: str) -> str:
        response = self._client.put_object(
            Bucket=self._bucket,
            Key=self._prefix + path,
            Body=body,
            ContentMD5=base64.b64encode(md5).decode(),
            ContentType=media_type,
            CacheControl=cache,
            **conditions,
        )
        return str(response.get("ETag", ""))

    def remove(self, paths: Sequence[str]) -> dict[str, str]:
        """Delete keys, and retry those that fail for a passing reason. boto3 retries only whole requests."""
        kept: dict[str, str] = {}
        for attempt in range(ATTEMPTS):
            to_retry = []
            for path, error in self._delete(paths).items():
                if error.get("Code") in TRANSIENT_CODES and attempt < ATTEMPTS - 1:
                    to_retry.append(path)
                else:
                    kept[path] = self._tidy(_reason(error))
            if not to_retry:
                break
            paths = to_retry
            time.sleep(FIRST_PAUSE_SECONDS * 2**attempt)
        return kept

    def _delete(self, paths: Sequence[str]) -> dict[str, dict[str, Any]]:
        """Send one request, and return the error of each path that is still there."""
        keys = {"Objects": [{"Key": self._prefix + path} for path in paths], "Quiet": True}
        with self._reporting_errors("remove files from"):
            errors = self._client.delete_objects(Bucket=self._bucket, Delete=keys).get("Errors", ())
        return {
            error["Key"].removeprefix(self._prefix): error for error in errors if error.get("Code") != "NoSuchKey"
        }

    def save_record(self, data: bytes | None) -> None:
        with self._reporting_errors(f"write `{RECORD}` in"):
            if data is None:
                self._client.delete_object(Bucket=self._bucket, Key=self._prefix + RECORD)
                return
            md5 = hashlib.md5(data, usedforsecurity=False).digest()
            try:
                self._record_etag = self._put(
                    RECORD, data, md5, content_type(RECORD), REVALIDATE, **self._record_condition()
                )
            except self._client.exceptions.ClientError as error:
                status = error.response.get("ResponseMetadata", {}).get("HTTPStatusCode")
                if status in (404, 409) or (status == 412 and self._record_has_changed()):
                    raise ConcurrentUpdate from None
                if status not in (400, 412, 501) or self._condition_forms == ["none"]:
                    raise
                del self._condition_forms[0]
                self.save_record(data)

    def _record_has_changed(self) -> bool:
        """Ask the store again. Some, such as Ceph, answer 412 to a quoted ETag even when it matches."""
        return self._get_record()[1] != self._record_etag

    def _record_condition(self) -> dict[str, str]:
        """Return the condition that lets a write replace only the record that was read."""
        form = self._condition_forms[0]
        if form == "none":
            return {}
        if self._record_etag is None:
            return {"IfNoneMatch": "*"}
        return {"IfMatch": self._record_etag.strip('"') if form == "bare ETag" else self._record_etag}

    def close(self) -> None:
        self._client.close()


def _md5(file: Path) -> bytes:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, lambda: hashlib.md5(usedforsecurity=False)).digest()


def _use_md5_alone(request: Any, **others: Any) -> None:
    """Give a deletion the one checksum that every store takes. boto3 sends a newer one whatever its settings."""
    for name in list(request.headers):
        if name.lower().startswith(("x-amz-checksum-", "x-amz-sdk-checksum-")):
            del request.headers[name]
    if "Content-MD5" not in request.headers:
        md5 = hashlib.md5(request.body, usedforsecurity=False).digest()
        request.headers["Content-MD5"] = base64.b64encode(md5).decode()


def _reason(error: dict[str, Any]) -> str:
    return f"{error.get('Message') or 'the request failed'} ({error.get('Code') or 'no code'})"
