-- Applies changes to the hash of incidents atomically.
-- KEYS: the incidents. ARGV: the channel, a new stamp, then a verb, field and value for each step.
-- "put" writes the value, unless the field already has one of the same or a higher rank.
-- "drop" removes the field, unless it now has a value of a higher rank.

local function rank(value)
  return string.match(value, '^{"rank":%s*"(%d+)"') or ''
end

-- Delete first: a Redis that is out of memory lets a script continue once it has made one write,
-- so a pause still works then.
local stamp = redis.call('HGET', KEYS[1], 'stamp')
redis.call('HDEL', KEYS[1], 'stamp')

local changed = not stamp
for i = 3, #ARGV, 3 do
  local verb, field, value = ARGV[i], ARGV[i + 1], ARGV[i + 2]
  local held = redis.call('HGET', KEYS[1], field)
  if verb == 'put' and (not held or rank(held) < rank(value)) then
    redis.call('HSET', KEYS[1], field, value)
    changed = true
  elseif verb == 'drop' and held and rank(held) <= rank(value) then
    redis.call('HDEL', KEYS[1], field)
    changed = true
  end
end

redis.call('HSET', KEYS[1], 'stamp', changed and ARGV[2] or stamp)
if changed then
  -- Ignore a failure: an ACL may forbid the channel, and enforcers also poll.
  redis.pcall('PUBLISH', ARGV[1], 'incidents')
end
return {}
