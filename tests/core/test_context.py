"""The policy, the limits and the streams of a run."""

import io
import os
import sys
import threading

import pytest

from scriptlangs import RunError
from scriptlangs.core.run import shell
from scriptlangs.core.run.outcomes import Exit
from scriptlangs.core.run.program import execute


def spin(context):
    while True:
        try:
            sum(range(100))
        except Exception:
            continue


@pytest.mark.parametrize(
    "main",
    [spin, lambda context: context.sleep(600), lambda context: shell.run(context, "sleep 600")],
)
def test_the_time_limit_ends_a_run(main):
    with pytest.raises(RunError, match=r"time limit of 0\.05 s"):
        execute(main, timeout=0.05)


def test_the_time_limit_ends_a_wait_for_input():
    reading, writing = os.pipe()
    with (
        open(reading, "rb", 0) as stdin,
        open(writing, "wb"),
        pytest.raises(RunError, match="time"),
    ):
        execute(lambda context: context.stdin.readline(), stdin=stdin, timeout=0.05)


def test_another_thread_cancels_a_run():
    cancel = threading.Event()
    threading.Timer(0.05, cancel.set).start()
    with pytest.raises(RunError, match="cancelled"):
        execute(spin, cancel=cancel)


def test_the_memory_limit_ends_a_run():
    def hoard(context):
        kept = []
        while len(kept) < 4000:
            kept.append(b"x" * 1_000_000)

    with pytest.raises(RunError, match="memory limit of 50M"):
        execute(hoard, max_memory="50M")


def test_an_interruption_never_outlives_its_run():
    statuses = set()
    for step in range(60):
        try:
            pause = step / 3000
            statuses.add(
                execute(lambda context, s=pause: context.sleep(s), timeout=0.005).exit_code
            )
        except RunError as error:
            statuses.add(error.result.exit_code)
    assert statuses <= {0, 1}


def test_a_run_restores_the_recursion_limit():
    before = sys.getrecursionlimit()
    execute(lambda context: None)
    assert sys.getrecursionlimit() == before


def test_output_before_an_exit_or_an_error_is_kept():
    def main(context, ending):
        context.stdout.write(b"kept")
        raise ending

    assert execute(lambda context: main(context, Exit(3))) == ("kept", "", 3)
    with pytest.raises(RunError) as caught:
        execute(lambda context: main(context, RunError("no")))
    assert caught.value.result == ("kept", "", 1)


def test_a_command_writes_in_order_into_captured_output():
    def main(context):
        context.stdout.write(b"a\n")
        status = shell.run(context, "echo b; echo e >&2; exit 4")
        context.stdout.write(shell.capture(context, ["echo", "c"])[1])
        return status

    assert execute(main) == ("a\nb\nc\n", "e\n", 4)


def test_text_streams_are_refused():
    with pytest.raises(ValueError, match="binary"):
        execute(lambda context: None, stdout=io.StringIO())


@pytest.fixture
def allowed(tmp_path):
    folder = tmp_path / "allowed"
    folder.mkdir()
    (tmp_path / "allowed-too").mkdir()
    (tmp_path / "secret").write_text("secret")
    (folder / "inside").write_text("inside")
    (folder / "link").symlink_to(tmp_path / "secret")
    (folder / "up").symlink_to(tmp_path)
    (folder / "dangling").symlink_to(tmp_path / "new")
    return folder


@pytest.mark.parametrize("name", ["../secret", "link", "up/secret", "dangling", "../allowed-too/x"])
def test_no_path_leads_out_of_an_allowed_folder(allowed, name):
    with pytest.raises(RunError, match="sandbox"):
        execute(
            lambda context: context.open(allowed / name, "ab"), sandbox=True, allow_dirs=[allowed]
        )


def test_a_file_in_an_allowed_folder_opens(allowed):
    def main(context):
        with context.open(allowed / "inside") as file:
            context.stdout.write(file.read())

    assert execute(main, sandbox=True, allow_dirs=[allowed]).stdout == "inside"


@pytest.mark.parametrize(
    "main", [lambda context: shell.run(context, "true"), lambda context: context.getenv("HOME")]
)
def test_the_sandbox_denies_the_shell_and_the_environment(main):
    with pytest.raises(RunError, match="sandbox"):
        execute(main, sandbox=True)
