local stack = require("stack")

describe("a stack", function()
  local s
  before_each(function() s = stack.new(1) end)

  it("gives back what it was given", function()
    spy.on(stack, "push")
    s:push(1)
    assert.spy(stack.push).was.called(1)
    assert.are.equal(1, s:pop())
  end)

  it("fails an assertion", function() assert.are.same({ 1 }, { s:pop() }) end)

  it("raises an error", function()
    s:push(1)
    s:push(2)
  end)

  pending("is not written yet")
end)
