-- KEYS: the reset stamp. ARGV: the channel, and a new stamp.
redis.call('SET', KEYS[1], ARGV[2], 'EX', 3600)
-- An ACL may forbid the channel. Enforcers also poll.
redis.pcall('PUBLISH', ARGV[1], 'resets')
return {}
