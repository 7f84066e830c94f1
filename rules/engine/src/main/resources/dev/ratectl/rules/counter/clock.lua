-- The decision script is this file, one file for each algorithm, and decide.lua, in that order.
--
-- Redis runs all of it for every call, so an algorithm is a function that only the calls which need
-- it pay for. It returns these, for a counter: a table of key, limit, window (ms) and capacity.
--   load(counter)           reads the key, drops what it noted before, and returns the room
--   spend(counter, amount)  writes the key, with its expiry
--   wait(counter, amount)   ms until an amount that is not there now can be spent
--   life(counter)           ms until the counter is as good as new
-- Numbers are doubles. They stay exact because capacity * window is below 2^53.

local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

-- Left to itself, Redis may write a large number with an exponent.
local function whole(number)
  return string.format('%d', number)
end
