-- The key holds three packed doubles: a time, the debt at that time, and the window then in use.
-- A token adds `window` units of debt and each millisecond repays `limit`, so all are integers.
local function token_bucket(key, limit, window, capacity, cost, copies, mode, charged_at)
  local at, debt, stored_window, first, latest = now, 0, window, nil, nil
  local stored = redis.call('GET', key)
  if stored then
    local rest
    at, debt, stored_window, rest = struct.unpack('>ddd', stored)
    if at > MAX_TIME then
      error(NOT_A_COUNTER, 0)
    elseif rest <= #stored then
      first, latest = read_refunds(stored, rest)
    end
  end

  if mode == 'R' then
    -- Without the charge, the bucket might have been full and gained nothing until its latest
    -- spend. So the refill between the two is not given back.
    local credit = copies * cost * window - (at - charged_at) * limit
    if first and first <= charged_at and stored_window == window and credit > 0 then
      local data = struct.pack('>ddd', at, math.max(0, debt - credit), window)
      redis.call('SET', key, with_refunds(data, first, latest), 'KEEPTTL')
    end
    return
  end

  if stored_window ~= window then
    debt = math.ceil(debt / stored_window) * window
  end
  -- After Redis's clock has jumped back, the bucket waits for it to catch up.
  local full, time_now = capacity * window, math.max(now, at)
  debt = math.max(0, math.min(debt, full) - (time_now - at) * limit)
  local room = math.floor((full - debt) / window)
  local granted = room >= copies * cost and copies or math.floor(room / cost)
  room, debt = room - granted * cost, debt + granted * cost * window

  local ahead = time_now - now
  local life = ahead + math.ceil(debt / limit)
  if granted > 0 then
    local data = struct.pack('>ddd', time_now, debt, window)
    redis.call('SET', key, with_refunds(data, first, latest, mode), 'PX', whole(life))
  end
  local reset = ahead + math.ceil((debt - (capacity - room - 1) * window) / limit)
  local retry = ahead + math.ceil((debt - (capacity - cost) * window) / limit)
  return granted, room, reset, retry, life, first
end
