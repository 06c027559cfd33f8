-- Strings that are built by appending to a common start stay apart.
local start = ("x"):rep(200) .. "y"
start = start .. "z"
local a = start .. "a"
local b = start .. "b"
local aa = a .. 1 .. "a"
print(start:sub(-2), a:sub(-2), b:sub(-2), aa:sub(-3), #start, #aa)
local text, kept = "", {}
for i = 1, 3000 do
  text = text .. i .. ","
  kept[text] = i
end
print(#text, text:sub(-10), kept[text], kept[text:sub(1, -6)], text .. "" == text)
