-- The tests that busted.lua runs.
local Basket = {}
Basket.__index = Basket

function Basket.new(prices) return setmetatable({ prices = prices, counts = {} }, Basket) end

function Basket:add(name, count)
  if not self.prices.of(name) then error("no such article: " .. name, 0) end
  self.counts[name] = (self.counts[name] or 0) + count
end

function Basket:total()
  local sum = 0
  for name, count in pairs(self.counts) do sum = sum + count * self.prices.of(name) end
  return sum
end

for price = 1, 100 do
  describe("a basket of tea at " .. price, function()
    local prices, basket

    before_each(function()
      prices = { of = function(name) return ({ tea = price, milk = 2 })[name] end }
      basket = Basket.new(prices)
    end)

    it("starts empty", function()
      assert.are.same({}, basket.counts)
      assert.are.equal(0, basket:total())
    end)

    it("adds up", function()
      basket:add("tea", 3)
      basket:add("milk", 1)
      assert.are.same({ tea = 3, milk = 1 }, basket.counts)
      assert.is_true(basket:total() == 3 * price + 2)
      assert.is_not.near(0, basket:total(), 0.5)
    end)

    it("refuses what is not sold", function()
      assert.has_error(function() basket:add("rum", 1) end, "no such article: rum")
      assert.is_nil(basket.counts.rum)
    end)

    describe("with its prices watched", function()
      it("asks for each", function()
        spy.on(prices, "of")
        basket:add("tea", 1)
        assert.spy(prices.of).was.called_with(match.is_string())
        assert.spy(prices.of).was.called(1)
      end)

      it("believes them", function()
        stub(prices, "of").returns(7)
        basket:add("rum", 2)
        assert.matches("^14$", tostring(basket:total()))
      end)
    end)
  end)
end
