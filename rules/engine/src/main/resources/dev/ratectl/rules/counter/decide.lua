-- Decides a batch of charges, one after another.
--
-- ARGV[1]  the time (ms) after which nobody waits for the answer, or 0
-- ARGV[n]  a charge, as JSON: [algorithm, cost, requests, [[limit, window, capacity], ...]]
--          It stands for that many equal requests. With none, it only looks.
-- KEYS     one for each limit of each charge, in order
-- Returns  the time, then for each charge its error or {granted, room, reset, retry, ...}, with
--          the last three once for each limit. A batch that came too late gets the time alone.

local algorithms = {
  fixed_window = fixed_window,
  sliding_window = sliding_window,
  token_bucket = token_bucket,
}

local function decide(charge, keys_before)
  local algorithm, cost, requests = algorithms[charge[1]], charge[2], charge[3]

  local counters, granted = {}, requests
  for i, limit in ipairs(charge[4]) do
    local key = KEYS[keys_before + i]
    local counter = { key = key, limit = limit[1], window = limit[2], capacity = limit[3] }
    counter.room = algorithm.load(counter)
    granted = math.min(granted, math.floor(counter.room / cost))
    counters[i] = counter
  end

  local result = { granted }
  for i, counter in ipairs(counters) do
    local room = counter.room - granted * cost
    local in_use = room < counter.capacity
    if granted > 0 then
      algorithm.spend(counter, granted * cost)
    elseif requests > 0 and in_use then
      -- The rule may have grown stricter since the key got its expiry.
      local life = algorithm.life(counter)
      if redis.call('PTTL', counter.key) < life then
        redis.call('PEXPIRE', counter.key, whole(life))
      end
    end
    local worth_waiting = room < cost and cost <= counter.capacity
    result[i * 3 - 1] = room
    result[i * 3] = in_use and algorithm.wait(counter, room + 1) or 0
    result[i * 3 + 1] = worth_waiting and algorithm.wait(counter, cost) or 0
  end
  return result
end

local reply = { now }
local deadline = tonumber(ARGV[1])
if deadline > 0 and now > deadline then
  return reply
end

local decoded, keys_before = {}, 0
for i = 2, #ARGV do
  local charge = decoded[ARGV[i]] or cjson.decode(ARGV[i])
  decoded[ARGV[i]] = charge
  local succeeded, result = pcall(decide, charge, keys_before)
  reply[i] = succeeded and result or type(result) == 'table' and result.err or tostring(result)
  keys_before = keys_before + #charge[4]
end
return reply
