--TEST--
Each cause of a refusal is logged once, without key or value, and Status has the last
--INI--
zm_cache.memory=1M
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

class Talkative
{
    public function __sleep(): array
    {
        throw new LogicException('secret');
    }
}

$pool = new SimpleCache('app');
Show::fact('at first', Status::get()['last_refusal']);
foreach ([1, 2] as $round) {
    WorkerCache::set(str_repeat('secret', 1000 * $round), 1);
    LightCache::set('secret', str_repeat('x', 40_000));
    $pool->set('secret', str_repeat('x', 2 << 20));
    $pool->set('secret', [STDIN]);
    $pool->set('secret', new Talkative());
    apcu_store(str_repeat('secret', 3000), 1);
    LightCache::set('kept', 1, -2);
}
Show::fact('the last', Status::get()['last_refusal']);
?>
--EXPECTF--
at first: null
zm_cache: a write to WorkerCache was refused: the key is longer than 4096 bytes; shorten it
zm_cache: a write to LightCache was refused: the value is longer than 32768 bytes; raise zm_cache.light_cache.max_strlen
zm_cache: a write to the namespace "app" was refused: the value is too large; store less, or raise zm_cache.memory
zm_cache: a write to the namespace "app" was refused: a resource cannot be stored; store plain data in its place
zm_cache: a write to the namespace "app" was refused: serializing the value threw LogicException; store plain data in its place
zm_cache: a write to APCu was refused: the key or namespace is longer than %d bytes; shorten it
zm_cache: a value was set as persistent (-2), but will not be saved: there is no persistence file; set zm_cache.light_cache.persistence_path
the last: "a write to APCu was refused: the key or namespace is longer than %d bytes; shorten it"
