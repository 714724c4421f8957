"""Serves an OSRM table over https, and prints its port: https_table.py CERTIFICATE KEY"""

import json
import ssl
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer

PLACES = [{"location": [14, 50], "distance": 0}, {"location": [14, 50.01], "distance": 0}]
TABLE = {
    "code": "Ok",
    "durations": [[0, 120], [180, 0]],
    "distances": [[0, 1100], [1200, 0]],
    "sources": PLACES,
    "destinations": PLACES,
}


class Table(BaseHTTPRequestHandler):
    def do_GET(self):
        body = json.dumps(TABLE).encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
context.load_cert_chain(*sys.argv[1:])
server = HTTPServer(("127.0.0.1", 0), Table)
server.socket = context.wrap_socket(server.socket, server_side=True)
print(server.server_port, flush=True)
server.serve_forever()
