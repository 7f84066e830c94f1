-- The decision script is this file, refunds.lua, one file for each algorithm, and decide.lua.
--
-- Redis runs the whole script on every call, so each algorithm is wrapped in a function that runs
-- only when it is needed. That function returns the operations below. A counter is a table of
-- key, limit, window (ms) and capacity.
--   load(counter)           reads the key, and returns the amount left
--   spend(counter, amount)  takes an amount that is left
--   save(counter)           writes what spend has not written itself, and the expiry
--   wait(counter, amount)   ms until an amount that is not available now can be spent
--   life(counter)           ms until the counter is back at full capacity
--   refund(counter, amount, charged_at)
--                           gives back what a charge at that time still takes up, and never more.
--                           It keeps the expiry, which a newer rule may have set.
-- Numbers are doubles. They stay exact because capacity * window is below 2^53.

local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

-- Formats an integer. Otherwise Redis may write a large number with an exponent.
local function whole(number)
  return string.format('%d', number)
end
