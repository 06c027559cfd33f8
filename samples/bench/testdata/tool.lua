-- What the programs that run Debian's tools have in common.
local tool = {}

-- Debian installs luacheck for 5.1 alone, though it runs on any version.
package.path = package.path .. ";/usr/share/lua/5.1/?.lua;/usr/share/lua/5.1/?/init.lua"

-- The folder of Penlight's sources, which serve as input.
tool.penlight = "/usr/share/lua/5.1/pl"

-- Runs a command of /usr/bin in this interpreter. If it exits, its code is printed and 0 takes its place.
function tool.run(name, ...)
  local exit, path = os.exit, "/usr/bin/" .. name
  _G.arg = { [0] = path, ... }
  os.exit = function(code)
    print(code)
    exit(0)
  end
  assert(loadfile(path))(...)
end

return tool
