-- Decides a batch of charges, one after another.
--
-- ARGV[1]  the deadline (ms), after which nobody is waiting for the reply, or 0 for none
-- ARGV[n]  a charge, as JSON: [algorithm, cost, requests, limit, window, capacity, ...]
--          It represents that many equal requests. With 0 requests, it checks without spending.
-- KEYS     one for each limit of each charge, in order
-- Returns  the time, then a result for each charge. A result is an error message, or the number
--          of granted requests followed by three numbers for each limit: the amount remaining, the
--          ms until it increases, and the ms until a retry fits.
--          A batch that arrives after its deadline gets only the time.
--          The list is flat because a nested one costs Redis more than a whole decision.

local deadline = tonumber(ARGV[1])
if deadline > 0 and now > deadline then
  return { now }
end

local algorithms = {
  fixed_window = fixed_window,
  sliding_window = sliding_window,
  token_bucket = token_bucket,
}

-- The reply is preallocated for one charge, because growing a table is slow.
local reply, filled = { now, 0, 0, 0, 0, 0 }, 1

local function parse(text)
  local fields, counters = cjson.decode(text), {}
  for i = 4, #fields, 3 do
    counters[#counters + 1] =
      { key = '', room = 0, limit = fields[i], window = fields[i + 1], capacity = fields[i + 2] }
  end
  local algorithm = algorithms[fields[1]]()
  return { algorithm = algorithm, cost = fields[2], requests = fields[3], counters = counters }
end

local function decide(charge, keys_before)
  local algorithm, cost, counters = charge.algorithm, charge.cost, charge.counters

  local granted = charge.requests
  for i = 1, #counters do
    local counter = counters[i]
    counter.key = KEYS[keys_before + i]
    counter.room = algorithm.load(counter)
    if counter.room < granted * cost then
      granted = math.floor(counter.room / cost)
    end
  end

  reply[filled + 1] = granted
  for i = 1, #counters do
    local counter = counters[i]
    local room = counter.room - granted * cost
    local in_use = room < counter.capacity
    if granted > 0 then
      algorithm.spend(counter, granted * cost)
    elseif charge.requests > 0 and in_use then
      -- The rule may have become stricter since the key's expiry was set.
      local life = algorithm.life(counter)
      if redis.call('PTTL', counter.key) < life then
        redis.call('PEXPIRE', counter.key, whole(life))
      end
    end
    local worth_waiting = room < cost and cost <= counter.capacity
    local at = filled + i * 3
    reply[at - 1] = room
    reply[at] = in_use and algorithm.wait(counter, room + 1) or 0
    reply[at + 1] = worth_waiting and algorithm.wait(counter, cost) or 0
  end
  filled = filled + 1 + #counters * 3
end

-- Callers under the same rule send the same text, so it is parsed once and its tables are reused.
local charges, keys_before = {}, 0
for i = 2, #ARGV do
  local text = ARGV[i]
  local charge = charges[text] or parse(text)
  charges[text] = charge
  local succeeded, failure = pcall(decide, charge, keys_before)
  if not succeeded then
    filled = filled + 1
    reply[filled] = type(failure) == 'table' and failure.err or tostring(failure)
  end
  keys_before = keys_before + #charge.counters
end
-- End the list here, to cut off anything that a charge wrote before it failed.
reply[filled + 1] = nil
return reply
