-- Adds counts to sorted sets, and trims each set to the members with the largest counts.
--
-- Trimming alone would drop a latecomer after every write, however large its total. So what a set
-- drops goes into an overflow sketch, which finds heavy hitters as the class HeavyHitters does. A
-- member's count is the sum of both. Version 1.0.0 reads and writes the same sets, without a sketch.
--
-- A sketch is a JSON list: the sum of the writers' own errors, the sketch's error, and then a name,
-- a count and a credit for each member. The credit is the error at the time that the member came.
--
-- KEYS  pairs of a sorted set and its sketch
-- ARGV  the most members in a set or a sketch, the writer's own error, each pair's TTL in seconds,
--       then pairs of count and member, which are added to every set
local capacity, writer_error = tonumber(ARGV[1]), tonumber(ARGV[2])
local sets = #KEYS / 2

local function read_sketch(stored)
  local parsed, fields = pcall(cjson.decode, stored or '')
  local intact = parsed and type(fields) == 'table' and #fields % 3 == 2
  return intact and fields or { 0, 0 }
end

local function add(sketch, dropped)
  local positions = {}
  for i = 3, #sketch, 3 do
    positions[sketch[i]] = i
  end
  for i = 1, #dropped, 2 do
    local at, count = positions[dropped[i]], tonumber(dropped[i + 1])
    if at then
      sketch[at + 1] = sketch[at + 1] + count
    else
      at = #sketch + 1
      sketch[at], sketch[at + 1], sketch[at + 2] = dropped[i], count, sketch[2]
    end
  end
end

-- Keeps the members whose count and credit together are the largest.
local function trimmed(sketch)
  local size = (#sketch - 2) / 3
  if size <= capacity then
    return sketch
  end
  local bounds = {}
  for i = 1, size do
    bounds[i] = sketch[3 * i + 1] + sketch[3 * i + 2]
  end
  table.sort(bounds)
  local kept = { sketch[1], bounds[size - capacity] }
  for i = 3, #sketch, 3 do
    if sketch[i + 1] + sketch[i + 2] > kept[2] then
      local at = #kept + 1
      kept[at], kept[at + 1], kept[at + 2] = sketch[i], sketch[i + 1], sketch[i + 2]
    end
  end
  return kept
end

local last_place = string.format('%d', capacity - 1)
local first_dropped = string.format('%d', -capacity - 1)
for k = 1, sets do
  local set, sketch_key, ttl = KEYS[2 * k - 1], KEYS[2 * k], ARGV[k + 2]
  for i = sets + 3, #ARGV, 2 do
    redis.call('ZINCRBY', set, ARGV[i], ARGV[i + 1])
  end
  redis.call('EXPIRE', set, ttl)

  -- Every full set gets a sketch, so a reader knows that one without it has lost unknown counts.
  local is_full = #redis.call('ZRANGE', set, last_place, last_place) > 0
  if is_full or writer_error > 0 then
    local dropped = redis.call('ZRANGE', set, '0', first_dropped, 'WITHSCORES')
    redis.call('ZREMRANGEBYRANK', set, '0', first_dropped)
    local stored = redis.call('GET', sketch_key)
    if stored and #dropped == 0 and writer_error == 0 then
      redis.call('EXPIRE', sketch_key, ttl)
    else
      local sketch = read_sketch(stored)
      sketch[1] = sketch[1] + writer_error
      add(sketch, dropped)
      redis.call('SET', sketch_key, cjson.encode(trimmed(sketch)), 'EX', ttl)
    end
  end
end
return {}
