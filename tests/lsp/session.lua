-- Types a mistake, and has Neovim's own client mend it, rename a variable and format the file.
local function session()
  local config = { name = "scriptlangs", cmd = vim.fn.json_decode(vim.env.SERVER) }
  local id = (vim.lsp.start or vim.lsp.start_client)(config)
  vim.lsp.buf_attach_client(0, id)
  local function await(condition)
    assert(vim.wait(60000, condition, 10), "the server did not answer")
  end
  await(function() return (vim.lsp.get_client_by_id(id) or {}).initialized end)
  local encoding = vim.lsp.get_client_by_id(id).offset_encoding

  local function ask(method, more)
    local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, encoding), more)
    local answer = vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)[id]
    return assert(answer.result, vim.inspect(answer))
  end

  vim.cmd("normal! 4G$F,asqtr(\27la)")
  await(function() return #vim.diagnostic.get(0) > 0 end)
  local found = vim.diagnostic.get(0)[1]
  local seen = { marked = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col) }

  local range = vim.lsp.util.make_range_params(0, encoding).range
  local fixes = ask("codeAction", { range = range, context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(fixes[1].edit, encoding)
  await(function() return #vim.diagnostic.get(0) == 0 end)

  vim.fn.search("sqrt", "w")
  seen.hovered = ask("hover", {}).contents.value:find("square root") ~= nil
  vim.fn.search("(\\zsn)", "w")
  vim.lsp.util.apply_workspace_edit(ask("rename", { newName = "total" }), encoding)
  local edits = ask("formatting", { options = { tabSize = 2, insertSpaces = true } })
  vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), encoding)
  vim.cmd("write")
  io.stdout:write(vim.fn.json_encode(seen))
end

local ok, problem = pcall(session)
io.stderr:write(problem or "")
vim.cmd(ok and "quitall!" or "cquit")
