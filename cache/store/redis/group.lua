-- The views and tuples of one group of sources. Each call is atomic.
-- ARGV: the operation, the epoch, the writer's fencing token or 0, then the operation's arguments.
-- The script returns whether it emptied the group, and the operation's result.

local NAME_BYTES = 24 -- A tuple's name is a hash of its key, then a hash of its content.
local KEY_BYTES = 8
local ID_DIGITS = 16
local TUPLE_OVERHEAD = 16
local PARTS = {'record', 'members', 'entry', 'bytes', 'source', 'usage', 'rank'} -- The fields of a view.

local totals, views, tuples, references, keyed, sources, index = unpack(KEYS)
local orders = {oldest = KEYS[8], used = KEYS[9], score = KEYS[10], expiry = KEYS[11]}
local epoch, token = ARGV[2], tonumber(ARGV[3])

--- @param name string
--- @return integer
local function total(name)
  return tonumber(redis.call('HGET', totals, name) or 0)
end

--- @param name string
--- @param amount integer
local function add(name, amount)
  redis.call('HINCRBY', totals, name, amount == 0 and '0' or amount) -- Lua has a negative zero.
end

--- Creates the group's keys, empty. Each gets a member with an empty name, so that Redis does not delete it
--- with its last view: while a cluster moves the slot, a script could not create it again.
local function make_keys()
  redis.call('UNLINK', unpack(KEYS))
  for _, key in ipairs({unpack(KEYS, 2, 6)}) do redis.call('HSET', key, '', '') end
  redis.call('ZADD', index, 0, '')
  for _, key in pairs(orders) do redis.call('ZADD', key, '-inf', '') end
end

--- Whether all keys are there and of this epoch. Redis may evict or lose any one of them.
--- @return boolean
local function is_whole()
  local count = total('views')
  for _, key in ipairs({index, unpack(KEYS, 8)}) do
    if redis.call('ZCARD', key) ~= count + 1 then return false end
  end
  local sizes = {[views] = count * #PARTS, [tuples] = total('tuples'), [references] = total('tuples'),
                 [keyed] = total('keyed'), [sources] = 2 * total('sources')}
  for key, size in pairs(sizes) do
    if redis.call('HLEN', key) ~= size + 1 then return false end
  end
  return redis.call('HGET', totals, 'epoch') == epoch
end

--- @param id string
--- @param name string
--- @return string|false
local function part(id, name)
  return redis.call('HGET', views, id .. name)
end

--- Visits each tuple of a view once.
--- @param members string
--- @param visit fun(name: string, position: integer)
local function each_tuple(members, visit)
  local seen = {}
  for position = 1, #members / NAME_BYTES do
    local name = members:sub((position - 1) * NAME_BYTES + 1, position * NAME_BYTES)
    if not seen[name] then visit(name, position) end
    seen[name] = true
  end
end

--- @param name string
--- @param fetched string
local function remember_key(name, fetched)
  local key = name:sub(1, KEY_BYTES)
  local known = redis.call('HGET', keyed, key)
  if known and tonumber(known:sub(NAME_BYTES + 1)) > tonumber(fetched) then return end
  add('keyed', redis.call('HSET', keyed, key, name .. fetched))
end

--- @param name string
--- @return integer
local function bytes_of(name)
  return TUPLE_OVERHEAD + redis.call('HSTRLEN', tuples, name)
end

--- @param name string
--- @return integer # the bytes freed
local function drop_tuple(name)
  local bytes = bytes_of(name)
  redis.call('HDEL', tuples, name)
  redis.call('HDEL', references, name)
  add('tuples', -1)
  local key = name:sub(1, KEY_BYTES)
  if (redis.call('HGET', keyed, key) or ''):sub(1, NAME_BYTES) == name then add('keyed', -redis.call('HDEL', keyed, key)) end
  return bytes
end

--- @param id string
--- @param usage string
--- @param used string # padded, so that it sorts as text
--- @param score string
local function set_usage(id, usage, used, score)
  redis.call('ZREM', orders.score, part(id, 'rank') or id)
  redis.call('HSET', views, id .. 'usage', usage, id .. 'rank', used .. id)
  redis.call('ZADD', orders.score, score, used .. id)
  redis.call('ZADD', orders.used, used, id)
end

local operations = {part = part}

