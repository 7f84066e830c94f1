-- The decision script is this file, refunds.lua, one file for each algorithm, and decide.lua.
--
-- Redis runs the whole script on every call, and creating a function or a table costs a tenth of
-- a decision. So an algorithm is one function, which keeps a counter's state in local variables:
--
--   algorithm(key, limit, window, capacity, cost, copies, mode, charged_at)
--
-- It spends the cost as many times as fit, up to `copies`. The window is in ms. It returns:
--   granted  how many copies it spent
--   room     the amount that is left
--   reset    ms until the room increases, if it is below the capacity
--   retry    ms until the cost fits, if the capacity holds it and the room does not
--   life     ms until the counter is back at full capacity, if it is not
--   first    the time of its first refundable charge, if it had one already (see refunds.lua)
--
-- In the mode 'R' it refunds, and returns nothing. It gives back what the copies that were
-- charged at that time still take up, and never more. It keeps the expiry, which a newer rule may
-- have set.
--
-- Numbers are doubles. They stay exact because capacity * window is below 2^53.

local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

-- Another program's text can be as long as a counter. It then reads as a time after the year 2248.
local MAX_TIME, NOT_A_COUNTER = 2 ^ 43, 'WRONGTYPE The key does not hold a counter'

-- Formats an integer. Otherwise Redis may write a large number with an exponent.
local function whole(number)
  return string.format('%d', number)
end
