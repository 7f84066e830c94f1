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

  return { load = load, spend = spend, wait = life, life = life }
end
