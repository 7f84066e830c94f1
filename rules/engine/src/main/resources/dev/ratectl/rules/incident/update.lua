-- KEYS: the incidents. ARGV: the channel, a new stamp, then steps of three: verb, field and value.
-- "put" writes a value unless the field has one of the same or a higher rank.
-- "drop" removes the field unless it has come to hold a higher rank.

local function rank(value)
  return string.match(value, '^{"rank":%s*"(%d+)"') or ''
end

-- With a removal as its first write, a pause goes through in a Redis that is out of memory.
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
  -- An ACL may forbid the channel. Enforcers also poll.
  redis.pcall('PUBLISH', ARGV[1], 'incidents')
end
return {}
