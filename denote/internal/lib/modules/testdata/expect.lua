-- What the scripts share. Each runs under every version, and but for those named *_own, on the C modules too.
local function list(...)
  local shown = {}
  for i = 1, select("#", ...) do
    local v = select(i, ...)
    shown[i] = type(v) == "number" and ("%.14g"):format(v) or type(v) == "table" and "{" .. table.concat(v, " ") .. "}" or tostring(v)
  end
  return table.concat(shown, " ")
end

-- expect(want, ...) compares the values, with spaces between, to a text.
function expect(want, ...)
  if list(...) ~= want then error(("got %q, want %q"):format(list(...), want), 2) end
end

-- refuses(part, f, ...) expects an error whose message has that part.
function refuses(part, ...)
  local ok, message = pcall(...)
  if ok or not message:find(part, 1, true) then error(("got %q, want an error with %q"):format(tostring(message), part), 2) end
end

-- kinds(want, ...) is expect for the kinds of numbers, where there are two.
function kinds(want, ...)
  if not math.type then return end
  local found = {}
  for i, x in ipairs({ ... }) do found[i] = math.type(x) end
  if table.concat(found, " ") ~= want then error(("got %s, want %s"):format(table.concat(found, " "), want), 2) end
end
