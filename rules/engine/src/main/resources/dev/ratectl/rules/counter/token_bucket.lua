-- The key holds three packed doubles: a time, the debt at that time, and the window then in use.
-- A token adds `window` units of debt and each millisecond repays `limit`, so all are integers.
local function token_bucket()
  local function load(counter)
    local full = counter.capacity * counter.window
    counter.at, counter.debt = now, 0
    local stored = redis.call('GET', counter.key)
    if stored then
      local at, debt, window = struct.unpack('>ddd', stored)
      if window ~= counter.window then
        debt = math.ceil(debt / window) * counter.window
      end
      counter.at = math.max(now, at)
      counter.debt = math.max(0, math.min(debt, full) - (counter.at - at) * counter.limit)
    end
    return math.floor((full - counter.debt) / counter.window)
  end

  local function wait(counter, amount)
    local excess = counter.debt - (counter.capacity - amount) * counter.window
    return counter.at - now + math.ceil(excess / counter.limit)
  end

  local function life(counter)
    return wait(counter, counter.capacity)
  end

  local function spend(counter, amount)
    counter.debt = counter.debt + amount * counter.window
    local stored = struct.pack('>ddd', counter.at, counter.debt, counter.window)
    redis.call('SET', counter.key, stored, 'PX', whole(life(counter)))
  end

  -- Without the charge, the bucket might have been full and gained nothing until its latest spend.
  -- So the refill between the two is not given back.
  local function refund(counter, amount, charged_at)
    local stored = redis.call('GET', counter.key)
    if not stored then
      return
    end
    local at, debt, window = struct.unpack('>ddd', stored)
    local credit = amount * window - (at - charged_at) * counter.limit
    if window ~= counter.window or at < charged_at or credit <= 0 then
      return
    end
    counter.at, counter.debt = at, debt - credit
    if counter.debt > 0 and life(counter) > 0 then
      spend(counter, 0)
    else
      redis.call('DEL', counter.key)
    end
  end

  return { load = load, spend = spend, wait = wait, life = life, refund = refund }
end
