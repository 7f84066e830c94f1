-- Adds requests to the tick in which each was decided. Ticks follow this server's clock, as pauses do.
-- KEYS: the sorted set of one minute.
-- ARGV: its time to live in seconds, a tick's length in ms, a member and what to add to it, and then
-- pairs of an age in ms and a number of requests.
local key, tick = KEYS[1], tonumber(ARGV[2])
local time = redis.call('TIME')
local now = tonumber(time[1]) * 1000 + math.floor(tonumber(time[2]) / 1000)

redis.call('ZINCRBY', key, ARGV[4], ARGV[3])
for i = 5, #ARGV, 2 do
  local start = math.floor((now - tonumber(ARGV[i])) / tick) * tick
  redis.call('ZINCRBY', key, ARGV[i + 1], string.format('%.0f', start))
end
redis.call('EXPIRE', key, ARGV[1])
return {}
