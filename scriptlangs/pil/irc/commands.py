"""The command lines that users type and that scripts and aliases give."""

import re
import time
from collections.abc import Callable
from typing import NamedTuple

from scriptlangs.core.errors import UsageError, describe
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.run.policy import Policy
from scriptlangs.pil.irc import ctcp, wire
from scriptlangs.pil.irc.library import Installed, Library
from scriptlangs.pil.irc.lines import flatten, parse
from scriptlangs.pil.irc.network import Network
from scriptlangs.pil.irc.screen import Screen
from scriptlangs.pil.irc.secrets import hide_in_command
from scriptlangs.pil.runtime import system_variable
from scriptlangs.pil.runtime.parameters import Parameters
from scriptlangs.pil.signatures import SYSTEM_VARIABLES

MAX_DEPTH = 16

# Each is carried out by the method `_name`. Words in capitals outside brackets must be given.
USAGE = {
    "say": ("TEXT", "Say it to the audience, even if it starts with /."),
    "msg": ("TARGET TEXT", "Say it to a nick or a channel."),
    "me": ("TEXT", "Act it out to the audience."),
    "notice": ("TARGET TEXT", "Send a notice."),
    "ctcp": ("TARGET REQUEST [TEXT]", "Send a CTCP request, such as VERSION or PING."),
    "join": ("CHANNEL [KEY]", "Join a channel and make it the audience."),
    "part": ("[CHANNEL] [REASON]", "Leave a channel."),
    "nick": ("NAME", "Change your nick."),
    "topic": ("[CHANNEL] [TEXT]", "Show or set the topic."),
    "mode": ("[TARGET] [MODES]", "Show or set modes."),
    "kick": ("[CHANNEL] NICK [REASON]", "Remove someone from a channel."),
    "whois": ("NICK", "Ask the server about someone."),
    "oper": ("NAME [PASSWORD]", "Become an operator; the environment may hold the password."),
    "quote": ("LINE", "Send a line to the server as it is."),
    "quit": ("[REASON]", "Send the lines that wait, then leave."),
    "drop": ("", "Discard the lines that wait to be sent."),
    "audience": ("[TARGET]", "Show or choose the nick or channel that you talk to."),
    "select": ("[CHANNEL] [NICKS]", "Select nicks for snicklist and $snick; none clears that."),
    "runscript": ("SCRIPT [PARAMETERS]", "Run a script."),
    "callback": ("CODE [SCRIPT]", "Run a script for each such message; none removes them."),
    "addscript": ("FILE", "Install x.pil as [x], and save it in the alias file."),
    "extractscript": ("SCRIPT [FILE]", "Write a script to a new file."),
    "scripts": ("", "List the scripts, callbacks and aliases."),
    "newwindow": ("NAME", "Make a window: a label for lines."),
    "set": ("debugwin [WINDOW]", "Send writeln to a window; none ends that."),
    "help": ("", "Show this list."),
}
_ALIAS_VARIABLES = "|".join(name[1:] for name in (*SYSTEM_VARIABLES, "$snick"))
_PLACEHOLDER = re.compile(rf"([$*])([1-9][0-9]{{0,3}})|\$({_ALIAS_VARIABLES})\b", re.I)


class Caller(NamedTuple):
    """Who gives a command. An `audience` of None is the one that the user has chosen."""

    audience: str | None = None
    depth: int = 0
    is_script: bool = False
    alias: str = ""

    def deeper(self, name: str) -> "Caller":
        if self.depth >= MAX_DEPTH:
            raise RunError(
                f"{name} was not run: scripts and aliases have triggered each other to the "
                f"depth limit of {MAX_DEPTH}"
            )
        return self._replace(depth=self.depth + 1, alias="")


def first_word(text: str) -> tuple[str, str]:
    word, _, rest = text.lstrip(" ").partition(" ")
    return word, rest.lstrip(" ")


def _script_name(text: str) -> tuple[str, str]:
    """`[name] rest` or `name rest`."""
    bracketed = re.fullmatch(r"\[([^\]]+)\] *(.*)", text)
    return (bracketed[1].strip(), bracketed[2]) if bracketed else first_word(text)


