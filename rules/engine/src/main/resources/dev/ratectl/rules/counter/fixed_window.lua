-- The key holds when the window opened, how much has been used in it, and the window in seconds
-- that its expiry was set for. Setting an expiry is a fifth of a decision's cost, so that is done
-- once. Version 1.0.0 reads and writes only the first two.
local function fixed_window(key, _, window, capacity, cost, copies, mode, charged_at)
  local start, used, expires_after, first, latest = now, 0, 0, nil, nil
  local stored = redis.call('GET', key)
  if stored then
    local padded = #stored == 16 and stored .. '\0\0\0\0' or stored
    local opened, spent, seconds, rest = struct.unpack('>ddI4', padded)
    if opened > MAX_TIME then
      error(NOT_A_COUNTER, 0)
    elseif now < opened + window then
      start, used, expires_after = opened, spent, seconds
      if rest <= #stored then
        first, latest = read_refunds(stored, rest)
      end
    end
  end

  if mode == 'R' then
    if first and first <= charged_at then
      if used > copies * cost then
        local data = struct.pack('>ddI4', start, used - copies * cost, expires_after)
        redis.call('SET', key, with_refunds(data, first, latest), 'KEEPTTL')
      else
        redis.call('DEL', key)
      end
    end
    return
  end

  local room, life = used < capacity and capacity - used or 0, start + window - now
  local granted = room >= copies * cost and copies or math.floor(room / cost)
  if granted > 0 then
    local seconds = window / 1000
    local data = struct.pack('>ddI4', start, used + granted * cost, seconds)
    if expires_after == seconds then
      redis.call('SET', key, with_refunds(data, first, latest, mode), 'KEEPTTL')
    else
      redis.call('SET', key, with_refunds(data, first, latest, mode), 'PX', whole(life))
    end
  end
  return granted, room - granted * cost, life, life, life, first
end
