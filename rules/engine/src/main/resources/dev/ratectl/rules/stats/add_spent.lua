-- Adds requests to the tick in which each was decided. Ticks and minutes follow this server's clock,
-- as pauses do, so the clocks of the enforcer and the reader do not matter.
-- KEYS: a ring of sorted sets, each of which takes the flushes of one minute.
-- ARGV: their time to live in seconds, a tick's length in ms, and then pairs of an age in ms and a
-- number of requests.
local time = redis.call('TIME')
local now = tonumber(time[1]) * 1000 + math.floor(tonumber(time[2]) / 1000)
local key, tick = KEYS[math.floor(now / 60000) % #KEYS + 1], tonumber(ARGV[2])

for i = 3, #ARGV, 2 do
  local start = math.floor((now - tonumber(ARGV[i])) / tick) * tick
  redis.call('ZINCRBY', key, ARGV[i + 1], string.format('%.0f', start))
end
redis.call('EXPIRE', key, ARGV[1])
return {}
