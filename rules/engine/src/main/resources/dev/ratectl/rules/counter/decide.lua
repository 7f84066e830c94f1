-- Decides a batch of requests, one after another. A request spends from all its counters or none.
--
-- ARGV[1]  the deadline (ms), after which nobody is waiting for the reply, or 0 for none
-- ARGV[n]  a request, as JSON: [mode, cost, copies, charged_at, counter...], where a counter is
--          algorithm, limit, window, capacity. With 0 copies, it checks without spending.
-- KEYS     one for each counter of each request, in order. In the modes FINAL and REFUNDABLE, each
--          is followed by a key that holds the time until which a refund to it may arrive.
-- Returns  the time, then a result for each request. A result is an error message, or the number
--          of granted copies followed by three numbers for each counter: the amount remaining, the
--          ms until it increases, and the ms until a retry fits. FINAL and REFUNDABLE add 1 if a
--          refund may still reach a counter that has no room, or else 0. A refund's result is 0.
--          A batch that arrives after its deadline gets only the time.
--          The list is flat because a nested one costs Redis more than a whole decision.

-- Mode 0 is for one server, where nothing is ever refunded.
local FINAL, REFUNDABLE, REFUND = 1, 2, 3
local REFUND_PERIOD = 1000

local deadline = tonumber(ARGV[1])
if deadline > 0 and now > deadline then
  return { now }
end

local algorithms = { f = fixed_window, s = sliding_window, t = token_bucket }

-- The reply is preallocated for one counter, because growing a table is slow.
local reply, filled = { now, 0, 0, 0, 0, 0 }, 1

local function parse(text)
  local fields, counters = cjson.decode(text), {}
  for i = 5, #fields, 4 do
    counters[#counters + 1] = {
      key = '',
      room = 0,
      algorithm = algorithms[fields[i]](),
      limit = fields[i + 1],
      window = fields[i + 2],
      capacity = fields[i + 3],
    }
  end
  local mode = fields[1]
  return {
    mode = mode,
    cost = fields[2],
    copies = fields[3],
    charged_at = fields[4],
    counters = counters,
    keys_each = (mode == FINAL or mode == REFUNDABLE) and 2 or 1,
  }
end

-- Notes what may be refunded, and returns 1 if a refund could still undo a denial.
local function track_refunds(request, granted, keys_before)
  local undoable = 0
  for i, counter in ipairs(request.counters) do
    local key = KEYS[keys_before + 2 * i]
    if granted > 0 and request.mode == REFUNDABLE then
      redis.call('SET', key, whole(now + REFUND_PERIOD), 'PX', whole(2 * REFUND_PERIOD))
    end
    if counter.room < request.cost and now < tonumber(redis.call('GET', key) or 0) then
      undoable = 1
    end
  end
  return undoable
end

local function decide(request, keys_before)
  local cost, counters, keys_each = request.cost, request.counters, request.keys_each

  local granted = request.copies
  for i = 1, #counters do
    local counter = counters[i]
    counter.key = KEYS[keys_before + (i - 1) * keys_each + 1]
    counter.room = counter.algorithm.load(counter)
    if counter.room < granted * cost then
      granted = math.floor(counter.room / cost)
    end
  end

  reply[filled + 1] = granted
  for i = 1, #counters do
    local counter = counters[i]
    local algorithm, room = counter.algorithm, counter.room - granted * cost
    local in_use = room < counter.capacity
    if granted > 0 then
      algorithm.spend(counter, granted * cost)
      counter.room = room
    elseif request.copies > 0 and in_use then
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
  local size = 1 + #counters * 3
  if keys_each == 2 then
    size = size + 1
    reply[filled + size] = track_refunds(request, granted, keys_before)
  end
  filled = filled + size
end

local function refund(request, keys_before)
  -- A later refund could undo a denial that enforcers have been told they may cache.
  if now < request.charged_at + REFUND_PERIOD then
    for i, counter in ipairs(request.counters) do
      counter.key = KEYS[keys_before + i]
      counter.algorithm.refund(counter, request.copies * request.cost, request.charged_at)
    end
  end
  filled = filled + 1
  reply[filled] = 0
end

-- Callers under the same rules send the same text, so it is parsed once and its tables are reused.
local requests, keys_before = {}, 0
for i = 2, #ARGV do
  local text = ARGV[i]
  local request = requests[text] or parse(text)
  requests[text] = request
  local succeeded, failure = pcall(request.mode == REFUND and refund or decide, request, keys_before)
  if not succeeded then
    filled = filled + 1
    reply[filled] = type(failure) == 'table' and failure.err or tostring(failure)
  end
  keys_before = keys_before + #request.counters * request.keys_each
end
-- End the list here, to cut off anything that a request wrote before it failed.
reply[filled + 1] = nil
return reply
