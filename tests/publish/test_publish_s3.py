"""Against moto's S3 server on loopback, behind a door that notes requests and can answer in its place."""

import io
import logging
import os
import re
import subprocess
import sys
import threading
from itertools import count
from urllib.parse import unquote

import pytest

from docbuild.hosting.cache_headers import FOR_A_YEAR, REVALIDATE
from docbuild.publish import bucket as bucket_module
from docbuild.publish.record import RECORD
from tests.helpers.publishing import PAGES, publish, small_site, versions
from tests.helpers.sites import snapshot

KEY, SECRET = "DUMMYKEYFORTESTS", "dummy-secret-for-tests"
NUMBERS = count()


def error(status, code, message=""):
    return status, f"<Error><Code>{code}</Code><Message>{message}</Message></Error>"


class Door:
    def __init__(self, application):
        self.application = application
        self.requests = []
        self.answer = lambda method, key, environ: None
        self.one_at_a_time = threading.Lock()

    def __call__(self, environ, start_response):
        with self.one_at_a_time:
            body = environ["wsgi.input"].read(int(environ.get("CONTENT_LENGTH") or 0))
            environ["wsgi.input"], environ["body"] = io.BytesIO(body), body.decode(errors="replace")
            method, key = environ["REQUEST_METHOD"], environ["PATH_INFO"][1:].partition("/")[2]
            self.requests.append((method, key))
            if answer := self.answer(method, key, environ):
                start_response(f"{answer[0]} Answer", [("Content-Length", str(len(answer[1])))])
                return [answer[1].encode()]
            return list(self.application(environ, start_response))

    @property
    def sent(self):
        return [key for method, key in self.requests if method == "PUT" and not key.endswith(RECORD)]


@pytest.fixture(scope="module")
def door():
    from moto.server import create_backend_app
    from werkzeug.serving import make_server

    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    made = Door(create_backend_app("s3"))
    server = make_server("127.0.0.1", 0, made, threaded=True)
    made.url = f"http://127.0.0.1:{server.server_port}"
    thread = threading.Thread(target=server.serve_forever, args=[0.01])
    thread.start()
    yield made
    server.shutdown()
    thread.join()


class Store:
    def __init__(self, door):
        import boto3

        self.door, self.name = door, f"bucket{next(NUMBERS)}"
        self.client = boto3.client("s3", endpoint_url=door.url)
        self.client.create_bucket(Bucket=self.name)
        self.arguments = [f"s3://{self.name}/docs", "--endpoint-url", door.url]

    def publish(self, site, *flags, status=0):
        self.door.requests.clear()
        return publish(site, *self.arguments, *flags, status=status)

    def names(self):
        pages = self.client.get_paginator("list_objects_v2").paginate(Bucket=self.name)
        return {listed["Key"] for page in pages for listed in page.get("Contents", ())}

    def headers(self, key):
        found = self.client.head_object(Bucket=self.name, Key=key)
        return found["ContentType"], found["CacheControl"]

    def read(self, key):
        return self.client.get_object(Bucket=self.name, Key=key)["Body"].read().decode()


@pytest.fixture
def store(door, monkeypatch):
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        monkeypatch.delenv(name)
    settings = {"ACCESS_KEY_ID": KEY, "SECRET_ACCESS_KEY": SECRET, "EC2_METADATA_DISABLED": "true"}
    settings |= {"ENDPOINT_URL": door.url, "CONFIG_FILE": os.devnull, "SHARED_CREDENTIALS_FILE": os.devnull}
    for name, value in settings.items():
        monkeypatch.setenv(f"AWS_{name}", value)
    monkeypatch.setattr(bucket_module, "FIRST_PAUSE_SECONDS", 0)
    door.answer = lambda method, key, environ: None
    made = Store(door)
    yield made
    made.client.close()


def expected(site):
    return {f"docs/{path}" for path in snapshot(site.root / "_site") if path[0] != "."} | {f"docs/{RECORD}"}


