-- The key holds three packed doubles: a time, the debt at that time, and the window then in use.
-- A token adds `window` units of debt and each millisecond repays `limit`, so all are integers.
local function token_bucket()
  local function load(counter)
    local full = counter.capacity * counter.window
    counter.at, counter.debt = now, 0
    local stored = redis.call('GET', counter.key)
    if stored then
      local at, debt, window, rest = struct.unpack('>ddd', stored)
      if rest <= #stored then
        read_refunds(counter, stored, rest)
      end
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
  end

  local function save(counter)
    local stored = struct.pack('>ddd', counter.at, counter.debt, counter.window)
    redis.call('SET', counter.key, with_refunds(counter, stored), 'PX', whole(life(counter)))
  end

  -- Without the charge, the bucket might have been full and gained nothing until its latest spend.
  -- So the refill between the two is not given back.
  local function refund(counter, amount, charged_at)
    local at, debt, window = struct.unpack('>ddd', redis.call('GET', counter.key))
    local credit = amount * window - (at - charged_at) * counter.limit
    if window == counter.window and credit > 0 then
      local stored = struct.pack('>ddd', at, math.max(0, debt - credit), window)
      redis.call('SET', counter.key, with_refunds(counter, stored), 'KEEPTTL')
    end
  end

  return { load = load, spend = spend, save = save, wait = wait, life = life, refund = refund }
end
