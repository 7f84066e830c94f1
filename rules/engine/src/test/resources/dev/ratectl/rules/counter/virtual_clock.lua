-- Prepended to the decision script, so that a test controls the time. The time is stored in a key
-- next to the counters, and each counter's expiry in a key of its own. Every other command goes to
-- the real Redis.
local real = redis
local virtual_now = tonumber(real.call('GET', string.match(KEYS[1], '^.-}') .. 'now'))

local function expire(key, millis)
  assert(tonumber(millis) > 0, 'an expiry must be in the future')
  real.call('SET', key .. '~', string.format('%d', virtual_now + millis), 'EX', 3600)
  real.call('EXPIRE', key, 3600)
end

local function life(key)
  return (real.call('GET', key .. '~') or 0) - virtual_now
end

for _, key in ipairs(KEYS) do
  if life(key) <= 0 then
    real.call('DEL', key)
  end
end

local redis = {}

function redis.call(command, key, ...)
  local rest = { ... }
  if command == 'TIME' then
    return { math.floor(virtual_now / 1000), virtual_now % 1000 * 1000 }
  elseif command == 'PTTL' then
    return life(key)
  elseif command == 'PEXPIRE' then
    return expire(key, rest[1])
  elseif command == 'SET' and rest[2] == 'PX' then
    real.call('SET', key, rest[1])
    return expire(key, rest[3])
  end
  return real.call(command, key, ...)
end