class Commands:
    """A command that is wrong raises `RunError`, or `CompileError` for a script that it adds."""

    def __init__(
        self,
        network: Network,
        library: Library,
        screen: Screen,
        policy: Policy,
        run: Callable[[Installed, Parameters, Caller], None],
    ) -> None:
        # The lower-case names of the scripts for each numeric reply or command.
        self.callbacks: dict[str, list[str]] = {}
        self.debug_window = ""
        self.quit_reason: str | None = None
        self._network = network
        self._library = library
        self._screen = screen
        self._policy = policy
        self._run = run
        self._windows: dict[str, str] = {}

    def execute(self, line: str, caller: Caller) -> None:
        line = flatten(line)
        if not line.startswith("/"):
            self.say(line, caller)
            return
        name, rest = first_word(line[1:])
        name = name.lower()
        # Inside an alias that has a command's name, that name is the command.
        if name in self._library.aliases and not (name == caller.alias and name in USAGE):
            self._expand(name, Parameters.split(rest), caller)
        elif name in USAGE:
            needed = re.sub(r"\[.*?\]", "", USAGE[name][0]).split()
            if len(rest.split()) < len(needed):
                raise _usage(name)
            getattr(self, f"_{name}")(rest, caller)
        elif re.fullmatch("[a-z]+", name) and name not in self._library.scripts:
            self._pass_on(name.upper(), rest, caller)
        else:
            script = name.strip("[]")
            is_script = script in self._library.scripts
            hint = f"write /runscript [{script}]" if is_script else "/help lists the commands"
            raise RunError(f"there is no command /{name}", hint)

    def say(self, text: str, caller: Caller) -> None:
        if text.strip():
            self._message("PRIVMSG", None, text, caller)

    def variable(self, name: str, caller: Caller) -> str | None:
        network = self._network
        audience = network.channels.audience if caller.audience is None else caller.audience
        if name in ("topic", "mode", "members"):
            return network.roster.channel_variable(name, audience)
        if name == "snick":
            return next(iter(network.roster.selected(audience)), "")
        return {
            "audience": audience,
            "me": network.roster.nick,
            "server": network.roster.server,
            "netid": network.roster.features["NETWORK"],
            "host": network.roster.host,
            "ip": network.address,
        }.get(name)

    def _expand(self, name: str, parameters: Parameters, caller: Caller) -> None:
        """Only the alias's own text decides where a command starts, and whether it is one."""

        def fill(found: re.Match[str]) -> str:
            if found[3]:
                value = self.variable(found[3].lower(), caller)
                return ctcp.as_text(system_variable(found[3].lower(), value))
            return (parameters.word if found[1] == "$" else parameters.onward)(int(found[2]))

        inner = caller.deeper(f"/{name}")._replace(alias=name)
        for template in self._library.aliases[name]:
            carry_out = self.execute if template.startswith("/") else self.say
            carry_out(_PLACEHOLDER.sub(fill, template), inner)

    def _listener(self, caller: Caller) -> str:
        if audience := self.variable("audience", caller):
            return audience
        raise RunError("there is no audience", "/join a channel, or choose one with /audience")

    def _channel(self, text: str, caller: Caller) -> tuple[str, str]:
        """The channel that `text` starts with, or else the audience, and the rest of `text`."""
        word, rest = first_word(text)
        if self._network.is_channel(word):
            return self._network.roster.spelled(word), rest
        if not self._network.is_channel(audience := self._listener(caller)):
            raise RunError(f"the audience, {audience}, is not a channel; name one")
        return audience, text

    def _send(self, caller: Caller, words: str, text: str | None = None) -> None:
        self._network.send(words, text, caller.depth)

    def _pass_on(self, command: str, typed: str, caller: Caller) -> None:
        words, text = wire.separate_text(command, typed)
        if command == "PRIVMSG" and text:
            self._message(command, words, text, caller)
        else:
            self._send(caller, f"{command} {words}".rstrip(" "), text)

    def _message(self, command: str, target: str | None, text: str, caller: Caller) -> None:
        """A `target` of None is the audience."""
        try:
            target = self._network.roster.spelled(target or self._listener(caller))
            self._network.message(command, target, text, caller.depth)
        except RunError:
            self._network.deliveries.unsent += 1
            raise
        self._screen.message(command, self._network.roster.nick, target, text)

    def _check_path(self, path: str, caller: Caller) -> None:
        """The sandbox binds scripts, and the commands that they give."""
        try:
            (self._policy if caller.is_script else Policy()).check_path(path)
        except OSError as error:
            raise RunError(describe(error)) from None

    def _say(self, text: str, caller: Caller) -> None:
        self.say(text, caller)

    def _msg(self, text: str, caller: Caller) -> None:
        self._message("PRIVMSG", *first_word(text), caller)

    def _notice(self, text: str, caller: Caller) -> None:
        self._message("NOTICE", *first_word(text), caller)

    def _me(self, text: str, caller: Caller) -> None:
        self.say(str(ctcp.Ctcp(ctcp.ACTION, text)), caller)

    def _ctcp(self, text: str, caller: Caller) -> None:
        target, rest = first_word(text)
        kind, argument = first_word(rest)
        if kind.upper() == "PING" and not argument:
            argument = f"{time.time():.3f}"
        self._message("PRIVMSG", target, str(ctcp.Ctcp(kind.upper(), argument)), caller)

    def _oper(self, text: str, caller: Caller) -> None:
        name, typed = first_word(text)
        if typed:
            self._pass_on("OPER", text, caller)
        elif password := self._network.credentials.oper_password:
            self._send(caller, f"OPER {wire.word(name)}", password)
        else:
            raise RunError("/oper needs a password", "put it in SCRIPTLANGS_IRC_OPER_PASSWORD")

    def _join(self, text: str, caller: Caller) -> None:
        channels, rest = first_word(text)
        self._network.join(channels, first_word(rest)[0], caller.depth)

    def _part(self, text: str, caller: Caller) -> None:
        channel, reason = self._channel(text, caller)
        self._send(caller, f"PART {channel}", reason or None)

    def _nick(self, text: str, caller: Caller) -> None:
        self._send(caller, f"NICK {first_word(text)[0]}")

    def _topic(self, text: str, caller: Caller) -> None:
        channel, topic = self._channel(text, caller)
        self._send(caller, f"TOPIC {channel}", topic or None)

    def _mode(self, text: str, caller: Caller) -> None:
        target = f"{self._listener(caller)} " if text[:1] in ("", "+", "-") else ""
        self._send(caller, f"MODE {target}{text}".rstrip())

    def _kick(self, text: str, caller: Caller) -> None:
        channel, rest = self._channel(text, caller)
        nick, reason = first_word(rest)
        if not nick:
            raise _usage("kick")
        self._send(caller, f"KICK {channel} {wire.word(nick)}", reason or None)

    def _whois(self, text: str, caller: Caller) -> None:
        self._send(caller, f"WHOIS {text}")

    def _quote(self, text: str, caller: Caller) -> None:
        command, rest = first_word(text)
        if command.upper() == "QUIT":  # or the client would connect again
            self._quit(rest.removeprefix(":"), caller)
            return
        self._send(caller, text)
        if command.upper() == "JOIN" and (line := parse(wire.line(text))) and line.params[1:]:
            self._network.channels.note(*line.params[:2])

    def _quit(self, text: str, caller: Caller) -> None:
        self.quit_reason = text

    def _drop(self, text: str, caller: Caller) -> None:
        self._screen.status(f"lines dropped: {self._network.outbox.drop()}")

    def _audience(self, text: str, caller: Caller) -> None:
        self._network.channels.audience = first_word(text)[0] or self._listener(caller)
        self._screen.status(f"the audience is {self._network.channels.audience}")

    def _select(self, text: str, caller: Caller) -> None:
        channel, nicks = self._channel(text, caller)
        roster = self._network.roster
        roster.select(channel, nicks.replace(",", " ").split())
        chosen = " ".join(roster.selected(channel)) or "nobody"
        self._screen.status(f"selected in {channel}: {chosen}")

    def _runscript(self, text: str, caller: Caller) -> None:
        name, parameters = _script_name(text)
        self._run(self._library.find(name), Parameters.split(parameters), caller)

    def _callback(self, text: str, caller: Caller) -> None:
        code, rest = first_word(text)
        if not re.fullmatch("[0-9]{1,3}|[A-Za-z]+", code):
            raise RunError(f"'{code}' is neither a numeric reply, as 311, nor a command, as JOIN")
        code = code.zfill(3) if code.isdigit() else code.upper()
        if not rest:
            self.callbacks.pop(code, None)
            self._screen.status(f"{code} has no callback")
            return
        name = self._library.find(_script_name(rest)[0]).name
        self.callbacks[code] = list(dict.fromkeys([*self.callbacks.get(code, ()), name.lower()]))
        self._screen.status(f"{code} runs [{name}]")

    def _addscript(self, text: str, caller: Caller) -> None:
        path = text.strip().strip('"')
        for each in (path, self._library.alias_file or path):
            self._check_path(each, caller)
        try:
            self._screen.status(f"added [{self._library.load(path, keep=True)}]")
        except UsageError as error:
            raise RunError(error.message) from None

    def _extractscript(self, text: str, caller: Caller) -> None:
        name, rest = _script_name(text)
        path = rest.strip().strip('"') or f"{self._library.find(name).name}.pil"
        self._check_path(path, caller)
        self._library.extract(name, path)
        self._screen.status(f"wrote {path}")

    def _scripts(self, text: str, caller: Caller) -> None:
        for key, script in sorted(self._library.scripts.items()):
            codes = " ".join(code for code, names in self.callbacks.items() if key in names)
            self._screen.status(f"[{script.name}]" + (f" on {codes}" if codes else ""))
        for name, commands in sorted(self._library.aliases.items()):
            self._screen.status(f"{name}:{' | '.join(map(hide_in_command, commands))}")

    def _newwindow(self, text: str, caller: Caller) -> None:
        self._windows[text.strip().lower()] = text.strip()

    def _set(self, text: str, caller: Caller) -> None:
        setting, window = first_word(text.rstrip())
        if setting.lower() != "debugwin":
            raise _usage("set")
        if window and window.lower() not in self._windows and not self._network.is_channel(window):
            raise RunError(f"there is no window {window}", f"make it with /newwindow {window}")
        self.debug_window = self._windows.get(window.lower(), window)

    def _help(self, text: str, caller: Caller) -> None:
        for name, (usage, meaning) in USAGE.items():
            self._screen.write(f"/{name} {usage}".ljust(32) + meaning)
        self._screen.write("Any other /word goes to the server, any other line to the audience.")


def _usage(name: str) -> RunError:
    return RunError(f"write it as /{name} {USAGE[name][0]}")
