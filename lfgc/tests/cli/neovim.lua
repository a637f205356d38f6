-- Edits the files that lsp.rs wrote, and writes down what the language server says.
local log = {}

local function request(method, extra)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), extra or {})
  local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000))
  return reply.result
end

local function say(what, items, show)
  table.insert(log, what .. ": " .. table.concat(vim.tbl_map(show, items), " | "))
end

local function place(location)
  local name = vim.fn.fnamemodify(vim.uri_to_fname(location.uri), ":t")
  return ("%s:%d:%d"):format(name, location.range.start.line, location.range.start.character)
end

-- Waits for a buffer to have so many diagnostics, and notes the text that Neovim marks.
local function diagnostics(buffer, count)
  vim.wait(60000, function() return #vim.diagnostic.get(buffer) == count end, 10)
  say("diagnostics", vim.diagnostic.get(buffer), function(it)
    local line = vim.api.nvim_buf_get_lines(buffer, it.lnum, it.lnum + 1, true)[1]
    return line:sub(it.col + 1, it.end_col) .. " => " .. vim.split(it.message, "\n")[1]
  end)
end

local function session()
  vim.o.hidden = true
  vim.cmd("edit main.suite")
  local suite = vim.api.nvim_get_current_buf()
  diagnostics(suite, 1)

  vim.cmd("edit más\\ words/nouns.lfg")
  local nouns = vim.api.nvim_get_current_buf()
  vim.fn.search("NOUN")
  say("definition", request("definition"), place)
  say("hover", vim.split(request("hover").contents.value, "\n"), tostring)
  say("tokens", vim.list_slice(request("semanticTokens/full").data, 1, 10), tostring)

  -- Nothing is saved from here on.
  vim.cmd("s/NOUN/NOUM/")
  diagnostics(nouns, 1)
  vim.fn.search("OUM")
  say("completion", request("completion").items, function(item) return item.label end)
  vim.cmd("s/NOUM/NOUN/")
  vim.fn.append("$", "cats: N, @(NOUN CAT).")
  diagnostics(nouns, 0)
  diagnostics(suite, 0)

  vim.cmd("edit main.lfg")
  vim.fn.search("^NOUN")
  say("references", request("references", { context = { includeDeclaration = false } }), place)
  say("outline", request("documentSymbol"), function(symbol) return symbol.name end)

  vim.cmd("edit xle/lexicon.lfg")
  diagnostics(0, 1)
  vim.fn.search("VERB")
  say("definition", request("definition"), place)
end

local _, failure = pcall(session)
table.insert(log, failure)
vim.fn.writefile(log, "log")
vim.cmd("quitall!")
