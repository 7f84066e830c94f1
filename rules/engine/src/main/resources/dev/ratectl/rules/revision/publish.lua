-- KEYS: the published copy. ARGV: the channel, the revision's number, then fields and values.
local held = string.match(redis.call('HGET', KEYS[1], 'revision') or '', '^%d+$')
if held and tonumber(held) >= tonumber(ARGV[2]) then
  return {}
end

-- With a removal as its first write, the script may go on in a Redis that is out of memory.
redis.call('DEL', KEYS[1])
redis.call('HSET', KEYS[1], 'revision', ARGV[2], unpack(ARGV, 3))
-- An ACL may forbid the channel. Enforcers also poll.
redis.pcall('PUBLISH', ARGV[1], 'rules')
return {}
