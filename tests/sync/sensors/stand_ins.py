"""Stand-ins for the two apps, on loopback. Each follows its app's own documentation, and not stepreach's reader."""

import json
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit
from xml.etree import ElementTree

import numpy as np

from stepreach.sync.sensors.phyphox import EXPERIMENT_FILE

G = 9.80665


def _sensors(kind, acc, gyr):
    """What each platform pushes for one sample. Its fusion is stood in for by the direction of the acceleration."""
    gravity = acc * G / np.linalg.norm(acc)
    linear = acc - gravity

    def xyz(values, prefix=""):
        return {
            prefix + (axis.upper() if prefix else axis): value
            for axis, value in zip("xyz", values.tolist(), strict=True)
        }

    if kind == "watch":
        return {
            "wrist motion": xyz(-linear / G, "acceleration") | xyz(-gravity / G, "gravity") | xyz(gyr, "rotationRate")
        }
    sign = -1 if kind == "ios" else 1
    fused = {"accelerometer": xyz(sign * linear), "gravity": xyz(sign * gravity), "gyroscope": xyz(gyr)}
    return fused | ({"totalacceleration": xyz(acc)} if kind == "android" else {})


def logger_batches(samples, kind="android", *, start_s=None, period_s=0.2, device="one", session="first", without=()):
    """Sensor Logger's messages, in order. `kind` is android, ios, standardised or watch."""
    start_ns = int((time.time() if start_s is None else start_s) * 1e9)
    return [
        {
            "messageId": number,
            "sessionId": session,
            "deviceId": device,
            "payload": [
                {"name": name, "time": start_ns + round(time_s * 1e9), "values": values}
                for time_s, acc, gyr in zip(block.time_s, block.acc_m_s2, block.gyr_rad_s, strict=True)
                for name, values in _sensors(kind, acc, gyr).items()
                if name not in without
            ],
        }
        for number, block in enumerate(samples.blocks(period_s - 1e-6))
    ]


class Phyphox:
    """phyphox with remote access allowed, and the shipped experiment open.

    Each poll moves its measuring on by `step_s`, so a walk takes less time than in life. `faults` gives, by the
    poll's number, what goes wrong with the reply: late, repeated, missing, uneven or paused unseen. A sensor that
    the phone lacks is still among the inputs, and its buffers stay empty.
    """

    def __init__(self, samples, step_s=1.0, faults=None, host="127.0.0.1", gyroscope_from_s=0.0):
        self.measuring, self.session, self.sources = False, "a1", ("accelerometer", "gyroscope")
        self.measured_s, self.polls, self.commands = 0.0, 0, []
        self.events, self._started_at_s = ["START"], time.time()
        self._step_s, self._faults, self._last = step_s, faults or {}, None
        self._inputs = {
            sensor.get("type"): {output.get("component"): output.text for output in sensor}
            for sensor in ElementTree.parse(EXPERIMENT_FILE).iterfind("input/sensor")
        }
        self._buffers = {}
        # The gyroscope has stamps of its own.
        for source, own in (("accelerometer", samples), ("gyroscope", samples.at(samples.time_s + 0.004))):
            own = own.between(gyroscope_from_s, np.inf) if source == "gyroscope" else own
            values = own.acc_m_s2 if source == "accelerometer" else own.gyr_rad_s
            for part, column in zip("txyz", [own.time_s, *values.T], strict=True):
                self._buffers[self._inputs[source][part]] = (own.time_s, column)
        stand_in = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                address = urlsplit(self.path)
                query = dict(parse_qsl(address.query, keep_blank_values=True))
                if reply := "|" not in self.path and stand_in.answer(address.path, query):
                    self.send_response(200)
                    self.end_headers()
                    self.wfile.write(json.dumps(reply).encode())

            def log_message(self, *arguments):
                pass

        self._server = HTTPServer((host, 0), Handler)
        self.address = f"{host}:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *error):
        self._server.shutdown()
        self._server.server_close()

    def answer(self, path, query):
        if path == "/config":
            outputs = {s: [{part: name} for part, name in self._inputs[s].items()] for s in self.sources}
            return {"inputs": [{"source": source, "outputs": outputs[source]} for source in self.sources]}
        if path == "/control":
            self.commands.append(query["cmd"])
            self.measuring = query["cmd"] == "start"
            return {"result": True}
        if path == "/time":
            return [{"event": event, "experimentTime": 0.0, "systemTime": self._started_at_s} for event in self.events]
        fault = None
        if self.measuring and any(query.values()):
            self.polls, self.measured_s = self.polls + 1, self.measured_s + self._step_s
            fault = self._faults.get(self.polls)
        if fault == "late":
            time.sleep(0.3)
        if fault == "paused unseen":
            time.sleep(0.5)
            self.events += ["PAUSE", "START"]
        if fault != "repeated":
            buffers = {name: self._buffer(name, asked, fault) for name, asked in query.items() if name in self._buffers}
            status = {"session": self.session, "measuring": self.measuring, "timedRun": False, "countDown": 0}
            self._last = {"buffer": buffers, "status": status}
        return None if fault == "missing" else self._last

    def _buffer(self, name, asked, fault):
        time_s, values = self._buffers[name]
        measured = time_s < self.measured_s
        if not asked:
            return {"size": 0, "updateMode": "single", "buffer": values[measured][-1:].tolist() or [None]}
        threshold, _, reference = asked.partition("|")
        chosen = values[measured & (self._buffers[reference or name][1] > float(threshold))]
        chosen = chosen[:-2] if fault == "uneven" and name.endswith("Y") else chosen
        return {"size": 0, "updateMode": "partial", "buffer": [float(f"{value:.7e}") for value in chosen]}
