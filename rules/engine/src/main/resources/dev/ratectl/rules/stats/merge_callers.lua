-- Merges one process's busiest callers into sketches, which find heavy hitters as the class
-- HeavyHitters does. Every request is counted here, so a sketch is one compact string: a sorted set
-- would take five times the memory.
--
-- A sketch is a JSON list. It starts with the requests and the denials of all callers, the sum of
-- the writers' own errors, and the sketch's error. Then each caller has a name, its requests, its
-- denials and a credit. The credit is the sketch's error at the time that the caller came.
--
-- KEYS  the sketches
-- ARGV  the most callers and the most bytes in a sketch; the writer's requests, denials and error;
--       each sketch's TTL in seconds; then a name, requests and denials for each caller
--
-- Returns the number of callers in the largest sketch.
local max_callers, max_bytes = tonumber(ARGV[1]), tonumber(ARGV[2])
local first_caller = 6 + #KEYS

local function read_sketch(key)
  local parsed, fields = pcall(cjson.decode, redis.call('GET', key) or '')
  local intact = parsed and type(fields) == 'table' and #fields > 0 and #fields % 4 == 0
  return intact and fields or { 0, 0, 0, 0 }
end

local function size(sketch)
  return #sketch / 4 - 1
end

local function add(sketch)
  for i = 1, 3 do
    sketch[i] = sketch[i] + ARGV[2 + i]
  end
  local positions = {}
  for i = 5, #sketch, 4 do
    positions[sketch[i]] = i
  end
  for i = first_caller, #ARGV, 3 do
    local at = positions[ARGV[i]]
    if not at then
      at = #sketch + 1
      sketch[at], sketch[at + 1], sketch[at + 2], sketch[at + 3] = ARGV[i], 0, 0, sketch[4]
    end
    sketch[at + 1] = sketch[at + 1] + ARGV[i + 1]
    sketch[at + 2] = sketch[at + 2] + ARGV[i + 2]
  end
end

-- Keeps the callers whose requests and credit together are the largest.
local function trimmed(sketch, capacity)
  local callers = size(sketch)
  if callers <= capacity then
    return sketch
  end
  local bounds = {}
  for i = 1, callers do
    bounds[i] = sketch[4 * i + 2] + sketch[4 * i + 4]
  end
  table.sort(bounds)
  local cutoff = bounds[callers - capacity]
  -- Callers at the cutoff fill the spare room, or a flood of equals would leave nobody to name.
  local spare = 0
  while bounds[callers - capacity + spare + 1] == cutoff do
    spare = spare + 1
  end
  local kept = { sketch[1], sketch[2], sketch[3], cutoff }
  for i = 5, #sketch, 4 do
    local bound = sketch[i + 1] + sketch[i + 3]
    if bound == cutoff then
      spare = spare - 1
    end
    if bound > cutoff or (bound == cutoff and spare >= 0) then
      local at = #kept + 1
      kept[at], kept[at + 1], kept[at + 2], kept[at + 3] = unpack(sketch, i, i + 3)
    end
  end
  return kept
end

local largest = 0
for k, key in ipairs(KEYS) do
  local sketch = read_sketch(key)
  add(sketch)
  sketch = trimmed(sketch, max_callers)
  local text = cjson.encode(sketch)
  while #text > max_bytes do
    sketch = trimmed(sketch, math.floor(size(sketch) * 0.9 * max_bytes / #text))
    text = cjson.encode(sketch)
  end
  redis.call('SET', key, text, 'EX', ARGV[5 + k])
  largest = math.max(largest, size(sketch))
end
return { largest }
