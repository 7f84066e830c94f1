-- Publishes a revision, unless Redis already has the same or a higher number.
-- KEYS: the published copy. ARGV: the channel, the revision's number, then fields and values.
local held = string.match(redis.call('HGET', KEYS[1], 'revision') or '', '^%d+$')
if held and tonumber(held) >= tonumber(ARGV[2]) then
  return {}
end

-- Delete first: a Redis that is out of memory lets a script continue once it has made one write.
redis.call('DEL', KEYS[1])
redis.call('HSET', KEYS[1], 'revision', ARGV[2], unpack(ARGV, 3))
-- Ignore a failure: an ACL may forbid the channel, and enforcers also poll.
redis.pcall('PUBLISH', ARGV[1], 'rules')
return {}
