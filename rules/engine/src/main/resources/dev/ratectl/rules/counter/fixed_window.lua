-- The key holds when the window opened, how much has been used in it, and the window in seconds
-- that its expiry was set for. Setting an expiry is a fifth of a decision's cost, so that is done
-- once. Version 1.0.0 reads and writes only the first two.
local function fixed_window()
  local function load(counter)
    local stored = redis.call('GET', counter.key)
    if stored then
      local padded = #stored == 16 and stored .. '\0\0\0\0' or stored
      local start, used, seconds, rest = struct.unpack('>ddI4', padded)
      if now < start + counter.window then
        counter.start, counter.used, counter.expires_after = start, used, seconds
        if rest <= #stored then
          read_refunds(counter, stored, rest)
        end
        return used < counter.capacity and counter.capacity - used or 0
      end
    end
    counter.start, counter.used, counter.expires_after = now, 0, 0
    return counter.capacity
  end

  local function life(counter)
    return counter.start + counter.window - now
  end

  local function spend(counter, amount)
    counter.used = counter.used + amount
  end

  local function save(counter)
    local seconds = counter.window / 1000
    local stored = with_refunds(counter, struct.pack('>ddI4', counter.start, counter.used, seconds))
    if counter.expires_after == seconds then
      redis.call('SET', counter.key, stored, 'KEEPTTL')
    else
      redis.call('SET', counter.key, stored, 'PX', whole(life(counter)))
    end
  end

  local function refund(counter, amount)
    if counter.used > amount then
      local left = struct.pack('>ddI4', counter.start, counter.used - amount, counter.expires_after)
      redis.call('SET', counter.key, with_refunds(counter, left), 'KEEPTTL')
    else
      redis.call('DEL', counter.key)
    end
  end

  return { load = load, spend = spend, save = save, wait = life, life = life, refund = refund }
end
