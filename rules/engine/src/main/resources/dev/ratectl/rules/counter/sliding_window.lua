-- The key is a list, oldest entry first. An entry holds a time and the running totals before and
-- after it, so the usage takes one subtraction, and a large cost is still one entry. Only
-- the newest entry's note of refunds is read.
local function sliding_window()
  local ENTRY = '>I6I6I6'
  local MAX_REWRITTEN = 256

  local function entry(counter, index)
    local stored = redis.call('LINDEX', counter.key, whole(index))
    if stored then
      local at, before, after, rest = struct.unpack(ENTRY, stored)
      if index == -1 and rest <= #stored then
        read_refunds(counter, stored, rest)
      end
      return { at = at, before = before, after = after }
    end
  end

  -- Returns the first entry whose field is at least the bound, and its index. If there is none, the
  -- entry is nil. It is nearly always near the front, so this is an exponential search from there.
  local function first(counter, field, bound)
    local low, high = 0, 0
    local found = entry(counter, high)
    while found and found[field] < bound do
      low, high = high + 1, high * 2 + 1
      found = entry(counter, high)
    end
    while low < high do
      local middle = math.floor((low + high) / 2)
      local probe = entry(counter, middle)
      if probe and probe[field] < bound then
        low = middle + 1
      else
        high, found = middle, probe
      end
    end
    return found, high
  end

  local function load(counter)
    counter.newest, counter.oldest, counter.aged = entry(counter, -1), nil, 0
    if counter.newest then
      counter.oldest, counter.aged = first(counter, 'at', now - counter.window + 1)
    end
    local used = counter.oldest and counter.newest.after - counter.oldest.before or 0
    return math.max(0, counter.capacity - used)
  end

  local function wait(counter, amount)
    local bound = counter.newest.after + amount - counter.capacity
    local oldest = counter.oldest
    local leaving = oldest.after >= bound and oldest or first(counter, 'after', bound)
    return leaving.at + counter.window - now
  end

  local function life(counter)
    return counter.newest.at + counter.window - now
  end

  local function spend(counter, amount)
    local last = counter.newest or { at = now, after = 0 }
    local added = { at = math.max(now, last.at), before = last.after, after = last.after + amount }
    counter.newest, counter.oldest = added, counter.oldest or added
    -- Push before trimming: a Redis that is out of memory can refuse only a script's first write.
    local stored = struct.pack(ENTRY, added.at, added.before, added.after)
    redis.call('RPUSH', counter.key, with_refunds(counter, stored))
    if counter.aged > 0 then
      redis.call('LTRIM', counter.key, whole(counter.aged), '-1')
      counter.aged = 0
    end
  end

  local function save(counter)
    redis.call('PEXPIRE', counter.key, whole(life(counter)))
  end

  -- The running totals of all later entries include the charge, so those are written again. Taking
  -- it off the newest entry would be cheaper, but would let a later request leave the window early.
  local function refund(counter, amount, charged_at)
    local tail, found = {}, counter.newest
    while found and found.at >= charged_at and #tail < MAX_REWRITTEN do
      tail[#tail + 1] = found
      found = entry(counter, -#tail - 1)
    end
    if #tail == 0 or tail[#tail].at ~= charged_at or now >= charged_at + counter.window then
      return
    end
    local kept, taken = {}, 0
    for i = #tail, 1, -1 do
      local old = tail[i]
      local before = old.before - taken
      if old.at == charged_at then
        taken = math.min(amount, taken + old.after - old.before)
      end
      if old.after - taken > before then
        local stored = struct.pack(ENTRY, old.at, before, old.after - taken)
        kept[#kept + 1] = with_refunds(counter, stored)
      end
    end
    -- A list that becomes empty loses its expiry.
    local expiry = redis.call('PTTL', counter.key)
    redis.call('LTRIM', counter.key, '0', whole(-#tail - 1))
    if #kept > 0 then
      redis.call('RPUSH', counter.key, unpack(kept))
      redis.call('PEXPIRE', counter.key, whole(expiry))
    end
  end

  return { load = load, spend = spend, save = save, wait = wait, life = life, refund = refund }
end
