-- Replaces sketches of callers, unless another writer has changed one since it was read. A sketch
-- starts with its number of requests, which every write raises, so its start serves as its version.
--
-- KEYS  the sketches
-- ARGV  for each sketch: the version that was read, its new text, and its TTL in seconds
--
-- Returns 1 if all were replaced, and 0 if none was.
for k, key in ipairs(KEYS) do
  local version = string.match(redis.call('GET', key) or '', '^%[%d+,') or ''
  if version ~= ARGV[3 * k - 2] then
    return { 0 }
  end
end
for k, key in ipairs(KEYS) do
  redis.call('SET', key, ARGV[3 * k - 1], 'EX', ARGV[3 * k])
end
return { 1 }