def test_types_and_cache_headers_and_only_changes_are_sent(site, store, monkeypatch):
    docs = small_site(site).write("t/public/app.0123abcd.js", "").write("a b+é%.png", "odd")
    store.publish(docs)
    assert store.names() == expected(docs)
    assert store.headers("docs/index.html") == ("text/html; charset=utf-8", REVALIDATE)
    assert store.headers("docs/logo.png") == ("image/png", REVALIDATE)
    assert store.headers("docs/public/app.0123abcd.js") == ("text/javascript; charset=utf-8", FOR_A_YEAR)
    store.publish(docs)
    assert {method for method, _ in store.door.requests} == {"GET"}
    store.publish(docs.write("logo.png", "PICTURE\n"))
    assert store.door.sent == ["docs/logo.png"]
    monkeypatch.setattr(bucket_module, "cache_control", lambda path: "no-store")
    store.publish(docs)
    assert store.headers("docs/logo.png")[1] == "no-store"


def test_large_publish_that_is_killed_leaves_a_working_site_and_is_completed(site, store):
    def image(n):
        return f"img/{n}.png"

    others = {"docs/theirs.txt", "docs2/index.html"}
    for key in others:
        store.client.put_object(Bucket=store.name, Key=key, Body=b"kept")
    docs = small_site(site)
    store.publish(docs)
    first = store.names()
    for n in range(1050):
        docs.write(image(n), str(n))
    docs.remove("guide/b.md").write("new.md", "# New").write("index.md", f"![]({image(999)}) [new](new.md)")

    store.door.requests.clear()
    command = [sys.executable, "-m", "docbuild", "publish"]
    with subprocess.Popen([*command, store.arguments[0], docs.root, *store.arguments[1:]]) as process:
        store.door.answer = lambda method, key, environ: process.kill() if len(store.door.sent) == 500 else None
    assert process.returncode != 0 and 499 <= len(store.names() - first) < 600
    assert first <= store.names() and "new.html" not in store.read("docs/index.html")

    store.door.answer = lambda method, key, environ: None
    store.publish(docs)
    pages = [key for key in store.door.sent if key.endswith(".html")]
    assert len(store.door.sent) < 600 and store.door.sent[-len(pages) :] == pages and pages[0] == "docs/new.html"
    assert [method for method, _ in store.door.requests[-2:]] == ["POST", "PUT"]
    assert store.names() == expected(docs) | others and "docs/guide/b.html" not in store.names()

    batches = []

    def note(method, key, environ):
        if method == "POST":
            batches.append(
                (environ["body"].count("<Key>"), [name for name in environ if re.search("MD5|CHECKSUM", name)])
            )

    store.door.answer = note
    for n in range(1050):
        docs.remove(image(n))
    store.publish(docs.write("index.md", "# Home"))
    assert batches == [(1000, ["HTTP_CONTENT_MD5"]), (50, ["HTTP_CONTENT_MD5"])]
    assert store.names() == expected(docs) | others


def test_passing_faults_are_tried_again_and_a_key_that_stays_is_reported(site, store):
    docs = small_site(site)
    faults = [error(503, "SlowDown")]
    store.door.answer = lambda method, key, environ: key == "docs/logo.png" and faults and faults.pop()
    store.publish(docs)
    assert store.door.sent.count("docs/logo.png") == 2 and store.names() == expected(docs)

    codes = {"docs/guide/a.html": "InternalError", "docs/guide/b.html": "AccessDenied"}
    errors = "".join(f"<Error><Key>{key}</Key><Code>{code}</Code></Error>" for key, code in codes.items())
    faults = [(200, f"<DeleteResult>{errors}</DeleteResult>")]
    store.door.answer = lambda method, key, environ: method == "POST" and faults and faults.pop()
    docs.remove("guide/a.md").remove("guide/b.md").write("index.md", "# Home")
    assert re.search(r"cannot remove `guide/b.html` from .*AccessDenied", store.publish(docs, status=1).stderr)
    assert store.names() - expected(docs) == {"docs/guide/b.html"}
    store.publish(docs)
    assert store.names() == expected(docs)


