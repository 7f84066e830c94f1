-- Applies changes to the incidents atomically, and notes them in the journal.
-- KEYS: the hash of incidents, the hash of unsaved ones, and the hash of lifted ones.
-- ARGV: the channel, a new stamp, the journal's length, then for each step a verb, the number of a
-- key, a field and a value.
-- "put" writes the value, unless the field already has one of the same or a higher rank.
-- "drop" removes the field, unless it now has a value of a higher rank.
local incidents, lifted = KEYS[1], KEYS[3]

-- A larger change is left out of the journal, and enforcers then read the whole hash.
local MAX_JOURNAL_FIELDS = 50

local function rank(value)
  return value and string.match(value, '^{"rank":%s*"(%d+)"') or ''
end

-- Delete first: a Redis that is out of memory lets a script continue once it has made one write,
-- so a pause still works then.
local stamp = redis.call('HGET', incidents, 'stamp')
redis.call('HDEL', incidents, 'stamp')

local changed = not stamp
local written = {}
for i = 4, #ARGV, 4 do
  local verb, key, field, value = ARGV[i], KEYS[tonumber(ARGV[i + 1])], ARGV[i + 2], ARGV[i + 3]
  local held = redis.call('HGET', key, field)
  if verb == 'put' and (not held or rank(held) < rank(value)) then
    local isLatest = key == incidents and string.sub(field, 1, 7) == 'latest:'
    if not isLatest or rank(redis.call('HGET', lifted, field)) <= rank(value) then
      redis.call('HSET', key, field, value)
      changed = true
      if isLatest then
        written[#written + 1] = field
      end
    end
  elseif verb == 'drop' and held and rank(held) <= rank(value) then
    redis.call('HDEL', key, field)
    changed = true
  end
end

redis.call('HSET', incidents, 'stamp', changed and ARGV[2] or stamp)
if not changed then
  return {}
end
-- A call without steps only tests the writes above, so it must not leave a new hash behind.
if #ARGV == 3 then
  redis.call('HDEL', incidents, 'stamp')
  return {}
end

if stamp and #written <= MAX_JOURNAL_FIELDS then
  local version = (tonumber(redis.call('HGET', incidents, 'version') or '') or 0) + 1
  redis.call('HSET', incidents, 'version', string.format('%d', version),
    'journal:' .. version % tonumber(ARGV[3]),
    cjson.encode({from = stamp, to = ARGV[2], fields = written}))
end
-- Ignore a failure: an ACL may forbid the channel, and enforcers also poll.
redis.pcall('PUBLISH', ARGV[1], 'incidents')
return {}
