-- Stores one part of a list's entries. It has no effect until a catalogue names it.
-- KEYS: the hash of block lists. ARGV: "DIGEST:PARTS", the part's field, and its text.
redis.call('HSET', KEYS[1], ARGV[2], ARGV[3])

-- The next publish finds the parts here, and removes them if the upload was abandoned.
local uploads = redis.call('HGET', KEYS[1], 'uploads') or ''
if not string.find(uploads, ARGV[1], 1, true) then
  redis.call('HSET', KEYS[1], 'uploads', uploads .. ' ' .. ARGV[1])
end
return {}
