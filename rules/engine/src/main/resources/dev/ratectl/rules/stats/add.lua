-- Adds counts to sorted sets, and trims each set to the members with the largest counts.
-- KEYS: the sorted sets. ARGV: the maximum size of a set, each set's TTL in seconds, then pairs of
-- count and member, which are added to every set.
local below_the_largest = string.format('%d', -ARGV[1] - 1)
for k, key in ipairs(KEYS) do
  for i = #KEYS + 2, #ARGV, 2 do
    redis.call('ZINCRBY', key, ARGV[i], ARGV[i + 1])
  end
  redis.call('ZREMRANGEBYRANK', key, '0', below_the_largest)
  redis.call('EXPIRE', key, ARGV[k + 1])
end
return {}
