//! The Lua that Redis runs. It is sent with each call, so its comments are here. `docs/cluster.md` gives the format.

#[derive(Clone, Copy)]
pub struct Script {
    pub source: &'static str,
    pub is_write: bool,
}

/// Wraps an operation, which returns a list or raises an error.
///
/// `KEYS` are the log and then the entries. `ARGV` are a token, the caller's position or `-`, and then the operation's.
/// The reply is the token, the number of results (-1: the reason for a refusal follows), the results, and the records
/// from that position on, or else only the last.
///
/// A server that cannot take the other machines' writes would go on confirming old copies, so it answers with an error.
/// `INFO` shows a replica, even a writable one. The `XDEL` deletes nothing, but is refused with all other writes: for
/// want of replicas, of a disk, or of a cluster. A full server takes it, and a user who may not run it is let off.
macro_rules! script {
    ($($operation:expr),+) => {
        concat!(
            "local call, log, token, wrote = redis.call, KEYS[1], ARGV[1]
local info = redis.pcall('INFO', 'replication')
if type(info) == 'string' then
 if info:find('role:slave') or info:find('role:replica') then return {err = 'READONLY The server is a replica.'} end
 if info:find('good_slaves:0') then return {err = 'NOREPLICAS Not enough good replicas to write.'} end
end
local function append(name)
 local id = redis.pcall('XADD', log, 'MAXLEN', '~', 10000, '*', 'c', token .. ' ' .. name)
 if type(id) == 'string' then wrote = true else redis.pcall('DEL', log) end
end
local ok, results = pcall(function()\n",
            $($operation),+,
            "\nend)
local probe = wrote or redis.pcall('XDEL', log, '0-1')
local why = type(probe) == 'table' and probe.err
if why and not (why:find('user executing') or why:find('ACL') or why:find('NOPERM')) then return probe end
local reply = {token, ok and #results or -1}
for i, result in ipairs(ok and results or {type(results) == 'table' and results.err or results}) do reply[i + 2] = result end
local id, seen = ARGV[2]:match('(%S+) (%S+)')
local records = id and call('XRANGE', log, id, '+') or {}
if not (records[1] and records[1][1] == id and records[1][2][2]:sub(1, #seen) == seen) then
 if call('EXISTS', log) == 0 then append('') end
 records = call('XREVRANGE', log, '+', '-', 'COUNT', 1)
end
for _, record in ipairs(records) do reply[#reply + 1] = record[1] .. ' ' .. record[2][2] end
if wrote then call('EXPIRE', log, 604800) end
return reply"
        )
    };
}

macro_rules! reading {
    ($operation:literal) => {
        Script { source: script!($operation), is_write: false }
    };
}

/// Wraps a change, which returns a number in decimal, or nothing if it did nothing.
///
/// A client may send a call again after a timeout, and the first may arrive at any time. So the last key is the writer's
/// *receipt*, and the last argument the call's serial number. The receipt answers a call that has come before, and turns
/// away one that is older.
macro_rules! writing {
    ($change:literal) => {
        Script {
            source: script!(
                "local receipt, last, serial = KEYS[#KEYS], #KEYS - 1, ARGV[#ARGV]
local done, by, before = (call('GET', receipt) or ''):match('^(%d+) (%x+) (.*)')
if by == token then return {before ~= '' and before or nil} end
if done and tonumber(done) >= tonumber(serial) then error('a later write has overtaken it', 0) end
local function changed(key) append(key:sub(#log)) end
local function put(key, ttl, value)
 if ttl == '0' then return call('DEL', key) end
 if ttl == '-' then call('SET', key, value) else call('SET', key, value, 'PX', ttl) end
 return 0
end
local result = (function()\n",
                $change,
                "\nend)()
redis.pcall('SET', receipt, serial .. ' ' .. token .. ' ' .. (result or ''), 'EX', 600)
return {result}"
            ),
            is_write: true,
        }
    };
}

/// For each key its value or 0, and the milliseconds that it has left or -1.
pub const FETCH: Script = reading!(
    "local found = {}
for i = 2, #KEYS do
 local value = call('GET', KEYS[i])
 found[2 * i - 3], found[2 * i - 2] = value or 0, value and call('PTTL', KEYS[i]) or -1
end
return found"
);

/// Takes a lifetime and a value for each key, and counts the entries that it has deleted. A lifetime is milliseconds,
/// `-` for no end, or 0 to delete. An absent key is logged too, since one that Redis has evicted may have copies.
pub const WRITE: Script = writing!(
    "local deleted = 0
for i = 2, last do
 deleted = deleted + put(KEYS[i], ARGV[2 * i - 1], ARGV[2 * i])
 changed(KEYS[i])
end
return tostring(deleted)"
);

/// Takes a lifetime and a value.
pub const ADD: Script = writing!(
    "if call('EXISTS', KEYS[2]) == 1 then return end
put(KEYS[2], ARGV[3], ARGV[4])
changed(KEYS[2])
return '1'"
);

/// Takes a lifetime and a step. The count is read back, since Lua's numbers have only 53 bits.
pub const INCREMENT: Script = writing!(
    "local is_new = call('EXISTS', KEYS[2]) == 0
local failure = redis.pcall('INCRBY', KEYS[2], ARGV[4])
if type(failure) == 'table' then
 if failure.err:find('integer') or failure.err:find('overflow') then return end
 error(failure)
end
local count = call('GET', KEYS[2])
if is_new and ARGV[3] ~= '-' then call('PEXPIRE', KEYS[2], ARGV[3]) end
changed(KEYS[2])
return count"
);

/// Takes a lifetime.
pub const TOUCH: Script = writing!(
    "if call('EXISTS', KEYS[2]) == 0 then return end
if ARGV[3] == '-' then call('PERSIST', KEYS[2]) else call('PEXPIRE', KEYS[2], ARGV[3]) end
changed(KEYS[2])
return '1'"
);

/// Takes a value.
pub const DELETE_IF: Script = writing!(
    "if call('GET', KEYS[2]) ~= ARGV[3] then return end
call('DEL', KEYS[2])
changed(KEYS[2])
return '1'"
);

/// Takes a lifetime, a value, and the value that the entry must have, which is empty for none. Gives 0 if it has another.
pub const SWAP: Script = writing!(
    "if (call('GET', KEYS[2]) or '') ~= ARGV[5] then return '0' end
put(KEYS[2], ARGV[3], ARGV[4])
changed(KEYS[2])
return '1'"
);

/// One step of a scan. Takes a cursor and the server that gave it, since another server has to start over.
/// Gives the next two, and then the names that it has found. It only names them: a script must declare what it touches.
pub const SCAN: Script = reading!(
    r"local about = redis.pcall('INFO', 'server')
local server = type(about) == 'string' and about:match('run_id:(%w+)') or '-'
local pattern = log:sub(1, -4):gsub('%p', '\\%0') .. 'e:*'
local step = call('SCAN', server == ARGV[4] and ARGV[3] or '0', 'MATCH', pattern, 'COUNT', 1000)
local found = {step[1], server}
for i, key in ipairs(step[2]) do found[i + 2] = key:sub(#log) end
return found"
);

/// Deletes entries and the log, which makes every machine drop all its copies.
pub const PURGE: Script = writing!(
    "call('DEL', log)
for i = 2, last do call('UNLINK', KEYS[i]) end
return '1'"
);
