-- The key is a list, oldest entry first. An entry holds a time and the running totals before and
-- after it, so the usage takes one subtraction, and a large cost is still one entry. Only
-- the newest entry's times of refundable charges are read.
--
-- This algorithm needs helpers, so it is made only in a call that uses it.
local function make_sliding_window()
  local ENTRY = '>I6I6I6'
  local MAX_REWRITTEN = 256

  local function entry(key, index)
    local stored = redis.call('LINDEX', key, whole(index))
    if stored then
      local at, before, after, rest = struct.unpack(ENTRY, stored)
      if at > MAX_TIME then
        error(NOT_A_COUNTER, 0)
      elseif index == -1 and rest <= #stored then
        return { at = at, before = before, after = after }, read_refunds(stored, rest)
      end
      return { at = at, before = before, after = after }
    end
  end

  -- Returns the first entry whose field is at least the bound, and its index. If there is none, the
  -- entry is nil. It is nearly always near the front, so this is an exponential search from there.
  local function search(key, field, bound)
    local low, high = 0, 0
    local found = entry(key, high)
    while found and found[field] < bound do
      low, high = high + 1, high * 2 + 1
      found = entry(key, high)
    end
    while low < high do
      local middle = math.floor((low + high) / 2)
      local probe = entry(key, middle)
      if probe and probe[field] < bound then
        low = middle + 1
      else
        high, found = middle, probe
      end
    end
    return found, high
  end

  -- Returns the time of the entry that takes the running total to the bound.
  local function reached_at(key, oldest, bound)
    return (oldest.after >= bound and oldest or search(key, 'after', bound)).at
  end

  -- The running totals of all later entries include the charge, so those are written again. Taking
  -- it off the newest entry would be cheaper, but would let a later request leave the window early.
  local function refund(key, newest, amount, charged_at, first, latest)
    local tail, found = {}, newest
    while found and found.at >= charged_at and #tail < MAX_REWRITTEN do
      tail[#tail + 1] = found
      found = entry(key, -#tail - 1)
    end
    if #tail == 0 or tail[#tail].at ~= charged_at then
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
        local data = struct.pack(ENTRY, old.at, before, old.after - taken)
        kept[#kept + 1] = with_refunds(data, first, latest)
      end
    end
    -- A list that becomes empty loses its expiry.
    local expiry = redis.call('PTTL', key)
    redis.call('LTRIM', key, '0', whole(-#tail - 1))
    if #kept > 0 then
      redis.call('RPUSH', key, unpack(kept))
      redis.call('PEXPIRE', key, whole(expiry))
    end
  end

  return function(key, _, window, capacity, cost, copies, mode, charged_at)
    local newest, first, latest = entry(key, -1)
    if mode == 'R' then
      if first and first <= charged_at and now < charged_at + window then
        refund(key, newest, copies * cost, charged_at, first, latest)
      end
      return
    end

    local oldest, aged = nil, 0
    if newest then
      oldest, aged = search(key, 'at', now - window + 1)
    end
    local room = math.max(0, capacity - (oldest and newest.after - oldest.before or 0))
    local granted = room >= copies * cost and copies or math.floor(room / cost)
    if granted > 0 then
      local at, before = math.max(now, newest and newest.at or now), newest and newest.after or 0
      newest = { at = at, before = before, after = before + granted * cost }
      oldest, room = oldest or newest, room - granted * cost
      -- Push before trimming: a Redis that is out of memory can refuse only a script's first write.
      local data = struct.pack(ENTRY, at, before, newest.after)
      redis.call('RPUSH', key, with_refunds(data, first, latest, mode))
      if aged > 0 then
        redis.call('LTRIM', key, whole(aged), '-1')
      end
      redis.call('PEXPIRE', key, whole(at + window - now))
    end
    if room == capacity then
      return granted, room, 0, 0, 0, first
    end

    -- An amount fits when the entries up to this total, plus the amount, have left the window.
    local total, leaves_after = newest.after - capacity, window - now
    local reset = reached_at(key, oldest, total + room + 1) + leaves_after
    local retry = 0
    if room < cost and cost <= capacity then
      retry = reached_at(key, oldest, total + cost) + leaves_after
    end
    return granted, room, reset, retry, newest.at + leaves_after, first
  end
end
