import shutil
import tempfile
from pathlib import Path

import pytest_asyncio
import pytest_lsp
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from tests.lsp.editor import Editor, start
from tests.support import COMMAND


@pytest_lsp.fixture(
    config=ClientServerConfig(server_command=[*COMMAND, "lsp", "--stdio"]), scope="module"
)
async def client(lsp_client: LanguageClient, tmp_path_factory):
    lsp_client.root = tmp_path_factory.mktemp("workspace")
    await start(lsp_client, client_capabilities("visual-studio-code"), lsp_client.root)
    yield
    await lsp_client.shutdown_session()


@pytest_asyncio.fixture(loop_scope="module")
async def editor(client):
    """Each test has a folder of its own in the workspace, which it leaves empty."""
    editor = Editor(client, Path(tempfile.mkdtemp(" é", dir=client.root)))
    yield editor
    for uri in list(editor.texts):
        editor.close(uri)
    shutil.rmtree(editor.folder)