--- Stores a view. Its rows follow the other arguments, one for each member.
--- @return boolean
function operations.insert()
  local id, record, members, entry, bytes, source, about, usage, expires, fetched = unpack(ARGV, 4, 13)
  redis.call('HSET', views, id .. 'record', record, id .. 'members', members, id .. 'entry', entry,
             id .. 'bytes', bytes, id .. 'source', source)
  local new = 0
  each_tuple(members, function(name, position)
    local row = ARGV[13 + position]
    if redis.call('HINCRBY', references, name, 1) == 1 then
      redis.call('HSET', tuples, name, row)
      new, bytes = new + 1, bytes + TUPLE_OVERHEAD + #row
    end
    if fetched ~= '' then remember_key(name, fetched) end
  end)
  redis.call('ZADD', index, 0, entry)
  redis.call('ZADD', orders.oldest, id, id)
  redis.call('ZADD', orders.expiry, expires, id)
  set_usage(id, usage, string.rep('0', ID_DIGITS), '0')
  add('sources', redis.call('HSET', sources, source, about))
  redis.call('HINCRBY', sources, source .. '#', 1)
  add('views', 1)
  add('tuples', new)
  add('bytes', bytes)
  return true
end

--- @param id string
--- @return string|false # its entry in the index
function operations.remove(id)
  local entry, source, freed = part(id, 'entry'), part(id, 'source'), part(id, 'bytes')
  if not entry then return false end
  each_tuple(part(id, 'members'), function(name)
    if redis.call('HINCRBY', references, name, -1) <= 0 then freed = freed + drop_tuple(name) end
  end)
  redis.call('ZREM', index, entry)
  for _, key in pairs(orders) do redis.call('ZREM', key, id, part(id, 'rank')) end
  for _, name in ipairs(PARTS) do redis.call('HDEL', views, id .. name) end
  if redis.call('HINCRBY', sources, source .. '#', -1) <= 0 then
    redis.call('HDEL', sources, source, source .. '#')
    add('sources', -1)
  end
  add('views', -1)
  add('bytes', -freed)
  return entry
end

--- @param id string
--- @param ... string # as for set_usage
function operations.update(id, ...)
  if part(id, 'usage') then set_usage(id, ...) end
end

--- @param id string
--- @return string[]|false
function operations.rows(id)
  local members, rows = part(id, 'members'), {}
  if not members then return false end
  for start = 1, #members, NAME_BYTES do
    rows[#rows + 1] = redis.call('HGET', tuples, members:sub(start, start + NAME_BYTES - 1))
  end
  return rows
end

--- @param hashes string
--- @return table # for each, the row and when it was fetched, or false
function operations.keyed(hashes)
  local found = {}
  for start = 1, #hashes, KEY_BYTES do
    local known = redis.call('HGET', keyed, hashes:sub(start, start + KEY_BYTES - 1))
    found[#found + 1] = known and {redis.call('HGET', tuples, known:sub(1, NAME_BYTES)), known:sub(NAME_BYTES + 1)}
  end
  return found
end

--- @param from string
--- @param limit string
--- @return string[]
function operations.entries(from, limit)
  return redis.call('ZRANGEBYLEX', index, '[' .. from, '+', 'LIMIT', 0, limit)
end

--- @param order string
--- @param limit string
--- @param from string
--- @return string[]
function operations.usages(order, limit, from)
  local found = order == 'latest' and redis.call('ZREVRANGEBYSCORE', orders.used, '+inf', from, 'LIMIT', 0, limit)
    or redis.call('ZRANGEBYSCORE', orders[order], from, '+inf', 'LIMIT', 0, limit)
  for i, member in ipairs(found) do found[i] = part(member:sub(-ID_DIGITS), 'usage') end
  return found
end

--- @param id string
--- @return integer
function operations.exclusive_bytes(id)
  local bytes = tonumber(part(id, 'bytes') or 0)
  each_tuple(part(id, 'members') or '', function(name)
    if redis.call('HGET', references, name) == '1' then bytes = bytes + bytes_of(name) end
  end)
  return bytes
end

--- @return integer[]
function operations.totals()
  return {total('views'), total('tuples'), total('bytes')}
end

--- @return string[]
function operations.sources()
  return redis.call('HGETALL', sources)
end

--- @return table # all that an audit needs, from one moment
function operations.everything()
  local all = {operations.totals()}
  for _, key in ipairs({views, tuples, references}) do all[#all + 1] = redis.call('HGETALL', key) end
  return all
end

if token > 0 and token < total('token') then return {0, false, 'fenced'} end
if ARGV[1] == 'clear' then return {1, redis.call('UNLINK', unpack(KEYS))} end
local empties = not is_whole()
if token == 0 and empties then return {0, false} end
if empties then make_keys() end
-- A full Redis lets a script write if its first write is a deletion. Only an insert should be refused then.
if token > 0 and ARGV[1] ~= 'insert' then redis.call('HDEL', totals, 'token') end
if token > 0 then redis.call('HSET', totals, 'epoch', epoch, 'token', token) end
return {empties and 1 or 0, operations[ARGV[1]](ARGV[4], ARGV[5], ARGV[6], ARGV[7]) or false}
