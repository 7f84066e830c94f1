-- The key holds two packed doubles: when the window opened, and how much has been used in it.
local function fixed_window()
  local function load(counter)
    counter.start, counter.used = now, 0
    local stored = redis.call('GET', counter.key)
    if stored then
      local start, used = struct.unpack('>dd', stored)
      if now < start + counter.window then
        counter.start, counter.used = start, used
      end
    end
    return math.max(0, counter.capacity - counter.used)
  end

  local function life(counter)
    return counter.start + counter.window - now
  end

  local function spend(counter, amount)
    counter.used = counter.used + amount
    local stored = struct.pack('>dd', counter.start, counter.used)
    redis.call('SET', counter.key, stored, 'PX', whole(life(counter)))
  end

  local function refund(counter, amount, charged_at)
    load(counter)
    -- A window that opened after the charge holds none of it.
    if counter.used == 0 or counter.start > charged_at then
      return
    end
    if counter.used > amount then
      spend(counter, -amount)
    else
      redis.call('DEL', counter.key)
    end
  end

  return { load = load, spend = spend, wait = life, life = life, refund = refund }
end
