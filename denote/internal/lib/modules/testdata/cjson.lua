local json, safe = require("cjson"), require("cjson.safe")

expect('[1,"a\\/\\u0001",null,true,{},{"k":0.5}]', json.encode({ 1, "a/\1", json.null, true, {}, { k = 0.5 } }))
expect("1e+15 -2 0.33333333333333", json.encode(1e15), json.encode(-2), json.encode(1 / 3))
expect("{1 16 inf}", { tostring(json.decode("1")):sub(1, 1), tostring(json.decode("0x10")):sub(1, 2), tostring(json.decode("Infinity")) })
kinds("float integer", json.decode("1"), json.encode_max_depth())
assert(json.decode("[null]")[1] == safe.null and type(json.null) == "userdata")
expect("userdata: (nil)", json.null)
expect("\240\159\152\128", json.decode('"\\ud83d\\ude00"'))

refuses("Expected comma or array end but found T_END at character 3", json.decode, "[1")
refuses("Found too many nested data structures (1001) at character 1001", json.decode, ("["):rep(1e6))
refuses("Cannot serialise table: excessively sparse array", json.encode, { [11] = 1 })
refuses("expected 1 argument", safe.decode)
expect("nil Cannot serialise function: type not supported", safe.encode(print))
expect("nil bad argument #1 to '?' (string expected, got table)", safe.decode({}))
local cycle = {}
cycle[1] = cycle
expect("nil Cannot serialise, excessive nesting (1001)", safe.encode(cycle))

local other = json.new()
expect("true 3 10", other.encode_sparse_array("on", 3))
expect("false 2 10", json.encode_sparse_array())
expect('{"11":1}', other.encode({ [11] = 1 }))
expect("null [null]", other.encode_invalid_numbers("null"), other.encode({ 1 / 0 }))
refuses("expected integer between 1 and 14", other.encode_number_precision, 15)
refuses("invalid option 'null'", other.decode_invalid_numbers, "null")
refuses("found too many arguments", other.encode_keep_buffer, true, true)
