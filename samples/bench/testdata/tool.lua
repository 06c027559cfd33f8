-- What the programs that run Debian's tools have in common.
local tool = {}

-- Debian installs luacheck for 5.1 alone, though it runs on any version.
package.path = package.path .. ";/usr/share/lua/5.1/?.lua;/usr/share/lua/5.1/?/init.lua"

-- The folder of Penlight's sources, which serve as input.
tool.penlight = "/usr/share/lua/5.1/pl"

-- Runs a command of /usr/bin in this interpreter, and returns its exit code.
function tool.run(name, ...)
  local exit, path = {}, "/usr/bin/" .. name
  _G.arg = { [0] = path, ... }
  os.exit = function(code)
    exit.code = code
    error(exit)
  end
  local ok, fault = pcall(assert(loadfile(path)), ...)
  assert(ok or fault == exit, fault)
  return exit.code
end

return tool
