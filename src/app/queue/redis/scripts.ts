import { SUSPECT_KILLS } from '../entry.js';

/**
 * The schedule of files/schedule.ts, as scripts so that instances share it. Coalescing with promotion, lanes and
 * turns between tenants are not in BullMQ. Under the prefix:
 *
 *   waiting                    hash: key -> record
 *   running                    hash: shift id -> { token, record }
 *   busy                       set of the lanes and keys that run
 *   delayed                    keys by the time they are due
 *   tenants:<priority>         tenants that have a job due, in order of turns
 *   ready:<priority>:<tenant>  their keys, in order of arrival
 */
const SCHEDULE = `
local prefix, now = KEYS[1], tonumber(ARGV[1])
local waiting, running, busy, delayed = prefix .. 'waiting', prefix .. 'running', prefix .. 'busy', prefix .. 'delayed'

local function tenants(priority) return prefix .. 'tenants:' .. priority end
local function ready(priority, tenant) return prefix .. 'ready:' .. priority .. ':' .. tenant end
local function last() return redis.call('INCR', prefix .. 'order') end

local function read(hash, field)
  local text = redis.call('HGET', hash, field)
  return text and cjson.decode(text)
end

local function coalesce(older, newer)
  if not (older and newer) then return older or newer end
  local merged = {}
  for field, value in pairs(newer) do merged[field] = value end
  if older.priority == 'live' then merged.priority = 'live' end
  merged.dueAt = math.min(older.dueAt, newer.dueAt)
  merged.kills = math.max(older.kills, newer.kills)
  return merged
end

local function remove(record)
  local keys = ready(record.priority, record.tenant)
  redis.call('HDEL', waiting, record.key)
  redis.call('ZREM', delayed, record.key)
  redis.call('ZREM', keys, record.key)
  if redis.call('EXISTS', keys) == 0 then redis.call('ZREM', tenants(record.priority), record.tenant) end
end

local function place(record)
  local keys, replaced = ready(record.priority, record.tenant), read(waiting, record.key)
  local keepsPlace = redis.call('ZSCORE', keys, record.key)
  if replaced and not keepsPlace then remove(replaced) end
  redis.call('HSET', waiting, record.key, cjson.encode(record))
  if keepsPlace then return end
  if record.dueAt > now then
    redis.call('ZADD', delayed, record.dueAt, record.key)
  else
    redis.call('ZADD', keys, last(), record.key)
    redis.call('ZADD', tenants(record.priority), 'NX', last(), record.tenant)
  end
end

local function settle(shift, claimed, left)
  redis.call('HDEL', running, shift)
  redis.call('SREM', busy, 'lane:' .. claimed.lane, 'key:' .. claimed.key)
  if left then place(coalesce(left, read(waiting, left.key))) end
end
`;

/** Arguments: now, record. */
export const ADD = `${SCHEDULE}
local record = cjson.decode(ARGV[2])
place(coalesce(read(waiting, record.key), record))
`;

/**
 * Second key: BullMQ's lock on the shift. Arguments: now, shift id, lock token, room.
 * Returns a record, or else the time when the next job is due, or else nothing.
 */
export const CLAIM = `${SCHEDULE}
local shift, token, room = ARGV[2], ARGV[3], cjson.decode(ARGV[4])
if redis.call('GET', KEYS[2]) ~= token then return false end

local held = read(running, shift)
if held then
  -- The same token means that a reply was lost. Another means that BullMQ took the shift from a dead instance.
  if held.token == token then return cjson.encode(held.record) end
  held.record.kills = held.record.kills + 1
  settle(shift, held.record, held.record)
end

for _, key in ipairs(redis.call('ZRANGEBYSCORE', delayed, '-inf', now, 'LIMIT', 0, 1000)) do
  place(read(waiting, key))
end

local function first(set, find)
  for start = 0, redis.call('ZCARD', set) - 1, 20 do
    for _, member in ipairs(redis.call('ZRANGE', set, start, start + 19)) do
      local found = find(member)
      if found then return found end
    end
  end
end

local function startable(key)
  local record = read(waiting, key)
  local free = redis.call('SISMEMBER', busy, 'lane:' .. record.lane) + redis.call('SISMEMBER', busy, 'key:' .. key) == 0
  return free and (room.suspects or record.kills < ${SUSPECT_KILLS}) and record
end

local sated = {}
for _, tenant in ipairs(room.sated) do sated[tenant] = true end

for _, priority in ipairs(room.priorities) do
  local record = first(tenants(priority), function(tenant)
    return not sated[tenant] and first(ready(priority, tenant), startable)
  end)
  if record then
    remove(record)
    redis.call('ZADD', tenants(priority), 'XX', last(), record.tenant)
    redis.call('SADD', busy, 'lane:' .. record.lane, 'key:' .. record.key)
    redis.call('HSET', running, shift, cjson.encode({ token = token, record = record }))
    return cjson.encode(record)
  end
end
return tonumber(redis.call('ZRANGE', delayed, 0, 0, 'WITHSCORES')[2] or '')
`;

/** Arguments: now, shift id, lock token, the record that is left or nothing. Ignored if the shift was taken over. */
export const SETTLE = `${SCHEDULE}
local held = read(running, ARGV[2])
if held and held.token == ARGV[3] then settle(ARGV[2], held.record, ARGV[4] ~= '' and cjson.decode(ARGV[4])) end
`;

export const DEPTH = `${SCHEDULE}
return { redis.call('HLEN', waiting), redis.call('HLEN', running) }
`;
