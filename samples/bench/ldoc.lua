-- ldoc makes the pages of Penlight's manual.
local here = arg[0]:match("^(.-)[^/\\]*$")
local tool = dofile(here .. "testdata/tool.lua")
local dir, path = require("pl.dir"), require("pl.path")
local out = os.tmpname()
os.remove(out)
tool.run("ldoc", "--quiet", "--testing", "--dir", out, tool.penlight)
local pages = dir.getallfiles(out, "*.html")
table.sort(pages)
for _, page in ipairs(pages) do print(path.basename(page), path.getsize(page)) end
dir.rmtree(out)
