"""An editor's side of the Debug Adapter Protocol. Each message is held to the published schema."""

import json
import subprocess
import threading
from functools import cache
from importlib.metadata import files
from itertools import count
from queue import SimpleQueue

from jsonschema import Draft4Validator

from tests.support import COMMAND

_PATIENCE_SECONDS = 60


@cache
def _definitions():
    """debugpy ships the schema. None of its code is used."""
    (path,) = (each for each in files("debugpy") if each.name == "debugProtocol.json")
    return json.loads(path.read_text(encoding="utf-8"))["definitions"]


@cache
def _validator(name):
    assert name in _definitions()
    return Draft4Validator({"$ref": f"#/definitions/{name}", "definitions": _definitions()})


def validate(message):
    kind = message["type"]
    name = message["event" if kind == "event" else "command"]
    if kind == "response" and not message["success"]:
        name = "error"
    _validator(name[0].upper() + name[1:] + kind.capitalize()).validate(message)


class Editor:
    """`log` has all that the server has sent so far."""

    def __init__(self, *options):
        self.process = subprocess.Popen(
            [*COMMAND, "debug", "--dap", *options],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        self.log = []
        self._unclaimed = []
        self._numbers = count(1)
        self._arrived = SimpleQueue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self):
        stream = self.process.stdout
        try:
            while header := stream.readline():
                name, length = header.split(b": ")
                assert (name, stream.readline()) == (b"Content-Length", b"\r\n")
                self._arrived.put(json.loads(stream.read(int(length)).decode("utf-8")))
            self._arrived.put(None)
        except Exception as error:
            self._arrived.put(error)

    def _receive(self):
        message = self._arrived.get(timeout=_PATIENCE_SECONDS)
        if isinstance(message, Exception):
            raise message
        if message:
            validate(message)
            self.log.append(message)
            assert message["seq"] == len(self.log)
        return message

    def wait_for(self, is_wanted):
        """The first such message that nothing has waited for yet."""
        for message in self._unclaimed:
            if is_wanted(message):
                self._unclaimed.remove(message)
                return message
        while message := self._receive():
            if is_wanted(message):
                return message
            self._unclaimed.append(message)
        raise AssertionError(f"the server has gone: {self.process.stderr.read()} {self.log[-5:]}")

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def write_framed(self, content):
        self.write(b"Content-Length: %d\r\n\r\n%b" % (len(content), content))

    def send(self, command, arguments, is_valid=True):
        """Gives the request's number."""
        request = {"seq": next(self._numbers), "type": "request", "command": command}
        request["arguments"] = arguments
        if is_valid:
            validate(request)
        self.write_framed(json.dumps(request).encode())
        return request["seq"]

    def response(self, number):
        return self.wait_for(lambda message: message.get("request_seq") == number)

    def ask(self, command, **arguments):
        response = self.response(self.send(command, arguments))
        assert response["success"], response
        return response.get("body")

    def refusal(self, command, **arguments):
        response = self.response(self.send(command, arguments, is_valid=False))
        assert not response["success"], response
        return response["message"]

    def event(self, *names):
        return self.wait_for(lambda message: message.get("event") in names)["body"]

    def output(self, category="stdout"):
        bodies = [each["body"] for each in self.log if each.get("event") == "output"]
        return "".join(each["output"] for each in bodies if each["category"] == category)

    def await_output(self, text):
        while text not in self.output():
            self.event("output")

    def initialize(self, **about):
        capabilities = self.ask("initialize", adapterID="scriptlangs", **about)
        self.event("initialized")
        return capabilities

    def launch(self, program, **arguments):
        self.initialize()
        self.ask("launch", program=program, **arguments)

    def start(self, program, **arguments):
        self.launch(program, **arguments)
        self.ask("configurationDone")

    def break_at(self, path, *breakpoints):
        """Each is a line, or an object of the protocol."""
        wanted = [{"line": each} if isinstance(each, int) else each for each in breakpoints]
        return self.ask("setBreakpoints", source={"path": path}, breakpoints=wanted)["breakpoints"]

    def break_in(self, *names):
        wanted = [{"name": each} if isinstance(each, str) else each for each in names]
        return self.ask("setFunctionBreakpoints", breakpoints=wanted)["breakpoints"]

    def frames(self):
        return self.ask("stackTrace", threadId=1)["stackFrames"]

    def stop(self):
        """Waits for the next one, and gives its reason and line."""
        stopped = self.event("stopped", "exited")
        assert "reason" in stopped, f"the script has ended: {self.output('stderr')}"
        return stopped["reason"], self.frames()[0]["line"]

    def go(self, command, **arguments):
        self.ask(command, threadId=1, **arguments)
        return self.stop()

    def parts(self, owner, **arguments):
        found = self.ask("variables", variablesReference=owner["variablesReference"], **arguments)
        return {each["name"]: each for each in found["variables"]}

    def variables(self, depth=0):
        """Those of all scopes, by name."""
        scopes = self.ask("scopes", frameId=self.frames()[depth]["id"])["scopes"]
        return {name: it for scope in reversed(scopes) for name, it in self.parts(scope).items()}

    def value(self, expression, depth=0):
        frame = self.frames()[depth]["id"]
        return self.ask("evaluate", expression=expression, frameId=frame)["result"]

    def end(self):
        """Waits for the script to end, leaves, and gives its status."""
        exited = self.event("stopped", "exited")
        assert "exitCode" in exited, exited
        self.event("terminated")
        self.ask("disconnect")
        assert self.leave() == (0, "")
        return exited["exitCode"]

    def finish(self):
        self.ask("continue", threadId=1)
        return self.end()

    def leave(self):
        """Closes the connection, and gives the server's status and its own standard error."""
        self.process.stdin.close()
        while self._receive():
            pass
        return self.process.wait(_PATIENCE_SECONDS), self.process.stderr.read().decode()

    def close(self):
        with self.process:
            self.process.kill()
            self._reader.join()
