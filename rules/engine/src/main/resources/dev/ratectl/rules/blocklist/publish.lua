-- Replaces the catalogue, and removes the entries that the new one does not name.
-- KEYS: the hash of block lists. ARGV: the channel, the catalogue that the caller last read, the
-- new catalogue, its sequence, and "DIGEST:PARTS" for each of its lists, separated by spaces.
-- Returns nothing on success. Otherwise it changes nothing, and returns "changed" if the catalogue
-- is not the one that was read, or else the digests that must be uploaded first.
local key, wanted = KEYS[1], ARGV[5]
if (redis.call('HGET', key, 'catalogue') or '') ~= ARGV[2] then
  return {'changed'}
end

-- Parts are uploaded in order and removed together, so the first and the last stand for all.
local missing = {}
for digest, parts in string.gmatch(wanted, '(%x+):(%d+)') do
  if not (redis.call('HGET', key, digest .. ':1') and redis.call('HGET', key, digest .. ':' .. parts)) then
    missing[#missing + 1] = digest
  end
end
if #missing > 0 then
  return missing
end

-- Delete first: a Redis that is out of memory lets a script continue once it has made one write,
-- so a list can still be lifted then.
local uploads = redis.call('HGET', key, 'uploads') or ''
redis.call('HDEL', key, 'uploads')
for digest, parts in string.gmatch(uploads, '(%x+):(%d%d?%d?)') do
  if not string.find(wanted, digest, 1, true) then
    for part = 1, tonumber(parts) do
      redis.call('HDEL', key, digest .. ':' .. part)
    end
  end
end
redis.call('HSET', key, 'catalogue', ARGV[3], 'sequence', ARGV[4], 'uploads', wanted)
-- Ignore a failure: an ACL may forbid the channel, and enforcers also poll.
redis.pcall('PUBLISH', ARGV[1], 'lists')
return {}
