-- Tells enforcers that a counter was reset.
-- KEYS: the reset stamp. ARGV: the channel, and a new stamp.
redis.call('SET', KEYS[1], ARGV[2], 'EX', 3600)
-- Ignore a failure: an ACL may forbid the channel, and enforcers also poll.
redis.pcall('PUBLISH', ARGV[1], 'resets')
return {}
