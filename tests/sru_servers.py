"""Catalogues on loopback with invented records: Zebra, a real SRU server, and a scripted one."""

import shutil
import socket
import subprocess
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread

import pytest

from library.models import LibrarySettings
from tests.importing.marc import FIXED, serial, xml

ISSN = "9990-0017"
PRINTED = serial(
    f"008 {FIXED}",
    f"022 __ $a {ISSN}",
    "246 13 $a KB",
    "264 _1 $a Kiel : $b Möwen-Verlag,",
    "310 __ $a Monatlich",
    title="<<Der>> Küsten-Bote.",
)
ONLINE = serial(
    f"008 {FIXED[:23]}o{FIXED[24:]}",
    f"022 __ $a {ISSN}",
    "264 _1 $b Netzverlag",
    number="99",
    title="Küsten-Bote online",
)

_SLIM = "http://www.loc.gov/MARC21/slim"
_ZEBRA_FILES = {
    "zebra.cfg": "profilePath: .:/usr/share/idzebra-2.0/tab\nattset: bib1.att\n"
    "recordType: dom.dom.xml\nencoding: utf-8\n",
    "dom.xml": """<dom xmlns="http://indexdata.com/zebra-2.0">
        <input><xmlreader level="1"/></input>
        <extract><xslt stylesheet="index.xsl"/></extract>
        <retrieve name="marcxml"/></dom>""",
    "index.xsl": f"""<xsl:stylesheet version="1.0" xmlns:m="{_SLIM}"
        xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:z="http://indexdata.com/zebra-2.0">
        <xsl:template match="/m:record"><z:record><z:index name="issn:0">
        <xsl:value-of select="m:datafield[@tag='022']/m:subfield"/>
        </z:index></z:record></xsl:template></xsl:stylesheet>""",
    "cql.txt": "set.cql = info:srw/cql-context-set/1/cql-v1.2\n"
    "set.bath = http://zing.z3950.org/cql/bath/2.0/\nindex.bath.issn = 1=issn\n"
    "relation.eq = 2=3\nposition.any = 3=3\nstructure.* = 4=3\n",
    "server.xml": """<yazgfs><server><config>zebra.cfg</config><cql2rpn>cql.txt</cql2rpn>
        <retrievalinfo><retrieval syntax="xml" name="marcxml"/></retrievalinfo>
        </server></yazgfs>""",
}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def zebra(folder, *records):
    """Index the records, serve them, and give the address."""
    if not shutil.which("zebrasrv"):
        pytest.skip("Zebra was not found: install idzebra-2.0")
    collection = f'<collection xmlns="{_SLIM}">{"".join(map(xml, records))}</collection>'
    for name, text in {**_ZEBRA_FILES, "records.xml": collection}.items():
        (folder / name).write_text(text, "utf-8")
    subprocess.run(
        ["zebraidx", "update", "records.xml"], cwd=folder, check=True, capture_output=True
    )
    port = free_port()
    command = ["zebrasrv", "-l", "log", "-f", "server.xml", f"tcp:127.0.0.1:{port}"]
    with subprocess.Popen(command, cwd=folder) as server:
        try:
            while not _is_listening(port):
                assert server.poll() is None, (folder / "log").read_text()
                time.sleep(0.02)
            yield f"http://127.0.0.1:{port}/Default"
        finally:
            server.kill()


def _is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def response(*records, packed=xml):
    listed = "".join(
        f"<record><recordData>{packed(each)}</recordData></record>" for each in records
    )
    return (
        '<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/">'
        f"<records>{listed}</records></searchRetrieveResponse>"
    ).encode()


class ScriptedCatalogue(ThreadingHTTPServer):
    """Answers with `status` and `body` once `ready` is set, and keeps the requests in `asked`."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.address = f"http://127.0.0.1:{self.server_port}/sru"
        self.status, self.body, self.trickles = 200, response(PRINTED), False
        self.asked, self.ready = [], Event()
        self.ready.set()

    def __enter__(self):
        Thread(target=self.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *error):
        self.ready.set()
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.asked.append(self.path)
        server.ready.wait()
        with suppress(ConnectionError):
            self.send_response(server.status)
            self.send_header("Location", f"{server.address}/elsewhere")
            self.end_headers()
            while server.trickles:
                self.wfile.write(b" ")
                time.sleep(0.02)
            self.wfile.write(server.body)

    def log_message(self, *arguments):
        pass


def use_catalogue(address):
    LibrarySettings.objects.update(catalogue="own", sru_address=address)
