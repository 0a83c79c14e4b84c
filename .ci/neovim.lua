-- Drives `dectab lsp` with Neovim's own client: `nvim --headless --clean -S neovim.lua`, with the
-- command in $DECTAB. The file has CRLF line ends, and characters of two UTF-16 units before cells.

local path = vim.fn.tempname() .. ".dt"

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

local function expect(what, expected, actual)
  local is_so = vim.wait(30000, function() return vim.deep_equal(actual(), expected) end)
  assert(is_so, what .. ": expected " .. vim.inspect(expected) .. ", got " .. vim.inspect(actual()))
end

-- The kind of each error, with the text that it marks.
local function errors()
  local found = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
  return vim.tbl_map(function(it)
    local marked = it.code ~= "gap" and lines()[it.lnum + 1]:sub(it.col + 1, it.end_col)
    return marked and it.code .. " " .. marked or it.code
  end, found)
end

-- Chooses an action from the menu, with the cursor on `cell`.
local function act(line, cell, title)
  vim.api.nvim_win_set_cursor(0, { line, lines()[line]:find(cell, 1, true) - 1 })
  local before = lines()
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if options.format_item(item):find(title, 1, true) then return choose(item) end
    end
  end
  vim.lsp.buf.code_action()
  expect(title, true, function() return not vim.deep_equal(lines(), before) end)
end

local function type_in(command)
  vim.cmd("silent " .. command)
end

local function session()
  vim.fn.writefile({
    "// 🚂 Fares\r",
    "'🚂' '🚃' '🚃' | vehicle: char // what comes\r",
    "- y n | loaded\r",
    "===\r",
    "1 2 3 | -> u8\r",
  }, path)
  vim.cmd("edit " .. path)
  local client = vim.lsp.start_client({ name = "dectab", cmd = { vim.env.DECTAB, "lsp" } })
  vim.lsp.buf_attach_client(0, client)
  expect("the gap", { "gap" }, errors)

  act(3, "y", "Add the missing columns")
  expect("the cell to decide", true, function() return (errors()[1] or ""):sub(-1) == "?" end)
  type_in("5s/?/40/")
  expect("a sound table", {}, errors)

  type_in([[2s/.*|/'🚂' '🚃' '🚃' - |/]])
  act(2, "-", "Move column 4 before column 3")
  expect("the hidden column", { "dead '🚃'" }, errors)
  act(5, "3", "Move column 4 before column 3")
  expect("a sound table again", {}, errors)

  type_in([[%s/  \+/ /g]])
  vim.lsp.buf[vim.lsp.buf.format and "format" or "formatting_sync"]()
  type_in("write")
  local formatted = vim.fn.system({ vim.env.DECTAB, "fmt", "--check", path })
  assert(vim.v.shell_error == 0, formatted)
  local saved = vim.fn.readfile(path, "b")
  assert(saved[2]:find("// what comes\r$") and not saved[2]:find("\r\r"), saved[2])
  expect("the results", { "1", "2", "3", "40", "|", "->", "u8" }, function()
    return vim.fn.split(lines()[5])
  end)
end

local has_passed, cause = pcall(session)
io.stderr:write(has_passed and "Neovim passed.\n" or cause .. "\n" .. table.concat(lines(), "\n") .. "\n")
vim.cmd(has_passed and "qall!" or "cquit!")
