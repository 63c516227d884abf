-- Drives the language server with Neovim's own client.
-- SDD_BINARY names the server, and the current folder is a copy of fixtures/shop.

local PATIENCE = 30000
local FILE = "src/pay/card.py"

local function wait_for(what, test)
  assert(vim.wait(PATIENCE, test, 20), "never happened: " .. what)
end

local function orphans()
  return vim.tbl_filter(function(found) return found.code == "orphans" end, vim.diagnostic.get(0))
end

local function ask(client, method, line, character, params)
  params = params or {}
  params.textDocument = { uri = vim.uri_from_bufnr(0) }
  params.position = { line = line, character = character }
  params.range = { start = params.position, ["end"] = params.position }
  local reply = vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE)[client]
  return assert(reply.result, vim.inspect(reply))
end

-- @req SCS-EDIT-001, SCS-EDIT-002, SCS-EDIT-003
local function edit_with_the_server()
  vim.cmd("edit " .. FILE)
  local client = vim.lsp.start_client({ cmd = { os.getenv("SDD_BINARY"), "lsp" }, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(0, client)
  wait_for("a start", function() return (vim.lsp.get_client_by_id(client) or {}).initialized end)

  local typed = "# 🛒 @req FR-PAY-02"
  vim.api.nvim_buf_set_lines(0, 0, 0, false, { typed })
  wait_for("an orphan in unsaved text", function() return #orphans() == 1 end)
  assert(typed:sub(orphans()[1].col + 1, orphans()[1].end_col) == "FR-PAY-02")
  local fix = ask(client, "codeAction", 0, 12, { context = { diagnostics = {} } })[1]
  vim.lsp.util.apply_workspace_edit(fix.edit, "utf-16")
  assert(vim.fn.getline(1) == "# 🛒 @req FR-PAY-2")
  wait_for("no orphan after its fix", function() return #orphans() == 0 end)

  assert(ask(client, "hover", 0, 12).contents.value:find("Refund an order"))
  assert(ask(client, "definition", 0, 12).uri:find("requirements.yaml"))
  local offered = ask(client, "completion", 0, 10).items
  assert(offered[1].label == "FR-PAY-2" and offered[2].detail:find("missing"))
  vim.lsp.util.apply_workspace_edit(ask(client, "rename", 0, 12, { newName = "FR-REFUND-1" }), "utf-16")
  vim.cmd("wall")
  assert(vim.fn.system({ os.getenv("SDD_BINARY"), "show", "FR-REFUND-1" }):find("Test refunds"))
end

local is_right, problem = pcall(edit_with_the_server)
print(is_right and "Neovim: all is right\n" or problem)
vim.cmd(is_right and "qall!" or "cquit")
