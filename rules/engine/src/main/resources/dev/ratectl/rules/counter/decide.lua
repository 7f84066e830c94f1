-- Decides a batch of requests, one after another. A request spends from all its counters or none.
--
-- KEYS     one for each counter of each request, in order
-- ARGV[1]  the deadline (ms), after which nobody is waiting for the reply, or 0 for none. Then, for
--          each request: mode, cost, copies, charged_at and the number of its counters, and for
--          each of those: algorithm, limit, window, capacity. The mode is 's' to spend, 'r' to
--          spend refundably, or 'R' to refund. With 0 copies, a request checks without spending.
-- Returns  the time, and then for each counter of each request: the number of granted copies, the
--          amount remaining, the ms until that increases, the ms until a retry fits, and 1 if a
--          refund may still reach the counter. In place of its counters, a refund has 1, or 0 if
--          it came too late, and a request that failed has -1 and the error message.
--          A batch that arrives after its deadline gets only the time.
--
-- Both are packed strings. Parsing text and converting a list would cost as much as the decision.

local requests = ARGV[1]
local deadline, position = struct.unpack('>d', requests)
local reply = { struct.pack('>d', now), '' }
if deadline > 0 and now > deadline then
  return reply[1]
end

local COUNTER_BYTES = 25
local sliding_window

-- Returns the algorithm, limit, window and capacity of a request's counter.
local function counter(counters_at, index)
  local at = counters_at + COUNTER_BYTES * (index - 1)
  local letter, limit, window, capacity = struct.unpack('>cddd', requests, at)
  if letter == 's' then
    sliding_window = sliding_window or make_sliding_window()
    return sliding_window, limit, window, capacity
  end
  return letter == 'f' and fixed_window or token_bucket, limit, window, capacity
end

-- Writes a request's results after those that are filled, and returns how many there are.
local function decide(filled, keys_before, counters_at, count, mode, cost, copies, charged_at)
  if mode == 'R' then
    -- Past the period, enforcers have been told that they may cache the denials that it would undo.
    local in_time = now < charged_at + REFUND_PERIOD
    for i = 1, in_time and count or 0 do
      local algorithm, limit, window, capacity = counter(counters_at, i)
      algorithm(KEYS[keys_before + i], limit, window, capacity, cost, copies, mode, charged_at)
    end
    reply[filled + 1] = struct.pack('>d', in_time and 1 or 0)
    return 1
  end

  -- All counters but the last are checked first. The last one then spends what also fits in it,
  -- and the others follow. So a damaged key or a full Redis fails a request before it has spent.
  local granted = copies
  for i = 1, copies > 0 and count - 1 or 0 do
    local algorithm, limit, window, capacity = counter(counters_at, i)
    local _, room = algorithm(KEYS[keys_before + i], limit, window, capacity, cost, 0, mode)
    granted = math.min(granted, math.floor(room / cost))
  end
  for i = count, 1, -1 do
    local key, algorithm, limit, window, capacity = KEYS[keys_before + i], counter(counters_at, i)
    local room, reset, retry, life, first
    granted, room, reset, retry, life, first =
      algorithm(key, limit, window, capacity, cost, granted, mode)
    if room == capacity then
      reset = 0
    elseif granted == 0 and copies > 0 and redis.call('PTTL', key) < life then
      -- The rule has become stricter since the key's expiry was set.
      redis.call('PEXPIRE', key, whole(life))
    end
    if room >= cost or cost > capacity then
      retry = 0
    end
    local refundable = (first or mode == 'r' and granted > 0) and 1 or 0
    reply[filled + i] = struct.pack('>ddddB', granted, room, reset, retry, refundable)
  end
  return count
end

local filled, keys_before = 1, 0
while position <= #requests do
  local mode, cost, copies, charged_at, count, counters_at =
    struct.unpack('>cdddB', requests, position)
  local succeeded, result =
    pcall(decide, filled, keys_before, counters_at, count, mode, cost, copies, charged_at)
  if succeeded then
    filled = filled + result
  else
    local message = type(result) == 'table' and result.err or tostring(result)
    filled = filled + 1
    reply[filled] = struct.pack('>dI4', -1, #message) .. message
  end
  position, keys_before = counters_at + COUNTER_BYTES * count, keys_before + count
end
return table.concat(reply, '', 1, filled)