@pytest.mark.parametrize("listing", ["<ListBucketResult><Cont", "<L><IsTruncated>true</IsTruncated></L>"])
def test_nothing_is_done_on_a_partial_listing(site, store, listing):
    store.door.answer = lambda method, key, environ: "list-type" in environ["QUERY_STRING"] and (200, listing)
    assert "cannot list" in store.publish(small_site(site), status=1).stderr
    assert {method for method, _ in store.door.requests} == {"GET"}


def test_failed_asset_stops_the_pages_and_no_credential_is_shown(site, store, tmp_path):
    refusal = error(403, "AccessDenied", f"{KEY} signed with {SECRET}")
    store.door.answer = lambda method, key, environ: key == "docs/logo.png" and refusal
    docs = small_site(site)
    result = store.publish(docs, "--verbose", "--log", tmp_path / "log", status=1)
    assert "cannot send `logo.png`" in result.stderr and not any(key.endswith(".html") for key in store.names())
    everything = f"{result.output}{snapshot(tmp_path)}{store.read(f'docs/{RECORD}')}"
    assert KEY not in everything and SECRET not in everything


def test_store_without_conditional_writes_or_md5_tags(site, store):
    def answer(method, key, environ):
        return ("HTTP_IF_MATCH" in environ or "HTTP_IF_NONE_MATCH" in environ) and error(501, "NotImplemented")

    def opaque_tags(environ, start_response):
        def start(status, headers):
            start_response(
                status, [(name, hide(value) if name.lower() == "etag" else value) for name, value in headers]
            )

        body = b"".join(application(environ, start)).decode()
        return [(re.sub("(?<=<ETag>).*?(?=<)", lambda tag: hide(tag[0]), body)).encode()]

    def hide(tag):
        return re.sub("[0-9a-f]{32}", lambda md5: md5[0][::-1], unquote(tag))

    docs, application = small_site(site), store.door.application
    store.door.answer, store.door.application = answer, opaque_tags
    try:
        store.publish(docs)
        store.publish(docs.write("logo.png", "PICTURE\n"))
    finally:
        store.door.application = application
    assert store.door.sent == ["docs/logo.png"]


def test_store_that_wants_a_bare_etag_is_still_written_with_a_condition(site, store):
    conditions = []

    def answer(method, key, environ):
        if method != "PUT" or not key.endswith(RECORD):
            return None
        condition = environ.get("HTTP_IF_MATCH", "")
        if condition.startswith('"'):
            return error(412, "PreconditionFailed")
        conditions.append(condition)
        return None

    docs = small_site(site)
    store.publish(docs)
    store.door.answer = answer
    for name in ("c.md", "d.md"):
        store.publish(docs.write(name, "# New"))
    assert store.names() == expected(docs) and conditions and all(conditions)


def test_two_versions_at_once_both_arrive(site, store, monkeypatch, tmp_path):
    docs = small_site(site, PAGES, cleanUrls=True)
    put, once = bucket_module.Bucket.put, threading.Lock()
    command = [sys.executable, "-m", "docbuild", "publish"]

    def overtaken(self, path, file, entry):
        if once.acquire(blocking=False):
            flags = ["--version", "2.0", "--alias", "latest", "-o", tmp_path / "other"]
            subprocess.run([*command, store.arguments[0], docs.root, *store.arguments[1:], *flags], check=True)
        return put(self, path, file, entry)

    monkeypatch.setattr(bucket_module.Bucket, "put", overtaken)
    store.publish(docs, "--version", "1.0")
    assert versions("list", *store.arguments).stdout == "2.0 [latest]\n1.0\n"
    assert store.headers("docs/1.0/guide/a")[0] == "text/html; charset=utf-8"
    assert 'href="../../latest/guide/a"' in store.read("docs/1.0/guide/a")
    versions("remove", *store.arguments, "2.0")
    assert 'href="../../1.0/guide/a"' in store.read("docs/1.0/guide/a")
    versions("remove", *store.arguments, "1.0")
    assert store.names() == set()
