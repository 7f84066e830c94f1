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
-- So would a few more tables or functions, because Redis creates them again on every call.

local requests = ARGV[1]
local deadline, position = struct.unpack('>d', requests)
local reply, filled = { struct.pack('>d', now), '' }, 1
if deadline > 0 and now > deadline then
  return reply[1]
end

-- A counter that follows itself, as a site's ceiling does, is `shared`: it is not read again, and
-- is written when its run ends. A run's first write is not put off, because Redis may refuse it,
-- and that must fail only its own request. So a run continues only after a request that spent.
local function end_run(counter)
  if counter and counter.shared then
    counter.algorithm.save(counter)
    counter.shared = false
  end
end

-- Writes a request's results after those that are filled. Returns whether it spent.
local function decide(counters, count, mode, cost, copies, charged_at)
  local granted = copies
  for i = 1, count do
    local counter = counters[i]
    if not counter.shared then
      counter.room = counter.algorithm.load(counter)
    end
    if counter.room < granted * cost then
      granted = math.floor(counter.room / cost)
    end
  end
  if mode == 'R' then
    reply[filled + 1] = struct.pack('>d', refund(counters, count, copies * cost, charged_at))
    filled = filled + 1
    return false
  end

  for i = 1, count do
    local counter = counters[i]
    local algorithm, room = counter.algorithm, counter.room - granted * cost
    local in_use = room < counter.capacity
    if granted > 0 then
      if mode == 'r' then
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
    local reset = in_use and algorithm.wait(counter, room + 1) or 0
    local retry = room < cost and cost <= counter.capacity and algorithm.wait(counter, cost) or 0
    local refundable = counter.refunds and 1 or 0
    reply[filled + i] = struct.pack('>ddddB', granted, room, reset, retry, refundable)
  end
  filled = filled + count
  return granted > 0
end

-- The current request's counters, of which the previous request spent from the first `spent`.
local counters, spent, keys_before = { false }, 0, 0
local fixed, sliding, bucket
while position <= #requests do
  local mode, cost, copies, charged_at, count
  mode, cost, copies, charged_at, count, position = struct.unpack('>cdddB', requests, position)
  for i = 1, count do
    local letter, limit, window, capacity
    letter, limit, window, capacity, position = struct.unpack('>cddd', requests, position)
    local counter, key = counters[i], KEYS[keys_before + i]
    if
      i <= spent
      and mode ~= 'R'
      and counter.key == key
      and counter.limit == limit
      and counter.window == window
      and counter.capacity == capacity
    then
      counter.shared = true
    else
      if not counter then
        -- Nine fields reserve sixteen, so the table does not grow when an algorithm adds its own.
        counter = {
          key = '', algorithm = 0, limit = 0, window = 0, capacity = 0,
          room = 0, shared = false, refunds = false, spare = 0,
        }
        counters[i] = counter
      elseif counter.shared then
        end_run(counter)
      end
      if letter == 'f' then
        fixed = fixed or fixed_window()
        counter.algorithm = fixed
      elseif letter == 's' then
        sliding = sliding or sliding_window()
        counter.algorithm = sliding
      else
        bucket = bucket or token_bucket()
        counter.algorithm = bucket
      end
      counter.key, counter.refunds = key, false
      counter.limit, counter.window, counter.capacity = limit, window, capacity
    end
  end
  -- All other runs end before any counter is read, because a key may have changed its position.
  for i = count + 1, #counters do
    end_run(counters[i])
  end

  local succeeded, result = pcall(decide, counters, count, mode, cost, copies, charged_at)
  if not succeeded then
    local message = type(result) == 'table' and result.err or tostring(result)
    filled = filled + 1
    reply[filled] = struct.pack('>dI4', -1, #message) .. message
  end
  spent = succeeded and result and count or 0
  keys_before = keys_before + count
end
for i = 1, #counters do
  end_run(counters[i])
end
return table.concat(reply, '', 1, filled)
