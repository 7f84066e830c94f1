-- KEYS: sorted sets. ARGV: the most members of a set, each set's life in seconds, then pairs of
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
