-- Decides a batch of requests, one after another. A request spends from all its counters or none.
--
-- ARGV[1]  the deadline (ms), after which nobody is waiting for the reply, or 0 for none
-- ARGV[n]  a request, as JSON: [mode, cost, copies, charged_at, counter...], where a counter is
--          algorithm, limit, window, capacity. The mode is 'spend', 'refundable' or 'refund'.
--          With 0 copies, it checks without spending.
-- KEYS     one for each counter of each request, in order
-- Returns  the time, then a result for each request. A result is an error message, or the number
--          of granted copies followed by two numbers for each counter: the amount remaining, and
--          the ms until it increases. If less than the cost remains, there are two more: the ms
--          until a retry fits, and 1 if a refund may still reach the counter, or else 0.
--          A refund's result is 1, or 0 if it came too late.
--          A batch that arrives after its deadline gets only the time.
--          The list is flat because a nested one costs Redis more than a whole decision.

local deadline = tonumber(ARGV[1])
if deadline > 0 and now > deadline then
  return { now }
end

-- The reply is preallocated for one counter, because growing a table is slow.
local reply, filled = { now, 0, 0, 0, 0 }, 1

-- The current request's counters. The tables are reused, because a new one costs as much as a GET.
local counters = { false }

-- A counter that follows itself, as a site's ceiling does, is `shared`: it is not read again, and
-- is written when its run ends. A run's first write is not put off, because Redis may refuse it,
-- and that must fail only its own request. So a run continues only after a request that spent.
local function end_run(counter)
  counter.algorithm.save(counter)
  counter.shared = false
end

-- Loads a request's counters. The first `spent` ones are those that the previous request spent.
local function open(request, count, keys_before, spent)
  -- Runs end first, because a key may be at another position in this request.
  for i = 1, spent do
    local counter, at = counters[i], 4 * i
    if
      counter.key == KEYS[keys_before + i]
      and counter.limit == request[at + 2]
      and counter.window == request[at + 3]
      and counter.capacity == request[at + 4]
    then
      counter.shared = true
    elseif counter.shared then
      end_run(counter)
    end
  end
  for i = 1, count do
    local counter, at = counters[i], 4 * i
    if not counter then
      counter = { key = '', room = 0, algorithm = 0, limit = 0, window = 0, capacity = 0 }
      counters[i] = counter
    end
    if not counter.shared then
      counter.key, counter.algorithm = KEYS[keys_before + i], request[at + 1]
      counter.limit, counter.window = request[at + 2], request[at + 3]
      counter.capacity = request[at + 4]
      if counter.refunds then
        counter.refunds = nil
      end
      counter.room = counter.algorithm.load(counter)
    end
  end
end

-- Returns the number of copies that it granted.
local function decide(request, count, keys_before, spent)
  local mode, cost, copies, charged_at = request[1], request[2], request[3], request[4]
  open(request, count, keys_before, spent)
  local last = filled + 1
  if mode == 'refund' then
    reply[last] = refund(counters, count, copies * cost, charged_at)
    filled = last
    return 0
  end

  local granted = copies
  for i = 1, count do
    if counters[i].room < granted * cost then
      granted = math.floor(counters[i].room / cost)
    end
  end
  reply[last] = granted
  for i = 1, count do
    local counter = counters[i]
    local algorithm, room = counter.algorithm, counter.room - granted * cost
    local in_use = room < counter.capacity
    if granted > 0 then
      if mode == 'refundable' then
        local refunds = counter.refunds or { first = now, latest = now }
        counter.refunds, refunds.latest = refunds, math.max(now, refunds.latest)
      end
      counter.room = room
      algorithm.spend(counter, granted * cost)
      if not counter.shared then
        algorithm.save(counter)
      end
    elseif copies > 0 and in_use then
      -- The rule may have become stricter since the key's expiry was set.
      local life = algorithm.life(counter)
      if redis.call('PTTL', counter.key) < life then
        redis.call('PEXPIRE', counter.key, whole(life))
      end
    end
    reply[last + 1] = room
    reply[last + 2] = in_use and algorithm.wait(counter, room + 1) or 0
    last = last + 2
    if room < cost then
      reply[last + 1] = cost <= counter.capacity and algorithm.wait(counter, cost) or 0
      reply[last + 2] = counter.refunds and 1 or 0
      last = last + 2
    end
  end
  filled = last
  return granted
end

local function end_runs()
  for i = 1, #counters do
    if counters[i] and counters[i].shared then
      end_run(counters[i])
    end
  end
end

-- Callers under the same rules send the same text, so it is parsed once.
local requests, keys_before, spent = {}, 0, 0
for i = 2, #ARGV do
  local text = ARGV[i]
  local request = requests[text]
  if not request then
    request = cjson.decode(text)
    for at = 5, #request, 4 do
      local letter = request[at]
      request[at] = letter == 'f' and fixed_window()
        or letter == 's' and sliding_window()
        or token_bucket()
    end
    requests[text] = request
  end
  if request[1] == 'refund' then
    end_runs()
    spent = 0
  end
  local count = #request / 4 - 1
  local succeeded, result = pcall(decide, request, count, keys_before, spent)
  if not succeeded then
    filled = filled + 1
    reply[filled] = type(result) == 'table' and result.err or tostring(result)
  end
  spent = succeeded and result > 0 and count or 0
  if spent == 0 or i == #ARGV then
    end_runs()
  end
  keys_before = keys_before + count
end
-- End the list here, to cut off anything that a request wrote before it failed.
reply[filled + 1] = nil
return reply
